// What follows from an equation between untyped lists however it is split. Two long lists can be split in
// thousands of ways, and these consequences often refute them all at once. They come on top of the equation,
// which is still solved in the end.
#include "engine/backward/refiner.hpp"

namespace sate::backward {

// Whether the list has more parts than the other whatever values the variables get, as X.a has more than X.
bool Refiner::is_longer(TermList list, const TermList& other) const {
  if (list.size() <= other.size()) return false;
  for (const TermId part : other) {
    if (!bindings_.is_open(part)) continue;
    if (!contains(list, part)) return false;
    list.erase(std::ranges::find(list, part));
  }
  return true;
}

void Refiner::add_placements(const TermList& parts, TermId other_list) {
  for (const TermId part : parts)
    if (!bindings_.is_open(part) && !sources_.is_public(part))
      run_.add({.kind = Flaw::Kind::placement, .term = part, .other = other_list});
}

// The part equals one of the other side's, or is within a variable there. If he has to know that variable, he
// has to know the part.
Status Refiner::place(const Flaw& flaw, Repairs& repairs) {
  for (const TermId place : bindings_.parts(flaw.other)) {
    if (bindings_.are_same(place, flaw.term)) return Status::settled;
    if (!bindings_.is_open(place)) {
      if (!bindings_.clash(place, flaw.term))
        repairs.add([this, place, part = flaw.term] { run_.equate(part, place); });
      continue;
    }
    const Flaw* need = need_of(place, [](Point) { return true; });
    if (need == nullptr) return Status::idle;
    repairs.add([this, part = flaw.term, point = need->point] { run_.need(part, point); });
  }
  return Status::open;
}

// What is inside a variable of one side is inside the other side. Flaw::number has a bit for each equation
// that has been crossed, so that this ends. Returns whether there was one to cross.
bool Refiner::cross_equation(const Flaw& flaw, TermId variable) {
  constexpr std::uint32_t all_crossed = UINT32_MAX;
  for (const Flaw& equation : run_.flaws) {
    const std::uint32_t bit = 1U << (scrambled(index(equation.term)) % 32);
    if (equation.kind != Flaw::Kind::equation || (flaw.number & bit) != 0) continue;
    for (const auto [side, other_side] :
         {Comparison{equation.term, equation.other}, Comparison{equation.other, equation.term}}) {
      if (!grounds_.show([&, side = side] { return contains(bindings_.parts(side), variable); })) continue;
      Flaw changed = flaw;
      changed.number = all_crossed;
      run_.add(changed);
      grounds_.reason |= equation.reason;
      changed.other = other_side;
      changed.number = flaw.number | bit;
      run_.add(changed);
      return true;
    }
  }
  return false;
}

}  // namespace sate::backward
