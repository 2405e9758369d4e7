#include "sate/channels.hpp"

#include <utility>

namespace sate {
namespace {

bool applies(const Terms& terms, TermId function, TermId key) {
  return key != no_term && terms.is(key, sym::apply) && terms.arg(key, 0) == function;
}

// K, if the term is {M}inv(K); otherwise no_term.
TermId verification_key(const Terms& terms, TermId term) {
  const bool is_signed = terms.is(term, sym::crypt) && terms.op(terms.arg(term, 0)) == Op::inv;
  return is_signed ? terms.arg(terms.arg(term, 0), 0) : no_term;
}

}  // namespace

TermId ChannelKeys::owner(const Terms& terms, TermId key) const {
  return applies(terms, authentic, key) || applies(terms, confidential, key) ? terms.arg(key, 1) : no_term;
}

bool ChannelKeys::is_hidden(const Terms& terms, TermId term) const {
  if (terms.op(term) == Op::inv) term = terms.arg(term, 0);
  return term == authentic || term == confidential || owner(terms, term) != no_term;
}

// A pseudonym may be any key of the intruder's. It is then known by the channel key at the other end.
std::optional<Transmission> ChannelKeys::transmission(const Terms& terms, TermId term) const {
  if (authentic == no_term) return std::nullopt;
  const TermId announced = terms.op(term) == Op::pair ? terms.arg(term, 0) : no_term;
  Transmission found{.payload = announced == no_term ? term : terms.arg(term, 1)};
  if (terms.is(found.payload, sym::crypt) && verification_key(terms, found.payload) == no_term) {
    found.recipient_key = terms.arg(found.payload, 0);
    found.payload = terms.arg(found.payload, 1);
  }
  const bool names_recipient = applies(terms, confidential, found.recipient_key);
  const TermId signer = verification_key(terms, found.payload);
  const bool names_sender = applies(terms, authentic, signer);
  if (names_sender || applies(terms, pseudonym, signer) ||
      (names_recipient && signer != no_term && signer == announced)) {
    found.sender_key = signer;
    found.signature = std::exchange(found.payload, terms.arg(found.payload, 1));
  }
  if (announced != no_term && announced != found.sender_key) return std::nullopt;
  if (found.recipient_key == no_term)
    return found.sender_key == no_term ? std::nullopt : std::optional(found);
  const bool is_channel = names_recipient || names_sender || applies(terms, pseudonym, found.recipient_key);
  return is_channel ? std::optional(found) : std::nullopt;
}

}  // namespace sate
