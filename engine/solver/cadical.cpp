// CaDiCaL behind the Solver interface, with its options set for each kind of formula.
#include <algorithm>
#include <cadical.hpp>
#include <climits>

#include "engine/solver/solver.hpp"

namespace sate {
namespace {

class Cadical final : public Solver, private CaDiCaL::Terminator, private CaDiCaL::Learner {
 public:
  // Writes a DRAT proof as text, and keeps CaDiCaL's own options.
  Cadical(std::FILE* proof, const Budget& budget) : budget_(budget), proof_(proof) {
    solver_.set("quiet", 1);
    solver_.set("binary", 0);
    solver_.trace_proof(proof, "proof");
    solver_.connect_terminator(this);
  }

  Cadical(Workload workload, const Budget& budget) : budget_(budget) {
    solver_.set("quiet", 1);
    if (workload == Workload::causal) {
      // Many small queries with clauses added in between: sparse models matter, preprocessing does not.
      solver_.configure("plain");
      solver_.set("phase", 0);
      solver_.set("lucky", 0);
      solver_.connect_learner(this);
    } else {
      // Few actions are taken, and each new step would undo the simplifications of the last.
      for (const char* option : {"phase", "lucky", "walk", "chrono", "inprocessing"}) solver_.set(option, 0);
    }
    solver_.connect_terminator(this);
  }

  void add_clause(std::span<const Lit> clause) override {
    for (const Lit lit : clause) solver_.add(lit.code);
    solver_.add(0);
  }

  Answer solve(std::span<const Lit> assumptions, std::int64_t conflicts) override {
    for (const Lit lit : assumptions) solver_.assume(lit.code);
    solver_.limit("conflicts", static_cast<int>(std::min<std::int64_t>(conflicts, INT_MAX)));
    const Answer answer = answer_of_status(solver_.solve());
    variables_ = solver_.vars();
    if (answer == Answer::unknown) budget_.poll();
    return answer;
  }

  bool value(Lit lit) override {
    const bool holds = variable_of(lit) <= variables_ && solver_.val(variable_of(lit)) > 0;
    return holds == (lit.code > 0);
  }

  std::uint64_t conflicts() const override { return conflicts_; }

 private:
  // CaDiCaL offers each clause that it learns, which is the only way to count them.
  bool learning(int /*size*/) override {
    ++conflicts_;
    return false;
  }
  void learn(int /*lit*/) override {}

  // CaDiCaL asks once in ten decisions and conflicts.
  bool terminate() override {
    budget_.spend(10);
    return budget_.stop() != Stop::none || (proof_ != nullptr && std::ferror(proof_) != 0);
  }

  const Budget& budget_;
  std::FILE* proof_ = nullptr;
  CaDiCaL::Solver solver_;
  int variables_ = 0;
  std::uint64_t conflicts_ = 0;
};

}  // namespace

std::unique_ptr<Solver> make_cadical(Workload workload, const Budget& budget) {
  return std::make_unique<Cadical>(workload, budget);
}

std::unique_ptr<Solver> make_proving_cadical(std::FILE* proof, const Budget& budget) {
  return std::make_unique<Cadical>(proof, budget);
}

}  // namespace sate
