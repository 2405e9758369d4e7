// The rules for a needed xor. With masking sums they find many attacks, but nothing shows that they find all.
// So only the search with transparent sums (sources.hpp) may say that something is impossible.
#pragma once

#include "engine/backward/knowledge.hpp"

namespace sate::backward {

class XorRules {
 public:
  XorRules(PartialRun& run, Sources& sources, Knowledge& knowledge)
      : run_(run), sources_(sources), knowledge_(knowledge) {}

  // The intruder needs the resolved sum before `point`.
  Status meet_need(TermId sum, Point point, Repairs& repairs);
  void add_compositions(TermId sum, Point moment, Repairs& repairs);
  bool has_unsent_part(TermId term) const;

 private:
  Status need_factors(TermId sum, Point point, Repairs& repairs);

  PartialRun& run_;
  Sources& sources_;
  Knowledge& knowledge_;
  Theory& theory_ = run_.theory;
  Terms& terms_ = theory_.terms;
  Bindings& bindings_ = run_.bindings;
};

}  // namespace sate::backward
