// Small results for the tests of pages.
#pragma once

#include <string>
#include <vector>

#include "engine/steps/compare.hpp"
#include "frontend/source.hpp"
#include "sate/result.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {

// A step in which a sends each of the messages.
inline Trace sending(const std::vector<std::string>& messages) {
  Step step{.action = "alice.1", .agent = "a", .role = "alice"};
  for (const std::string& message : messages) step.arrows.push_back({"a", "i", message});
  return {{}, {step}};
}

// `text` stands in every field that can hold a user's words.
inline Result result_full_of(const std::string& text) {
  const Place place{1, 3, 4};
  const std::string term = "h(" + text + ")";
  const Step step{.action = text,
                  .agent = text,
                  .role = text,
                  .place = place,
                  .arrows = {{"i(" + text + ")", text, term + ", " + term, text, {text + ": " + text}},
                             {text, "i", text}},
                  .events = {text},
                  .learnt = {text}};
  const Trace trace{{text}, {step, {.action = text, .is_goal = true, .events = {text, text}}}};
  return {.verdict = Verdict::attack,
          .caveats = {text},
          .bounds = {{text, 1}},
          .assumptions = {text},
          .goals = {{text, Verdict::attack, place, true, trace}, {text, Verdict::no_attack, place, false}},
          .trace = trace,
          .honest_run = Trace{{}, {step}},
          .dead_transitions = {{text, text, place, true, text, text, text, text}},
          .warnings = {{place, text, text, text}}};
}

inline ComparisonRow row_of(const std::string& encoding, const std::string& solver,
                            const std::vector<HorizonPoint>& points) {
  return {.encoding = encoding, .solver = solver, .note = encoding, .points = points};
}

}  // namespace sate::testing
