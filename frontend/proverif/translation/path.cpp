#include "frontend/proverif/translation/path.hpp"

#include <algorithm>

#include "frontend/proverif/translation/theory.hpp"

namespace sate::proverif {

std::vector<std::pair<Path, TermId>> Path::split(std::vector<Case> cases) && {
  std::vector<std::pair<Path, TermId>> paths;
  const bool tests = cases.size() != 1 || cases.front().assumptions.size() != assumptions_.size();
  if (tests && step.has_effect) end_step();
  for (Case& one : cases) {
    Path& path = paths.emplace_back(&one == &cases.back() ? std::move(*this) : *this, one.value).first;
    path.assumptions_ = std::move(one.assumptions);
  }
  return paths;
}

// A miss cannot be put off, since the row may come. Nor can a rendezvous, whose sender may go on to send what
// this process waits for next.
void Path::pause() {
  const auto is_urgent = [](const Deed& deed) {
    return deed.kind == Deed::Kind::miss || deed.kind == Deed::Kind::take;
  };
  if (step.has_effect || std::ranges::any_of(step.deeds, is_urgent)) end_step();
}

void Path::prepare_to_wait() {
  if (step.has_effect || contains(mapped(step.deeds, &Deed::kind), Deed::Kind::take)) end_step();
}

Guard& Path::guard() {
  prepare_to_wait();
  return step.transition.guard;
}

// A process survives the change of phase only if it has come this far before. Tests take no time.
void Path::enter_phase(unsigned phase) {
  const Guard& waits_for = step.transition.guard;
  if (step.has_effect || has_event_deed() || !waits_for.known.empty() || !waits_for.present.empty() ||
      !waits_for.absent.empty())
    end_step();
  step.transition.phase = phase;
}

// An event that no goal speaks of has no effect, but the diagnosis is to tell whether it can happen.
void Path::finish() && {
  if (step.has_effect || step.only_releases || has_event_deed()) end_step();
}

bool Path::has_event_deed() const { return contains(mapped(step.deeds, &Deed::kind), Deed::Kind::event); }

void Path::end_step() {
  constexpr std::size_t most_steps = 5'000;
  if (role_->steps.size() == most_steps) throw Obstacle{"a process has too many paths", role_->start->place};
  Transition& transition = step.transition;
  const auto resolve = [&](TermId& term) { term = term == no_term ? term : resolved(term); };
  for (const Comparison sides : std::span(assumptions_.differences).subspan(differences_before_))
    transition.guard.unequal.push_back(sides);
  for_each_rule_term(transition, resolve);
  std::erase_if(transition.guard.unequal,
                [&](Comparison sides) { return !splitter_->may_equal(sides.left, sides.right); });
  for (const Comparison value : std::span(assumptions_.values).subspan(values_before_))
    transition.guard.equal.push_back(value);
  for (Deed& deed : step.deeds) {
    resolve(deed.value);
    resolve(deed.channel);
    resolve(deed.ticket);
  }
  values_before_ = assumptions_.values.size();
  differences_before_ = assumptions_.differences.size();
  const unsigned phase = transition.phase;
  role_->steps.push_back(std::exchange(step, {.before = role_->steps.size()}));
  step.transition.phase = phase;
}

}  // namespace sate::proverif
