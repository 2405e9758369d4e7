// A watch need not move back when a choice is retracted, since that only makes fewer choices made.
#include "engine/backward/nogoods.hpp"

#include <algorithm>
#include <span>

namespace sate::backward {

bool Nogoods::is_full() const {
  constexpr std::size_t most_claims = 200'000;
  constexpr std::size_t most_members = 4'000'000;
  return choices_.size() > most_claims || members_.size() > most_members;
}

void Nogoods::forget_if_full() {
  if (is_full()) *this = {};
}

std::optional<Reason> Nogoods::choose(const Claim& claim, std::size_t depth) {
  ChoiceId& id = branch_[depth] = unknown;
  if (const auto known = ids_.find(claim); known != ids_.end()) {
    id = known->second;
  } else if (!is_full()) {
    ids_[claim] = id = static_cast<ChoiceId>(choices_.size());
    choices_.emplace_back();
  }
  Choice& choice = choices_[id];
  if (choice.depth != not_made) return std::nullopt;
  choice.depth = static_cast<std::uint32_t>(depth);
  for (; !choice.watchers.empty(); choice.watchers.pop_back()) {
    const Nogood nogood = choice.watchers.back();
    const std::span<const ChoiceId> members(&members_[nogood.first], nogood.size);
    const auto open =
        std::ranges::find_if(members, [this](ChoiceId member) { return choices_[member].depth == not_made; });
    if (open == members.end()) {
      Reason depths;
      for (const ChoiceId member : members) depths.set(choices_[member].depth);
      return depths;
    }
    choices_[*open].watchers.push_back(nogood);
  }
  return std::nullopt;
}

void Nogoods::retract(std::size_t depth) {
  Choice& choice = choices_[branch_[depth]];
  if (choice.depth == depth) choice.depth = not_made;
}

// The deepest choices come first, since those are the likeliest not to be made when the nogood is looked at.
void Nogoods::learn(const Reason& depths, std::size_t last) {
  if (is_full() || choices_[branch_[last]].depth != last) return;
  const auto first = static_cast<std::uint32_t>(members_.size());
  for (std::size_t depth = last + 1; depth-- > 0;)
    if (depths[depth]) members_.push_back(branch_[depth]);
  choices_[branch_[last]].watchers.push_back({first, static_cast<std::uint32_t>(members_.size()) - first});
}

}  // namespace sate::backward
