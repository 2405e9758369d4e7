#include "tests/support/rup.hpp"

#include <algorithm>
#include <sstream>
#include <string>

namespace sate::testing {
namespace {

class RupChecker {
 public:
  explicit RupChecker(int variables) : true_(2 * variables + 2), occurrences_(true_.size()) {}

  // Its consequences stay assigned.
  void add(std::span<const Lit> clause) {
    for (const Lit lit : clause) occurrences_[place(lit)].push_back(clauses_.size());
    clauses_.add_clause(clause);
    const std::size_t start = trail_.size();
    refuted_ = refuted_ || !examine(clause) || !propagate(start);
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

  // Assigns the last open literal of an unsatisfied clause. False for a conflict.
  bool examine(std::span<const Lit> clause) {
    Lit open;
    for (const Lit lit : clause) {
      if (holds(~lit) || lit == open) continue;
      if (holds(lit) || open.code != 0) return true;
      open = lit;
    }
    if (open.code != 0) assign(open);
    return open.code != 0;
  }

  bool propagate(std::size_t next) {
    for (; next < trail_.size(); ++next)
      for (const std::size_t clause : occurrences_[place(~trail_[next])])
        if (!examine(clauses_[clause])) return false;
    return true;
  }

  Cnf clauses_;
  std::vector<char> true_;
  std::vector<std::vector<std::size_t>> occurrences_;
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
