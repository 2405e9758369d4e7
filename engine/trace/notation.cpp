// One writer serves both notations, which differ in their separators and in what a key may look like.
#include "engine/trace/notation.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

std::string stem_of(const Terms& terms, TermId leaf) {
  const std::string_view name = terms.name(leaf);
  const bool is_copy = terms.is_variable(leaf) && name.find('#') != std::string_view::npos;
  if (terms.origin(leaf) == Origin::declared && !is_copy) return std::string(name);
  const std::string stem(terms.stem(leaf));
  if (is_copy) return stem + "'";
  return terms.origin(leaf) == Origin::intruder ? stem + "_i" : stem;
}

}  // namespace

struct Notation::Writer {
  const Notation& notation;
  const Terms& terms;
  bool native;

  std::string write(TermId term) const {
    const std::span<const TermId> parts = terms.args(term);
    switch (terms.op(term)) {
      case Op::variable:
      case Op::constant: return term == xor_zero ? "xor(i,i)" : notation.leaf(term);
      case Op::pair: return bracketed(parts[0]) + (native ? "." : ", ") + write(parts[1]);
      case Op::crypt:
      case Op::scrypt: return formatted("{{{}}}{}{}", write(parts[1]), native ? "_" : "", key(parts[0]));
      case Op::apply: return formatted("{}({})", key(parts[0]), write(parts[1]));
      case Op::xor_: return native ? nested_sum(parts) : application(term);
      default: return application(term);
    }
  }

  std::string bracketed(TermId term) const {
    return terms.op(term) == Op::pair ? "(" + write(term) + ")" : write(term);
  }

  std::string key(TermId term) const {
    const Op op = terms.op(term);
    return op == Op::crypt || op == Op::scrypt ? "(" + write(term) + ")" : bracketed(term);
  }

  std::string application(TermId term) const {
    const auto argument = [&](TermId part) { return native ? write(part) : bracketed(part); };
    return formatted("{}({})", terms.name(term), joined(terms.args(term), native ? "," : ", ", argument));
  }

  std::string nested_sum(std::span<const TermId> factors) const {
    if (factors.size() == 1) return write(factors[0]);
    return formatted("xor({},{})", write(factors[0]), nested_sum(factors.subspan(1)));
  }
};

void Notation::introduce(TermId term) {
  if (!introduced_.insert(term).second) return;
  if (terms_.op(term) == Op::constant) {
    if (terms_.origin(term) == Origin::declared)
      declared_.emplace(terms_.name(term));
    else
      namesakes_[stem_of(terms_, term)].push_back(term);
  }
  for (const TermId part : terms_.args(term)) introduce(part);
}

std::string Notation::leaf(TermId term) const {
  std::string name = stem_of(terms_, term);
  if (terms_.origin(term) == Origin::declared) return name;
  const auto group = namesakes_.find(name);
  if (group == namesakes_.end()) return name;
  if (group->second.size() == 1 && !declared_.contains(name)) return name;
  const auto number = position_of(group->second, term) + 1;
  if (terms_.origin(term) == Origin::fresh) name += '_';
  while (declared_.contains(formatted("{}{}", name, number)) ||
         namesakes_.contains(formatted("{}{}", name, number)))
    name += '_';
  return formatted("{}{}", name, number);
}

std::string Notation::message(TermId term) const { return Writer{*this, terms_, false}.write(term); }

std::string Notation::hlpsl(TermId term) const { return Writer{*this, terms_, true}.write(term); }

std::string Notation::item(TermId term) const { return Writer{*this, terms_, false}.bracketed(term); }

}  // namespace sate
