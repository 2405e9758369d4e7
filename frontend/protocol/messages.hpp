// What the readers of protocols agree on about terms, and HLPSL and IF about their types.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "sate/protocol.hpp"

namespace sate::protocol {

// The type of that name, or no_term.
TermId simple_type(std::string_view name);
std::vector<std::string_view> simple_type_names();
// The type of every set. AVISPA's back ends do not look at the type of a set's elements.
TermId set_type(Terms& terms);
inline bool is_set_type(const Terms& terms, TermId type) { return terms.head(type) == sym::set; }
inline bool is_enumeration(const Terms& terms, TermId type) { return terms.head(type) == sym::enumeration; }
// The operator that {M}_K stands for when K has this type.
inline Symbol cipher_for(const Terms& terms, TermId key_type) {
  return key_type == type::public_key || terms.op(key_type) == Op::inv ? sym::crypt : sym::scrypt;
}

// Whether `term` can have `type`, for some values of its variables. When in doubt, it can.
bool can_have_type(const Terms& terms, TermId term, TermId type);

// op(op(a,b),c) for xor and exp; one operand stands for itself.
TermId fold_left(Terms& terms, Symbol operation, std::span<const TermId> operands);
// exp with one argument, which AVISPA takes for a hash. The intruder needs the function, so it joins `known`.
TermId exp_as_hash(Terms& terms, TermId argument, std::vector<TermId>& known);
// pair(a,pair(b,c)).
TermId concatenate(Terms& terms, std::span<const TermId> parts);

// A new value for a variable: a fresh variable, or for a compound type a term of them. Appends to `fresh`.
TermId fresh_value(Terms& terms, const std::string& name, TermId type, std::vector<TermId>& fresh);

// As in CL-AtSe, a set in the intruder's knowledge gives the intruder the elements that the set starts with.
void reveal_known_sets(Protocol& protocol);

// Refuses a term that is too deep, or too large when written out: X' := Y'.Y' doubles it.
class SizeLimit {
 public:
  SizeLimit(const Terms& terms, DiagnosticLog& log) : terms_(terms), log_(log) {}
  TermId operator()(TermId term, std::string_view where);

 private:
  const Terms& terms_;
  DiagnosticLog& log_;
  std::vector<std::uint32_t> sizes_;  // by term
};

}  // namespace sate::protocol
