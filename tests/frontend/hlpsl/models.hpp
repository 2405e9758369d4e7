// Small HLPSL models made around the part that a test is about, and ways to look at what was read.
#pragma once

#include <string>
#include <vector>

#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {

// One role `r` with one transition, whose conditions are on line 5 and whose actions are on line 6. Its
// parameters are A, B, K, P, H, Snd and Rcv, and its locals State, N, M and those of `locals`.
struct Sketch {
  std::string conditions = "Rcv(start)";
  std::string actions = "Snd(A)";
  std::string locals;  // ", X: text"
  std::string init;    // " /\\ X := t"
  std::string more;    // further transitions, on line 7
  std::string composition = "r(a, b, k, p, h, S, R)";
  std::string goals = "secrecy_of s";
  std::string roles;  // further roles, on line 8

  std::string text() const;
};

Protocol hlpsl(const std::string& text, const Options& options = {});
Protocol avispa_if(const std::string& text);
std::string as_if(const Protocol& protocol);
Verdict verdict_of(const Protocol& protocol, const Options& options = {});
// The paths of protocols/*.hlpsl.
std::vector<std::string> shipped_models();

// The terms in prefix notation, with a space between them.
std::string shown(const Protocol& protocol, const std::vector<TermId>& terms);
// "line:column: message [hint]" for each error, one a line; empty if there is none.
std::string errors_in(const std::string& hlpsl_text);
std::string errors_in_if(const std::string& if_text);
// The same for the warnings with this code.
std::string warnings_in(const Protocol& protocol, const std::string& code);

}  // namespace sate::testing
