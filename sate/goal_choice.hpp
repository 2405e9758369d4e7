// Which goals Options::goals asks for.
#pragma once

#include <string>
#include <vector>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {

// A flag for each goal; all are set if nothing is `wanted`. A goal answers to its name and to `alias(goal)`.
// Throws InputError for a name that none answers to.
template <class Goal, class Alias>
std::vector<bool> chosen_goals(const std::vector<Goal>& goals, const std::vector<std::string>& wanted,
                               Alias alias) {
  std::vector<bool> chosen(goals.size(), wanted.empty());
  for (const std::string& name : wanted) {
    bool exists = false;
    for (std::size_t goal = 0; goal < goals.size(); ++goal)
      if (goals[goal].name == name || alias(goals[goal]) == name) chosen[goal] = exists = true;
    if (!exists)
      throw InputError({}, formatted("there is no goal '{}'", name),
                       "the goals are: " + joined(goals, ", ", [](const Goal& goal) { return goal.name; }));
  }
  return chosen;
}

template <class Goal>
std::vector<bool> chosen_goals(const std::vector<Goal>& goals, const std::vector<std::string>& wanted) {
  return chosen_goals(goals, wanted, [](const Goal& goal) { return goal.name; });
}

}  // namespace sate
