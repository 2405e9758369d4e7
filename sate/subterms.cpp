#include "sate/subterms.hpp"

#include "sate/format.hpp"

namespace sate {

std::vector<TermId> subterms_of(const Terms& terms, const std::vector<TermId>& among) {
  std::vector<TermId> found;
  IdSet<TermId> seen;
  for (const TermId term : among)
    walk(terms, term, [&](TermId part) {
      const bool is_new = seen.insert(part).second;
      if (is_new) found.push_back(part);
      return is_new;
    });
  return found;
}

std::vector<TermId> subterms_with(const Terms& terms, Op op, const std::vector<TermId>& among) {
  return filtered(subterms_of(terms, among), [&](TermId part) { return terms.op(part) == op; });
}

std::vector<TermId> flattened(const Terms& terms, TermId term, Op op) {
  std::vector<TermId> operands;
  walk(terms, term, [&](TermId part) {
    if (terms.op(part) != op) operands.push_back(part);
    return terms.op(part) == op;
  });
  return operands;
}

TermId with_replacements(Terms& terms, TermId term, IdMap<TermId, TermId>& replacements) {
  if (const auto known = replacements.find(term); known != replacements.end()) return known->second;
  if (terms.args(term).empty()) return term;
  const TermId result =
      map_arguments(terms, term, [&](TermId part) { return with_replacements(terms, part, replacements); });
  return replacements[term] = result;
}

TermId with_numbered_variables(Terms& terms, TermId term) {
  Substitution numbering;
  return full_instance(terms, term, numbering, [&](TermId variable) {
    return terms.variable(formatted("#{}", numbering.size()), terms.type(variable));
  });
}

}  // namespace sate
