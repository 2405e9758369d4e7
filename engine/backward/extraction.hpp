// The rules by which the intruder takes a term out of a message that is sent, or known from the start.
//
// To get n from {a.{n}k2}k1, the intruder holds that message, opens it with k1, then holds {n}k2, and opens
// that with k2. Each of the two ciphertexts is known for the first time then. Had one been composed or known
// before, n would have been known earlier too (Clarke, Jha and Marrero's normal derivations).
#pragma once

#include "engine/backward/control.hpp"
#include "engine/backward/knowledge.hpp"

namespace sate::backward {

class ExtractionRules {
 public:
  ExtractionRules(PartialRun& run, Sources& sources, Knowledge& knowledge, ControlRules& control)
      : run_(run), sources_(sources), knowledge_(knowledge), control_(control) {}

  Status examine(const Extraction& flaw, Repairs& repairs) { return look_inside(flaw, repairs); }
  Status examine(const Origination& flaw, Repairs& repairs) { return look_inside(flaw, repairs); }
  // Adds a repair for each message from which the intruder may get `wanted`, the instance of the flaw's term.
  void add_extractions(const Derivation& flaw, TermId wanted, Repairs& repairs);

 private:
  bool cannot_give(const Part& part, TermId wanted, bool needs_keys);
  bool sum_cannot_give(TermId sum, TermId wanted);
  bool is_sent_hidden(TermId term);
  std::vector<const Source*> sources_of(TermId wanted, bool are_origins);
  std::pair<Part, Point> use(const Source& source);
  // These make the `part` of the flaw's whole the place where its term is.
  void find_in(const Part& part, Extraction flaw);
  void find_in(const Part& part, Origination flaw);
  template <class Inside>
  Status look_inside(const Inside& flaw, Repairs& repairs);
  template <class Inside>
  bool cross_equation(Inside flaw, TermId variable);
  Status look_into_sum(const Extraction& flaw, TermId sum, Repairs& repairs);
  // Whether nothing can be said yet about the parts of this resolved value.
  bool is_undecided(TermId value) const { return terms_.op(value) != Op::xor_ && theory_.is_open(value); }
  TermId first_factor(TermId term) const { return term == xor_zero ? term : theory_.factors(term)[0]; }

  PartialRun& run_;
  Sources& sources_;
  Knowledge& knowledge_;
  ControlRules& control_;
  Theory& theory_ = run_.theory;
  Terms& terms_ = theory_.terms;
  Bindings& bindings_ = run_.bindings;
};

}  // namespace sate::backward
