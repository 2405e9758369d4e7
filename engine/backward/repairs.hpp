// What a rule answers when it examines a flaw, and the repairs that several families of rules offer.
#pragma once

#include <functional>

#include "engine/backward/partial_run.hpp"

namespace sate::backward {

// The ways to mend one flaw. Every run that extends the partial run takes one of them.
struct Repairs {
  static constexpr double until_others_have_bound_it = 30;  // a delay

  void add(std::function<void()> repair) { ways.push_back(std::move(repair)); }
  void put_last() {
    constexpr double after_all_others = 1e9;
    delay += after_all_others;
    is_last = true;
  }

  std::vector<std::function<void()>> ways;
  // Counts as so many more ways when the search picks a flaw, because waiting is likely to make it easier.
  double delay = 0;
  bool is_last = false;  // it waits however often it has failed
  // Even a single way is no mere consequence: it makes a variable, or it stands for others by symmetry.
  bool takes_a_choice = false;
};

// Adds the last repair of a flaw whose others may not cover every run, which is to go on without the flaw.
// That helps only to refute the branch. A search with masking sums refutes nothing, so it gets no such
// repair.
inline void allow_dropping(PartialRun& run, Repairs& repairs) {
  repairs.put_last();
  if (!run.has_masks) repairs.add([&run] { run.is_relaxed = true; });
}

// Whether the term is inv(X) for a variable X that may itself be an inverse.
inline bool may_be_double_inverse(const Theory& theory, TermId term) {
  return theory.terms.op(term) == Op::inv && theory.has_sort(theory.terms.arg(term, 0), Sort::message);
}

// Decides that for a flaw that is about such an inv(X), and then looks at the flaw again. Either X is a K
// that is no inverse and the term is inv(K), or X is inv(K) and the term is K.
inline Status split_inverse(PartialRun& run, const Flaw& flaw, TermId inverse, Repairs& repairs) {
  repairs.delay = Repairs::until_others_have_bound_it;
  for (const bool cancels : {false, true})
    repairs.add([&run, flaw, cancels, variable = run.terms.arg(inverse, 0)] {
      const TermId key = run.new_variable(variable, Sort::no_inverse);
      run.equate(variable, cancels ? run.theory.inverse(key) : key);
      run.add(flaw);
    });
  return Status::open;
}

}  // namespace sate::backward
