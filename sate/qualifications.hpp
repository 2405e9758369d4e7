// What keeps an answer from being about all that the user may have meant. Readers and engines record these as
// data, and engine/result.hpp alone turns them into verdicts and words.
#pragma once

#include <cstdint>
#include <string>

#include "sate/diagnostic.hpp"

namespace sate {

// Behaviour that the source has, and that a reader or a search has lost. An attack may need it, so no goal
// that it touches is called proved, and no answer about such a goal is called exhaustive.
struct Omission {
  std::string what;  // a sentence: "attacks in which the intruder gets b from exp(b,x) are not searched"
  Place place;
  std::string goal;  // the name of the only goal that it can touch; empty if it may touch any
};

// Something that narrows the question. The answer to that question still holds, and names it.
struct Restriction {
  enum class Kind : std::uint8_t {
    // There are only copies of certain sessions. The words name them: "the scenario's sessions".
    sessions,
    // For these two, the words can follow "if": "i is the only dishonest agent", "B != i".
    usual,       // the field takes it for granted, and nothing in the model suggests that it matters
    particular,  // a reader of the headline must not miss it
  };

  Kind kind = Kind::particular;
  std::string words;
};

}  // namespace sate
