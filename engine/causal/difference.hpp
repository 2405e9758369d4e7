// How unlike two messages are, and where they first differ.
#pragma once

#include "symbolic/unification/theory.hpp"

namespace sate::causal {

struct Difference {
  TermId awaited = no_term;  // the smallest parts that cannot be equal; no_term if there are none
  TermId sent = no_term;
  int likeness = 0;  // symbols that agree, less those that do not
};

Difference difference(const Theory& theory, TermId awaited, TermId sent);

}  // namespace sate::causal
