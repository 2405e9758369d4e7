// The rules for an equation between untyped lists, in which pairing is associative and a variable may stand
// for several parts. X.Y = a.b.c has the two solutions X = a and X = a.b, and two long lists have thousands.
// So the rules first draw what holds however the lists are split, which often refutes all the ways at once.
#pragma once

#include "engine/backward/knowledge.hpp"

namespace sate::backward {

class ListRules {
 public:
  ListRules(PartialRun& run, Sources& sources, Knowledge& knowledge)
      : run_(run), sources_(sources), knowledge_(knowledge) {}

  Status examine(const Placement& flaw, Repairs& repairs);
  // Both sides are pairs.
  Status solve(const Equality& flaw, Repairs& repairs);

 private:
  Status split(const Equality& flaw, const TermList& left, const TermList& right, Repairs& repairs);
  bool is_longer(TermList list, const TermList& other) const;
  void add_placements(const TermList& parts, TermId other_list);

  PartialRun& run_;
  Sources& sources_;
  Knowledge& knowledge_;
  Theory& theory_ = run_.theory;
  Terms& terms_ = theory_.terms;
  Bindings& bindings_ = run_.bindings;
};

}  // namespace sate::backward
