// Solves the relaxed abstraction of a task (encodings/relaxed/), which has no horizon.
//
// The solver's models are refined away until one is accepted as a candidate, or none is left. The caller then
// tries to put the candidate's actions in order, and asks for another if that fails. This division of labour
// is that of Davies, Pearce, Stuckey and Lipovetzky, "Sequencing operator counts" (2015).
#pragma once

#include <memory>

#include "encodings/relaxed/refinement.hpp"
#include "engine/solver/solver.hpp"

namespace sate::steps {

class CandidateSearch {
 public:
  CandidateSearch(const relaxed::RelaxedTask& task, const Options& options, const Budget& budget);

  // If the answer is `satisfiable`, candidate() is a new one for the goal of this number. If a goal's first
  // answer is `unsatisfiable`, no run reaches it. A later one proves nothing, as each candidate also excludes
  // its supersets.
  Answer next(std::size_t goal);
  const relaxed::Candidate& candidate() const { return candidate_; }
  // How often the solver was called.
  std::uint64_t rounds() const { return rounds_; }

 private:
  Answer solve(std::size_t goal, const std::vector<Lit>& assumptions, std::int64_t conflicts);
  void minimise(std::size_t goal);

  std::unique_ptr<Solver> solver_;
  relaxed::Abstraction abstraction_;
  relaxed::Candidate candidate_;
  std::vector<bool> departed_;  // the values of Abstraction::departures() in the candidate's model
  std::uint64_t rounds_ = 0;
};

}  // namespace sate::steps
