#include "frontend/spdl/declarations.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::spdl {

Declarations::Declarations(const Node& file, const DiagnosticLog& log) : log_(log) { collect(file, file); }

void Declarations::collect(const Node& block, const Node& protocol) {
  for (const Node& statement : block.children) {
    switch (statement.kind) {
      case Kind::protocol: collect(statement, statement); break;
      case Kind::role: collect(statement, protocol); break;
      case Kind::constant:
      case Kind::secret:
      case Kind::fresh:
      case Kind::variable:
      case Kind::hash_function:
        for (const Node& name : statement[0].children)
          by_name_[name.text].push_back({&statement, &block, &protocol});
        break;
      default: break;
    }
  }
}

std::string Declarations::hint_on_other_scope(std::string_view name, std::string_view use) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return {};
  const auto has_use = [&](const Node* block) {
    return block->text.begin() <= use.begin() && use.end() <= block->text.end();
  };
  const auto [statement, block, protocol] =
      *std::ranges::max_element(found->second, {}, [&](const Declaration& declaration) {
        return std::pair(has_use(declaration.block), has_use(declaration.protocol));
      });
  if (has_use(block))
    return formatted("its declaration at line {} must come before this line",
                     log_.place(statement->text).line);
  const Node& header = (*block)[0];
  if (header.kind == Kind::error) return {};
  const std::string only = formatted("{} is declared only in {} {}", name,
                                     block->kind == Kind::role ? "role" : "protocol", header[0].text);
  if (block->kind != Kind::role || statement->kind == Kind::hash_function)
    return only + "; declare it before the protocols";
  const std::string declared =
      statement->size() == 1 ? std::string(name) : formatted("{}: {}", name, excerpt((*statement)[1].text));
  return formatted(
      "{0}{1}; add 'var {2};' here if this role receives it, or 'fresh {2};' if it makes its own", only,
      has_use(protocol) ? "" : " of another protocol", declared);
}

}  // namespace sate::spdl
