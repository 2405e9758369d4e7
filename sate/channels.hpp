// AnB's channels are signatures and encryptions with keys that the user never sees. This finds the channel in
// such a term again, so that a report can show it as the user writes it.
#pragma once

#include <optional>
#include <string_view>

#include "sate/term.hpp"

namespace sate {

// A message on a channel. An end without a star has no key.
struct Transmission {
  TermId sender_key = no_term;
  TermId recipient_key = no_term;
  TermId payload = no_term;
  TermId signature = no_term;  // the payload as the sender has signed it

  std::string_view arrow() const {
    return sender_key == no_term ? "->*" : recipient_key == no_term ? "*->" : "*->*";
  }
};

// The public functions from an agent to its three channel keys; no_term in a language without channels.
struct ChannelKeys {
  TermId authentic = no_term;
  TermId confidential = no_term;
  TermId pseudonym = no_term;

  // The agent whose authentic or confidential key this is. no_term for a pseudonym, or any other term.
  TermId owner(const Terms& terms, TermId key) const;
  // Whether it is such a key, its inverse, or the function that makes it.
  bool is_hidden(const Terms& terms, TermId term) const;
  std::optional<Transmission> transmission(const Terms& terms, TermId term) const;
};

}  // namespace sate
