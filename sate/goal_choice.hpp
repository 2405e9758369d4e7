// Which goals Options::goals asks for.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"
#include "sate/protocol.hpp"

namespace sate {

template <class Goal>
bool has_commas(const std::vector<Goal>& goals) {
  return std::ranges::any_of(goals,
                             [](const Goal& goal) { return goal.name.find(',') != std::string::npos; });
}

// A flag for each goal; all are set if nothing is `wanted`. A goal answers to its name and to `alias(goal)`.
// Spacing counts only where it tells two goals apart. Where no goal is called so, a number counts them
// from 1. Throws InputError for a name that none answers to.
template <class Goal, class Alias>
std::vector<bool> chosen_goals(const std::vector<Goal>& goals, const std::vector<std::string>& wanted,
                               Alias alias) {
  const auto without_blanks = [](std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
    return text;
  };
  std::vector<bool> chosen(goals.size(), wanted.empty());
  for (const std::string& name : wanted) {
    bool exists = false;
    const auto choose = [&](const auto& answers) {
      for (std::size_t goal = 0; goal < goals.size(); ++goal)
        if (answers(goals[goal])) chosen[goal] = exists = true;
    };
    choose([&](const Goal& goal) { return goal.name == name || alias(goal) == name; });
    if (!exists) choose([&](const Goal& goal) { return without_blanks(goal.name) == without_blanks(name); });
    if (!exists) choose([&](const Goal& goal) { return std::to_string(&goal - goals.data() + 1) == name; });
    if (!exists)
      throw InputError({}, formatted("there is no goal '{}'", name),
                       "the goals are: " + joined(goals, has_commas(goals) ? "; " : ", ",
                                                  [](const Goal& goal) { return goal.name; }));
  }
  return chosen;
}

template <class Goal>
std::vector<bool> chosen_goals(const std::vector<Goal>& goals, const std::vector<std::string>& wanted) {
  return chosen_goals(goals, wanted, [](const Goal& goal) { return goal.name; });
}

// A goal of a protocol also answers to its label.
inline std::vector<bool> chosen_goals(const Protocol& protocol, const std::vector<std::string>& wanted) {
  return chosen_goals(protocol.goals, wanted,
                      [&](const Goal& goal) { return protocol.terms.name(goal.label); });
}

}  // namespace sate
