// The instances of the intruder's knowledge schemas that may help it to derive a ground term.
//
// A key of n agents, such as sk(i,B,C,D), has an instance for every choice of them, which is too many to
// list. But a shortest derivation uses an instance only for a part of it that the intruder needs and lacks
// (intruder.hpp). So the instances are made on demand: to get sk(i,b,c,b), the intruder is given just that
// one. For the part n(b) of the schema {n(B)}k(B,C), it is given {n(b)}k(b,C) with each agent C that it
// knows.
#pragma once

#include <vector>

#include "sate/budget.hpp"
#include "sate/replay/protocol/algebra.hpp"

namespace sate {

class Schemas {
 public:
  Schemas() = default;
  // The variables of a schema range over agents.
  Schemas(Algebra& algebra, const std::vector<TermId>& schemas, const Budget& budget);

  bool empty() const { return parts_.empty(); }
  // The instances over `agents` that have `wanted` as a part, or a power with the same base.
  std::vector<TermId> instances_for(TermId wanted, const std::vector<TermId>& agents) const;

 private:
  struct Part {
    TermId schema = no_term;
    TermId term = no_term;
  };

  void add_schema(TermId schema);
  void add_parts(TermId schema, TermId term);
  bool may_match(TermId pattern, TermId term, const std::vector<TermId>& agents, Substitution& values) const;
  void add_instances(TermId schema, const std::vector<TermId>& agents, std::vector<TermId>& found) const;

  Algebra* algebra_ = nullptr;
  const Budget* budget_ = nullptr;
  std::vector<Part> parts_;
};

}  // namespace sate
