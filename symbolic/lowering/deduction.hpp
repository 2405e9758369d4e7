// The intruder's rules, made for the messages of the scenario and only for the derivations that the analysis
// has found possible (symbolic/deduction/derivations.hpp). Pairs are split where they are sent and where they
// are awaited, so that the intruder rarely needs a rule for one:
//
//   build(K,N,A):  iknows(K), iknows(N), iknows(A)              ->  iknows(crypt(K,pair(N,A)))
//   open(K,N,A):   iknows(crypt(K,pair(N,A))), iknows(inv(K))   ->  iknows(N), iknows(A)
//
// *Step compression* does without most of the rules that build (Armando and Compagna, "SAT-based
// model-checking for security protocols analysis", 2008). The rule that receives crypt(K,pair(N,A)) comes in
// two forms: one needs that cipher, and the other K, N and A. Likewise, a rule that sends a cipher with a
// public key that opens it gives its content at once. No run is lost, since the intruder's knowledge only
// grows: the intruder can put off building a message until it is received, and open one as soon as it is
// sent.
#pragma once

#include <set>
#include <vector>

#include "symbolic/lowering/draft.hpp"

namespace sate::lowering {

class Deduction {
 public:
  // Each list of facts is enough for the intruder to have some messages.
  using Ways = std::vector<TermList>;

  Deduction(symbolic::ScenarioAnalysis& analysis, Values& values, const Options& options);

  TermId knows(TermId message) { return terms_.make(iknows_, {message}); }
  // These two also make the rules that the messages call for.
  Ways ways_to(const TermList& messages) { return ways_to(messages, most_ways_); }
  void give(TermId message, TermList& facts);

  // Comes last, when the sorts are known.
  void add_initial_knowledge();

  std::vector<Draft> rules;
  TermList initial;

 private:
  Ways ways_to(std::span<const TermId> messages, std::size_t most);
  Ways ways_to(TermId message, std::size_t most);
  TermList possible_values(TermId open) const;
  bool is_composed(TermId message);
  void make_buildable(TermId message);
  void add_rule(Draft rule);
  void add_rules(const Draft& rule, const TermList& needs);
  void add_schema(const symbolic::SchemaInstance& instance);

  symbolic::ScenarioAnalysis& analysis_;
  symbolic::Theory& theory_ = analysis_.theory;
  symbolic::Derivations& derivations_ = analysis_.closure.derivations;
  Terms& terms_ = theory_.terms;
  Values& values_;
  Symbol iknows_;
  bool compresses_;
  std::size_t most_ways_;  // of one rule; the parts beyond them get a rule that builds them
  IdSet<TermId> buildable_;
  IdSet<TermId> opened_;
  std::set<TermList> made_;
};

}  // namespace sate::lowering
