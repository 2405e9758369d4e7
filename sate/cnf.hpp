// Literals and clauses, numbered as in DIMACS.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <span>
#include <vector>

namespace sate {

// A variable (from 1) or its negation.
struct Lit {
  int code = 0;

  friend auto operator<=>(Lit, Lit) = default;
  friend constexpr Lit operator~(Lit lit) { return {-lit.code}; }
};

inline int variable_of(Lit lit) { return std::abs(lit.code); }

// Whatever takes clauses: a solver or a stored formula.
class ClauseSink {
 public:
  virtual ~ClauseSink() = default;
  virtual void add_clause(std::span<const Lit> clause) = 0;
  void add(std::initializer_list<Lit> clause) { add_clause({clause.begin(), clause.size()}); }
};

// Clauses in one flat array.
class Cnf final : public ClauseSink {
 public:
  void add_clause(std::span<const Lit> clause) override {
    for (const Lit lit : clause) {
      literals_.push_back(lit);
      if (variable_of(lit) > variables_) variables_ = variable_of(lit);
    }
    starts_.push_back(literals_.size());
  }

  std::size_t size() const { return starts_.size() - 1; }
  // The largest variable in any clause.
  int variables() const { return variables_; }
  std::span<const Lit> operator[](std::size_t clause) const {
    return std::span(literals_).subspan(starts_[clause], starts_[clause + 1] - starts_[clause]);
  }

 private:
  std::vector<Lit> literals_;
  std::vector<std::size_t> starts_{0};
  int variables_ = 0;
};

}  // namespace sate
