// The test is that of symbolic/determination.hpp, on a transition whose old values count as given.
#include "engine/diagnosis/free_choices.hpp"

#include "sate/format.hpp"
#include "symbolic/determination.hpp"

namespace sate::causal {

std::vector<Diagnostic> free_choices(const Protocol& protocol, const symbolic::Theory& theory) {
  const Terms& terms = protocol.terms;
  std::vector<Diagnostic> warnings;
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions) {
      symbolic::Event event{.guard = transition.guard, .binds = valued_variables(terms, transition.guard)};
      std::erase_if(event.binds, [&](TermId variable) { return occurs(terms, variable, transition.before); });
      const std::vector<TermId> summed =
          variables_of(terms, subterms_with(terms, Op::xor_, transition.guard.known));
      if (summed.empty() || is_auxiliary(role) ||
          (!warnings.empty() && warnings.back().place == transition.place))
        continue;
      std::vector<TermId> free = symbolic::undetermined_in(theory, event);
      std::erase_if(free, [&](TermId variable) { return !contains(summed, variable); });
      if (free.empty()) continue;
      std::string names(terms.name(free[0]));
      if (free.size() == 2) names += formatted(" and {}", terms.name(free[1]));
      if (free.size() > 2) names += formatted(" and {} other variables", free.size() - 1);
      warnings.push_back(
          {transition.place,
           formatted("no agent can work out {} from the xor that it receives here, so it may get values that "
                     "nobody has sent",
                     names),
           "receive the sum in one variable, or write without a prime what the role knows already",
           "undetermined-value"});
    }
  return warnings;
}

}  // namespace sate::causal
