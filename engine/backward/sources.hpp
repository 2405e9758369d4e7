// The parts that the intruder can take out of messages by splitting pairs and applying destructors.
//
// With the rule adec(aenc(m, pk(k)), k) -> m, the message aenc(a.N, P) has three parts: itself, and a and N
// inside it. For the last two, P must be pk(K), and the intruder needs K.
#pragma once

#include <unordered_map>

#include "engine/backward/bindings.hpp"
#include "symbolic/public_terms.hpp"
#include "symbolic/unrolling/scenario.hpp"

namespace sate::backward {

// How the search treats xor. If sums are transparent, the intruder gets every factor that a sent sum is
// written with, and knows a sum just if its factors are known. So a + b gives away both a and b. That
// is more than the real intruder can do, so what is impossible then is impossible. If sums are masking, the
// intruder needs b to get a, and what is found is a run.
enum class Sums : std::uint8_t { masking, transparent };

// A part is no pair, nor any other transparent term. If it is open, such as a general variable, its value may
// have further parts.
struct Part {
  TermId term = no_term;
  TermList ciphertexts;               // the terms that are opened on the way to it, from the outside in
  TermList keys;                      // for each of those, the list of what its opening needs
  std::vector<Comparison> narrowing;  // of all those openings
  bool is_in_sum = false;
  bool may_hold_more = false;  // it is open or a sum

  friend bool operator==(const Part&, const Part&) = default;
};

struct Source {
  EventId sender = nothing;                // `nothing` if the intruder has the message from the start
  const SchemaInstance* schema = nullptr;  // if the message is any instance of this
  const Part* part = nullptr;
  bool is_passed_on = false;  // the part is a variable that the sender has received as a part of a message
};

class Sources {
 public:
  // What an agent has received in the clear (`in_clear`) is no source, since the intruder had it before.
  Sources(const Scenario& scenario, Theory& theory, const IdSet<TermId>& in_clear, Sums sums);

  const std::vector<Source>& all() const { return sources_; }
  // The parts and factors that are written inside a ciphertext or a sum, other than open ones.
  const TermList& hidden() const { return hidden_; }
  // Whether it is written as a part or a factor of some message.
  bool is_sent(TermId constant) const { return sent_.contains(constant); }
  // The reference stays valid.
  const std::vector<Part>& parts_of(TermId message);
  bool is_public(TermId term) { return public_.contains(term); }

 private:
  IdSet<TermId> received_as_parts(const Scenario& scenario);
  void note_sent(const Part& part, bool is_in_sum);
  void collect(Part part, std::vector<Part>& found);

  Theory& theory_;
  Terms& terms_;
  Sums sums_;
  symbolic::PublicTerms public_;
  IdSet<TermId> sent_;
  TermList hidden_;
  std::vector<Source> sources_;
  std::unordered_map<TermId, std::vector<Part>> parts_;
};

}  // namespace sate::backward
