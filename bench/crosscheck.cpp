// The in-process half of bench/crosscheck.py.
//
//   crosscheck SEED           prints the random protocol of that seed
//   crosscheck SEED planted   prints the model with a planted attack
//   crosscheck                checks the model on standard input in every way, and prints a fact a line
#include <exception>
#include <iostream>
#include <iterator>
#include <string>

#include "tests/support/cross_check.hpp"
#include "tests/support/planted_attack.hpp"
#include "tests/support/random_protocol.hpp"

namespace {

void print(const sate::CrossCheck& report) {
  for (const sate::GoalResult& goal : report.causal.goals)
    std::cout << (goal.verdict == sate::Verdict::attack ? "attack " : "no-attack ") << goal.name << '\n';
  for (const sate::DeadTransition& dead : report.causal.dead_transitions)
    std::cout << "dead " << dead.role << '.' << dead.label << '\n';
  for (std::size_t attack = 0; attack < report.naive_attacks; ++attack) std::cout << "naive-attack\n";
  if (report.naive_finished) std::cout << "naive-finished\n";
  if (report.compared_with_steps) std::cout << "steps\n";
  for (const std::string& fault : report.faults) std::cout << "fault " << fault << '\n';
}

}  // namespace

int main(int count, char** arguments) {
  try {
    if (count > 1) {
      const auto seed = static_cast<unsigned>(std::stoul(arguments[1]));
      std::cout << (count > 2 ? sate::planted_attack(seed) : sate::random_protocol(seed));
    } else {
      const std::string text(std::istreambuf_iterator<char>(std::cin), {});
      print(sate::cross_check(
          text, {.naive_steps = 6000, .every_variant = true, .seconds_each = 5, .megabytes = 1500}));
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "crosscheck: " << error.what() << '\n';
    return 2;
  }
}
