// Sets of choices that no run makes together. Backjumping finds such a set at the end of every failed branch,
// and remembering it saves refuting it again under other choices, or after a restart (Dechter, "Enhancement
// schemes for constraint processing: backjumping, learning, and cutset decomposition", 1990).
//
// A choice is known by its claim, which means the same on every branch (partial_run.hpp). Each nogood watches
// one of its choices that the branch has not made, as a SAT solver watches literals.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/backward/grounds.hpp"
#include "sate/hash.hpp"

namespace sate::backward {

// What a choice adds to a partial run, as a string of numbers.
using Claim = std::u32string;

class Nogoods {
 public:
  // Makes this the choice at `depth`. If that completes a nogood, returns the depths of its choices.
  std::optional<Reason> choose(const Claim& claim, std::size_t depth);
  void retract(std::size_t depth);
  // The choices of the branch at these depths are a nogood. The one at `last` is the next to be retracted.
  void learn(const Reason& depths, std::size_t last);
  // Bounds the memory. It may be called only while there is no branch.
  void forget_if_full();

 private:
  using ChoiceId = std::uint32_t;
  static constexpr std::uint32_t not_made = UINT32_MAX;
  static constexpr ChoiceId unknown = 0;  // stands for the choices for which there was no room

  struct Nogood {
    std::uint32_t first = 0;  // in members_
    std::uint32_t size = 0;
  };
  struct Choice {
    std::uint32_t depth = not_made;
    std::vector<Nogood> watchers;
  };

  bool is_full() const;

  tsl::robin_map<Claim, ChoiceId> ids_;
  std::vector<Choice> choices_{1};
  std::vector<ChoiceId> members_;
  std::array<ChoiceId, most_choices> branch_{};
};

}  // namespace sate::backward
