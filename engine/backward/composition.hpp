// The rules for a term that the intruder needs. A pair is needed half by half. Any other term gets a moment
// (knowledge.hpp), at which the intruder either composes it from what was known before, or takes it out of a
// message (extraction.hpp). So {n}k needs n and k, or else a message that has {n}k as a part.
//
// A variable needs no derivation for as long as it has no value, since the intruder may make up an atom for
// it. This is the lazy intruder of Millen and Shmatikov.
#pragma once

#include "engine/backward/extraction.hpp"
#include "engine/backward/sums.hpp"

namespace sate::backward {

class CompositionRules {
 public:
  // With `intruder_keys`, the intruder can make key pairs.
  CompositionRules(PartialRun& run, Sources& sources, Knowledge& knowledge, ExtractionRules& extraction,
                   bool intruder_keys)
      : run_(run),
        sources_(sources),
        knowledge_(knowledge),
        extraction_(extraction),
        intruder_keys_(intruder_keys) {}

  Status examine(const Need& flaw, Repairs& repairs);
  Status examine(const Derivation& flaw, Repairs& repairs);
  Status examine(const Raising& flaw, Repairs& repairs);
  Status examine(const OwnKey& flaw, Repairs& repairs);

 private:
  void add_compositions(TermId term, Point moment, Repairs& repairs);
  void add_higher_powers(const Raising& flaw, Repairs& repairs);

  PartialRun& run_;
  Sources& sources_;
  Knowledge& knowledge_;
  ExtractionRules& extraction_;
  bool intruder_keys_;
  XorRules sums_{run_, sources_, knowledge_};
  Theory& theory_ = run_.theory;
  Terms& terms_ = theory_.terms;
  Bindings& bindings_ = run_.bindings;
};

}  // namespace sate::backward
