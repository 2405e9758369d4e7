#include "tests/support/rup.hpp"

#include <algorithm>
#include <sstream>
#include <string>

namespace sate::testing {
namespace {

class RupChecker {
 public:
  explicit RupChecker(int variables) : true_(2 * variables + 2), watches_(true_.size()) {}

  // Its consequences stay assigned.
  void add(std::span<const Lit> given) {
    if (refuted_ || std::any_of(given.begin(), given.end(), [&](Lit lit) { return holds(lit); })) return;
    std::vector<Lit> clause(given.begin(), given.end());
    std::erase_if(clause, [&](Lit lit) { return holds(~lit); });
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    if (clause.size() > 1) {
      for (const Lit watched : {clause[0], clause[1]}) watches_[place(watched)].push_back(clauses_.size());
      clauses_.push_back(std::move(clause));
      return;
    }
    if (!clause.empty()) assign(clause[0]);
    refuted_ = clause.empty() || !propagate(trail_.size() - 1);
  }

  bool implies(std::span<const Lit> lemma) {
    if (refuted_) return true;
    const std::size_t start = trail_.size();
    bool conflict = false;
    for (const Lit lit : lemma) {
      conflict = conflict || holds(lit);
      if (!conflict && !holds(~lit)) assign(~lit);
    }
    conflict = conflict || !propagate(start);
    for (; trail_.size() > start; trail_.pop_back()) true_[place(trail_.back())] = 0;
    return conflict;
  }

 private:
  static std::size_t place(Lit lit) { return 2 * variable_of(lit) + (lit.code < 0 ? 1 : 0); }
  bool holds(Lit lit) const { return true_[place(lit)] != 0; }

  void assign(Lit lit) {
    true_[place(lit)] = 1;
    trail_.push_back(lit);
  }

  // The first two literals of a clause are watched. False for a conflict.
  bool propagate(std::size_t next) {
    for (; next < trail_.size(); ++next) {
      const Lit falsified = ~trail_[next];
      std::vector<std::size_t>& watching = watches_[place(falsified)];
      for (std::size_t at = watching.size(); at-- > 0;) {
        std::vector<Lit>& clause = clauses_[watching[at]];
        if (clause[0].code == falsified.code) std::swap(clause[0], clause[1]);
        if (holds(clause[0])) continue;
        std::size_t other = 2;
        while (other < clause.size() && holds(~clause[other])) ++other;
        if (other == clause.size()) {
          if (holds(~clause[0])) return false;
          assign(clause[0]);
          continue;
        }
        std::swap(clause[1], clause[other]);
        watches_[place(clause[1])].push_back(watching[at]);
        watching[at] = watching.back();
        watching.pop_back();
      }
    }
    return true;
  }

  std::vector<std::vector<Lit>> clauses_;
  std::vector<char> true_;
  std::vector<std::vector<std::size_t>> watches_;
  std::vector<Lit> trail_;
  bool refuted_ = false;
};

}  // namespace

Cnf clauses_in(std::string_view dimacs) {
  Cnf cnf;
  std::vector<Lit> clause;
  std::istringstream lines{std::string(dimacs)};
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('c') || line.starts_with('p') || line.starts_with('d')) continue;
    std::istringstream numbers(line);
    for (int code = 0; numbers >> code;) {
      if (code != 0) {
        clause.push_back({code});
        continue;
      }
      cnf.add_clause(clause);
      clause.clear();
    }
  }
  return cnf;
}

bool proof_refutes(std::string_view dimacs, std::string_view drat) {
  const Cnf formula = clauses_in(dimacs);
  const Cnf lemmas = clauses_in(drat);
  RupChecker checker(std::max(formula.variables(), lemmas.variables()));
  for (std::size_t clause = 0; clause < formula.size(); ++clause) checker.add(formula[clause]);
  for (std::size_t lemma = 0; lemma < lemmas.size(); ++lemma) {
    if (!checker.implies(lemmas[lemma])) return false;
    if (lemmas[lemma].empty()) return true;
    checker.add(lemmas[lemma]);
  }
  return false;
}

}  // namespace sate::testing
