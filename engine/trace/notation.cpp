#include "engine/trace/notation.hpp"

#include "sate/agent_names.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/logic/matching.hpp"
#include "sate/replay/protocol/source.hpp"

namespace sate {

// No chosen agent may get the name of a constant, even of one that the report shows only later.
Notation::Notation(const Terms& terms, Spelling spelling) : terms_(terms), spelling_(std::move(spelling)) {
  for (std::size_t id = 1; !is_hlpsl() && id < terms.size(); ++id)
    if (const auto term = static_cast<TermId>(id);
        terms.op(term) == Op::constant && !is_made_up(term) && !is_chosen_agent(term))
      declared_.insert(stem_of(term));
}

Notation::Notation(const Protocol& protocol) : Notation(protocol.terms, protocol.notes.spelling) {
  if (protocol.source_replay) spellings_ = protocol.source_replay->spellings();
}

// The names that a main process makes before anything else happens are declared in the model, but not in the
// file. Nor does a file in the applied pi calculus declare i, which an engine may use for any value.
bool Notation::is_made_up(TermId leaf) const {
  if (terms_.origin(leaf) != Origin::declared) return true;
  return is_applied() && !terms_.is_variable(leaf) && !terms_.name(leaf).ends_with(source_mark);
}

std::string Notation::stem_of(TermId leaf) const {
  const std::string_view name = terms_.name(leaf);
  if (is_applied()) {
    const bool is_builtin = leaf == intruder_name || leaf == start_signal;
    const std::string stem(is_builtin || name.starts_with('#') ? "x" : name_in_source(name));
    return is_builtin || terms_.origin(leaf) == Origin::intruder ? stem + "_i" : stem;
  }
  const bool is_copy = terms_.is_variable(leaf) && name.find('#') != std::string_view::npos;
  if (terms_.origin(leaf) == Origin::declared && !is_copy) return std::string(name);
  const std::string stem(terms_.stem(leaf));
  if (is_copy) return stem + "'";
  return terms_.origin(leaf) == Origin::intruder ? stem + "_i" : stem;
}

std::string_view Notation::name(Symbol function) const {
  return is_applied() ? name_in_source(terms_.name(function)) : terms_.name(function);
}

bool Notation::is_chosen_agent(TermId constant) const {
  if (is_hlpsl() || is_applied() || terms_.type(constant) != type::agent) return false;
  return terms_.origin(constant) == Origin::intruder || contains(spelling_.unnamed_agents, constant);
}

bool Notation::is_signature(TermId term) const {
  if (!terms_.is(term, sym::crypt)) return false;
  const TermId key = terms_.arg(term, 0);
  return terms_.op(key) == Op::inv || contains(spelling_.functions.private_keys,
                                               terms_.op(key) == Op::constructor ? terms_.arg(key, 0) : key);
}

void Notation::introduce(TermId term) {
  if (!introduced_.insert(term).second) return;
  if (terms_.op(term) == Op::constant) {
    if (is_chosen_agent(term))
      agents_[term] = *declared_.insert(free_agent_name(preferred_[term], declared_)).first;
    else if (!is_made_up(term))
      declared_.insert(stem_of(term));
    else
      namesakes_[stem_of(term)].push_back(term);
  }
  for (const TermId part : terms_.args(term)) introduce(part);
}

std::string Notation::leaf(TermId term) const {
  if (term == xor_zero) return spelling_.style == TermPrinter::Style::anb ? "e" : "xor(i,i)";
  if (const auto agent = agents_.find(term); agent != agents_.end()) return agent->second;
  std::string name = stem_of(term);
  if (!is_made_up(term)) return name;
  const auto group = namesakes_.find(name);
  if (group == namesakes_.end()) return name;
  if (group->second.size() == 1 && !declared_.contains(name)) return name;
  const auto number = position_of(group->second, term) + 1;
  if (terms_.origin(term) != Origin::intruder && term != intruder_name) name += '_';
  while (declared_.contains(formatted("{}{}", name, number)) ||
         namesakes_.contains(formatted("{}{}", name, number)))
    name += '_';
  return formatted("{}{}", name, number);
}

// With dh(X, Y) for exp(exp(g, X), Y), the right side is printed, and a and b of dh(a, b) for its variables.
Phrase Notation::spelled_out(TermId commutative) const {
  Substitution values;
  const auto spelling = std::ranges::find_if(
      spellings_, [&](const Comparison& one) { return match(terms_, one.left, commutative, values); });
  if (spelling == spellings_.end())
    return phrased("{}({})", name(terms_.head(commutative)),
                   joined<Phrase>(terms_.args(commutative), ", ", [&](TermId part) { return item(part); }));
  const auto part = [&](TermId term) { return item(terms_.is_variable(term) ? values.find(term) : term); };
  Phrase whole = TermPrinter{terms_, spelling_.style, part}.write(spelling->right);
  if (!whole.nodes.empty()) whole.nodes.erase(whole.nodes.begin());  // the caller adds one for the whole
  return whole;
}

TermPrinter Notation::printer(TermPrinter::Style style) const {
  const auto atom = [this](TermId term) {
    return terms_.args(term).empty() ? leaf(term) : spelled_out(term);
  };
  return {terms_, style, atom, &spelling_.functions, [this](TermId term) { return defined_.contains(term); }};
}

}  // namespace sate
