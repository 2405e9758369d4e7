#include "frontend/anb/restrictions.hpp"

#include <algorithm>

#include "frontend/anb/intruder.hpp"
#include "sate/format.hpp"

namespace sate::anb {
namespace {

// The constants that look public: a generator of exp, or a function that is applied to a value of the run, as
// kdf is in kdf(exp(g,X)). A function that is only applied to names, as in sk(A,s), is a table of keys.
std::vector<TermId> public_looking(const ProtocolDraft& draft, const Narration& narration) {
  const Terms& terms = draft.terms;
  std::vector<TermId> found;
  for (const Action& action : narration.actions)
    for_each_subterm(terms, action.message.term, [&](TermId part) {
      const bool is_of_the_run =
          terms.is(part, sym::apply) &&
          variables_of(terms, {terms.arg(part, 1)}, narration.agents).size() > narration.agents.size();
      if ((terms.op(part) == Op::exp || is_of_the_run) && terms.op(terms.arg(part, 0)) == Op::constant)
        add_once(found, terms.arg(part, 0));
    });
  return found;
}

// The intruder has only the Knowledge of variable roles. Without such a role it cannot even hash.
void warn_of_ignorance(ProtocolDraft& draft, const Narration& narration, const std::vector<Script>& scripts) {
  const bool has_variable_role = std::ranges::any_of(
      narration.entries, [&](const Entry& entry) { return draft.terms.is_variable(entry.role); });
  std::vector<std::string> lacking;
  const Entry* first = nullptr;
  for (const TermId constant : public_looking(draft, narration)) {
    const auto lists_it = [&](const Entry& entry) { return contains(entry.known, constant); };
    // What a single server keeps to itself is meant to be secret.
    if (contains(draft.protocol.knowledge, constant) ||
        std::ranges::count_if(narration.entries, lists_it) < 2)
      continue;
    lacking.push_back(draft.shown(constant));
    if (first == nullptr) first = &*std::ranges::find_if(narration.entries, lists_it);
  }
  if (first != nullptr)
    draft.log.warn(first->text, "constant-roles",
                   formatted("only constant roles know {}, so the intruder does not", in_words(lacking)),
                   has_variable_role
                       ? "add what is public to the Knowledge of a variable role"
                       : "the intruder has the Knowledge of the roles whose names start with a capital");
  else if (!has_variable_role && !scripts.empty())
    draft.log.warn(scripts.front().entry->text, "constant-roles",
                   "every role is a constant, so the intruder plays none and has nobody's Knowledge",
                   "start a role's name with a capital to let any agent play it");
}

}  // namespace

void add_restrictions(ProtocolDraft& draft, const Narration& narration, const std::vector<Script>& scripts) {
  using enum Restriction::Kind;
  std::vector<Restriction>& all = draft.protocol.restrictions;
  all.push_back({usual, "i is the only dishonest agent"});
  std::vector<std::string> fixed;
  for (const Script& script : scripts)
    if (!draft.terms.is_variable(script.entry->role)) fixed.emplace_back(script.entry->text);
  if (!fixed.empty() && fixed.size() == scripts.size())
    all.push_back(
        {particular, formatted("only {} take{} part", in_words(fixed), fixed.size() == 1 ? "s" : "")});
  else if (!fixed.empty())
    all.push_back({usual, formatted("{} {} honest", in_words(fixed), fixed.size() == 1 ? "is" : "are")});
  const std::vector<std::string> unnamed =
      mapped(unnamed_agents(draft.terms, narration), [&](TermId agent) { return draft.shown(agent); });
  if (!unnamed.empty() && !narration.agents.empty())
    all.push_back({particular,
                   formatted("no variable stands for {} until i learns the name", joined(unnamed, " or "))});
  for (const auto [left, right] : narration.unequal)
    all.push_back({particular, formatted("{} != {}", draft.shown(left), draft.shown(right))});
  warn_of_ignorance(draft, narration, scripts);
}

}  // namespace sate::anb
