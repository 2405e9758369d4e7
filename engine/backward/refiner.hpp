// Puts the families of rules together, and hands each flaw to the family that can examine it.
// docs/backward.md follows them through one protocol, and gives the argument that no run is lost.
#pragma once

#include "engine/backward/composition.hpp"
#include "engine/backward/equations.hpp"
#include "engine/backward/tests.hpp"

namespace sate::backward {

struct Refiner {
  Refiner(PartialRun& run, Sources& sources, bool intruder_keys, const Budget& budget)
      : facts(run.scenario, run.theory.terms, [](EventId) { return true; }),
        control(run, facts),
        knowledge(run, sources),
        lists(run, sources, knowledge),
        equations(run, lists),
        extraction(run, sources, knowledge, control),
        composition(run, sources, knowledge, extraction, intruder_keys),
        tests(run, control, facts, budget) {}

  // Fills in the repairs of an open flaw. The run's grounds then tell why there are no others.
  Status examine(const Flaw& flaw, Repairs& repairs) {
    control.has_used_symmetry = false;
    const auto ask_all = [&](const auto& kind) {
      return ask(kind, repairs, control, lists, equations, extraction, composition, tests);
    };
    const Status status = std::visit(ask_all, flaw);
    if (control.has_used_symmetry) repairs.takes_a_choice = true;
    return status;
  }

  static Status ask(const auto& flaw, Repairs& repairs, auto& family, auto&... others) {
    if constexpr (requires { family.examine(flaw, repairs); })
      return family.examine(flaw, repairs);
    else
      return ask(flaw, repairs, others...);
  }

  FactIndex facts;
  ControlRules control;
  Knowledge knowledge;
  ListRules lists;
  EquationRules equations;
  ExtractionRules extraction;
  CompositionRules composition;
  TestRules tests;
};

}  // namespace sate::backward
