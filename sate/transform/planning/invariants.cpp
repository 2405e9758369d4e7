#include "sate/transform/planning/invariants.hpp"

namespace sate::planning {
namespace {

// Whether a pass over operators with `size` literals in all is cheap with so many tracked literals.
bool affordable(std::size_t tracked, std::size_t size, std::size_t most_tracked) {
  constexpr std::size_t bits_per_pass = std::size_t{1} << 29U;
  return tracked <= most_tracked && tracked * size <= bits_per_pass;
}

// Both literals of each fluent that changes; or else only the fluents that get deleted, among which the
// useful invariants are. Those come first in any case, and so are the last to be forgotten.
Literals literals_to_track(const Task& task, const std::vector<Operator>& operators) {
  std::vector<bool> made(2 * task.fluent_count);
  std::size_t size = 0;
  for (const Operator& op : operators)
    for (const Effect& effect : op.effects) {
      size += op.pre.size() + effect.condition.size() + effect.makes.size();
      for (const Literal literal : effect.makes) made[index(literal)] = true;
    }
  Literals deleted;
  Literals others;
  for (std::size_t number = 0; number < made.size(); ++number) {
    const Literal literal = literal_at(number);
    if (is_positive(literal) && made[index(~literal)]) {
      deleted.push_back(literal);
    } else if (made[number] || made[index(~literal)]) {
      others.push_back(literal);
    }
  }
  if (affordable(deleted.size() + others.size(), size, 4096)) {
    deleted.insert(deleted.end(), others.begin(), others.end());
    return deleted;
  }
  return affordable(deleted.size(), size, 8192) ? deleted : Literals{};
}

}  // namespace

class Invariants::FixedPoint {
 public:
  FixedPoint(Invariants& pairs, const Task& task)
      : pairs_(pairs), group_(pairs.rows_.size()), changed_(pairs.rows_.size(), clock_) {
    for (std::size_t group = task.mutex_groups.size(); group > 0; --group)
      for (const Fluent fluent : task.mutex_groups[group - 1]) group_[pairs.slot(literal_of(fluent))] = group;
    group_[0] = 0;
    Bits initial = pairs.rows_[0];
    for (const Literal literal : initial_literals(task)) initial.insert(pairs.slot(literal));
    initial.each_not_in(Bits(group_.size()), [&](std::size_t slot) { pairs.rows_[slot] = initial; });
  }

  void run(const std::vector<Operator>& operators, const Budget& budget) {
    std::vector<std::size_t> visited(operators.size());
    for (bool again = true; again;) {
      again = false;
      for (std::size_t op = 0; op < operators.size(); ++op) {
        if (last_change(operators[op]) < visited[op]) continue;
        again = true;
        visited[op] = ++clock_;
        apply(operators[op], budget);
      }
    }
  }

 private:
  // Of the rows that the operator reads.
  std::size_t last_change(const Operator& op) const {
    std::size_t last = op.pre.empty() ? changed_[0] : 0;
    for (const Literal literal : op.pre) last = std::max(last, changed_[pairs_.slot(literal)]);
    for (const Effect& effect : op.effects)
      for (const Literal literal : effect.condition) last = std::max(last, changed_[pairs_.slot(literal)]);
    return last;
  }

  void apply(const Operator& op, const Budget& budget) {
    pairs_.companions(op.pre, before_);
    if (!pairs_.among(op.pre, before_)) return;
    active_.clear();
    for (const Effect& effect : op.effects)
      if (assume(effect)) active_.push_back(&effect);
    for (const Effect* effect : active_) {
      budget.poll();
      assume(*effect);
      for (const Effect* other : active_)
        for (const Literal literal : other->makes) after_.insert(pairs_.slot(literal));
      erase_opposites(op, op.effects.front());
      if (!effect->condition.empty()) erase_opposites(op, *effect);
      for (const Literal literal : effect->makes) join(literal);
    }
  }

  // Starts after_ as what may hold when the effect fires.
  bool assume(const Effect& effect) {
    after_ = before_;
    pairs_.narrow(effect.condition, after_);
    return pairs_.among(effect.condition, after_);
  }

  void erase_opposites(const Operator& op, const Effect& effect) {
    for (const Literal literal : effect.makes)
      if (pairs_.slot(~literal) != 0 && !contains(op.overridable, literal))
        after_.erase(pairs_.slot(~literal));
  }

  void join(Literal literal) {
    const std::size_t one = pairs_.slot(literal);
    if (one == 0) return;
    const std::size_t opposite = pairs_.slot(~literal);
    after_.each_not_in(pairs_.rows_[one], [&](std::size_t other) {
      if (other != 0 && other == opposite) return;
      if (other != one && group_[one] != 0 && group_[one] == group_[other]) return;
      pairs_.rows_[one].insert(other);
      pairs_.rows_[other].insert(one);
      changed_[one] = changed_[other] = clock_;
    });
  }

  Invariants& pairs_;
  std::size_t clock_ = 0;
  std::vector<std::size_t> group_;    // by slot: its first mutex group, from 1
  std::vector<std::size_t> changed_;  // by slot: when its row last grew
  std::vector<const Effect*> active_;
  Bits before_;
  Bits after_;
};

Invariants::Invariants(std::size_t fluent_count)
    : slot_of_(2 * fluent_count), tracked_(1), rows_(1, Bits(1)) {
  rows_[0].insert(0);
}

Invariants::Invariants(const Task& task, const std::vector<Operator>& operators, const Budget& budget)
    : Invariants(task.fluent_count) {
  for (const Literal literal : literals_to_track(task, operators)) {
    slot_of_[index(literal)] = static_cast<std::uint32_t>(tracked_.size());
    tracked_.push_back(literal);
  }
  rows_.assign(tracked_.size(), Bits(tracked_.size()));
  rows_[0].insert(0);
  if (tracked_.size() > 1) FixedPoint(*this, task).run(operators, budget);
}

void Invariants::companions(std::span<const Literal> literals, Bits& found) const {
  found = rows_[0];
  narrow(literals, found);
}

void Invariants::narrow(std::span<const Literal> literals, Bits& found) const {
  for (const Literal literal : literals)
    if (slot(literal) != 0) found.intersect(rows_[slot(literal)]);
}

// For each possible literal, the possible ones that it excludes, other than its own negation.
std::vector<Bits> Invariants::exclusions() const {
  std::vector<Bits> excluded(rows_.size(), Bits(rows_.size()));
  for (std::size_t one = 1; one < rows_.size(); ++one) {
    if (!rows_[0].has(one)) continue;
    excluded[one] = rows_[0];
    excluded[one].subtract(rows_[one]);
    excluded[one].erase(slot(~tracked_[one]));
  }
  return excluded;
}

std::vector<Literals> Invariants::cover(std::vector<Literals> groups, std::size_t limit,
                                        const Budget& budget) {
  std::vector<Bits> open = exclusions();
  const auto close = [&](const Literals& clique) {
    Bits members(rows_.size());
    for (const Literal literal : clique) members.insert(slot(literal));
    for (const Literal literal : clique) open[slot(literal)].subtract(members);
  };
  for (const Literals& group : groups) close(group);
  std::size_t size = 0;
  for (std::size_t one = 1; one < open.size(); ++one)
    while (size < limit && open[one].first() != Bits::none) {
      budget.poll();
      Literals& clique = groups.emplace_back(1, tracked_[one]);
      Bits candidates = open[one];
      for (std::size_t next = candidates.first(); next != Bits::none; next = candidates.first()) {
        clique.push_back(tracked_[next]);
        candidates.intersect(open[next]);
      }
      close(clique);
      size += clique.size();
    }
  for (std::size_t one = 1; one < open.size(); ++one)
    open[one].each_not_in(rows_[one], [&](std::size_t other) { rows_[one].insert(other); });
  return groups;
}

}  // namespace sate::planning
