#include "tests/support/rows.hpp"

#include <sstream>
#include <string>

#include "sate/transform/rule_role.hpp"
#include "tests/support/protocol_terms.hpp"
#include "tests/support/terms.hpp"

namespace sate {
namespace {

TermId pattern_of(Terms& terms, TermId written) {
  if (terms.is_variable(written))
    return terms.variable(std::string(terms.name(written)) + '#', type::message);
  return map_arguments(terms, written, [&](TermId part) { return pattern_of(terms, part); });
}

// The last argument takes the rest of the list.
TermId with_constructors(Terms& terms, TermId term) {
  term = map_arguments(terms, term, [&](TermId part) { return with_constructors(terms, part); });
  if (!terms.is(term, sym::apply) || terms.op(terms.arg(term, 0)) != Op::constant) return term;
  const Symbol head = terms.head(terms.arg(term, 0));
  const auto row = std::ranges::find(terms.signature.constructors, head, &Constructor::head);
  if (row == terms.signature.constructors.end()) return term;
  std::vector<TermId> parts{terms.arg(term, 1)};
  while (parts.size() < row->arity) {
    const TermId rest = parts.back();
    if (terms.op(rest) != Op::pair) throw InternalError("too few arguments in " + terms.show(term));
    parts.back() = terms.arg(rest, 0);
    parts.push_back(terms.arg(rest, 1));
  }
  return terms.make(head, parts);
}

struct Rules {
  std::vector<Destructor> destructors;
  std::vector<Construction> constructions;
};

// Declares the constructors that are new, and returns the other rows.
Rules read_rows(Terms& terms, std::string_view text) {
  Rules rules;
  const auto pattern = [&](const std::string& written) { return pattern_of(terms, term_of(terms, written)); };
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string mark, kind, first, arrow, result;
    words >> mark >> kind;
    const bool is_public = kind != "private";
    if (!is_public) words >> kind;
    words >> first >> arrow >> result;
    if (mark != "%" && mark != "#") continue;
    if (const std::size_t slash = first.find('/'); kind == "constructor" && slash != std::string::npos) {
      const Symbol head = terms.symbol(first.substr(0, slash));
      if (!contains(mapped(terms.signature.constructors, &Constructor::head), head))
        declare(terms,
                Constructor{head, static_cast<unsigned>(std::stoul(first.substr(slash + 1))), is_public,
                            static_cast<std::uint8_t>(arrow == "commutes"   ? 2
                                                      : arrow == "permutes" ? 3
                                                                            : 0)});
    } else if (kind == "rule" && arrow == "->") {
      const TermId call = pattern(first);
      rules.destructors.push_back(
          {terms.head(call), {terms.args(call).begin(), terms.args(call).end()}, pattern(result), is_public});
    } else if (kind == "build" && arrow == "from") {
      Construction& row = rules.constructions.emplace_back(Construction{pattern(first), {pattern(result)}});
      for (std::string need; words >> need;) row.needs.push_back(pattern(need));
    } else if (kind == "roots" && first.empty()) {
      terms.signature.takes_roots = true;
    }
  }
  return rules;
}

}  // namespace

Terms store_with_rows(std::string_view text) {
  Terms terms;
  const Rules rules = read_rows(terms, text);
  for (const Construction& row : rules.constructions) declare(terms, row);
  for (const Destructor& rule : rules.destructors)
    if (is_subterm_rule(terms, rule)) declare(terms, rule);
  return terms;
}

void apply_rows(Protocol& protocol, std::string_view text) {
  Terms& terms = protocol.terms;
  const std::size_t constructors = terms.signature.constructors.size();
  const Rules rules = read_rows(terms, text);
  const bool lacks_rows = terms.signature.constructors.size() > constructors;
  if (lacks_rows)
    for_each_protocol_term(protocol, [&](TermId& term) { term = with_constructors(terms, term); });
  for (const Destructor& rule : rules.destructors) {
    if (!is_subterm_rule(terms, rule))
      add_rule_role(protocol, rule);
    else if (lacks_rows)
      declare(terms, rule);
  }
  if (lacks_rows)
    for (const Construction& row : rules.constructions) declare(terms, row);
}

}  // namespace sate
