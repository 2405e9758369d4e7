// Ground instances of rules, still over terms, and the two ways to find them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sate/logic/expansion.hpp"
#include "sate/logic/rewriting.hpp"
#include "sate/logic/sorts.hpp"
#include "sate/problem.hpp"

namespace sate::grounding {

// A problem with the tools that interpret it.
struct Context {
  Context(Problem& grounded, std::optional<unsigned> term_depth, Budget& limits);

  // Calls `visit` for each way to extend `values` to all of `variables`, which range over `declared`.
  void complete(const std::vector<TermId>& variables, const VariableSorts& declared, Substitution& values,
                const std::function<void()>& visit);
  std::vector<TermId> range(TermId variable, const VariableSorts& declared);

  Problem& problem;
  Terms& terms;
  Budget& budget;
  Sorts sorts;
  Rewriter rewriter;
  Expansion expansion;
  TermOrder order;
  bool depth_is_given;
  unsigned depth;            // of the arguments of fluents and actions
  unsigned listing_depth;    // to which a recursive sort is expanded
  bool listing_cut = false;  // a variable ranged over a sort that has deeper terms
  bool depth_cut = false;    // an instance was left out for its depth
};

struct GroundRule {
  std::uint32_t rule = 0;
  bool is_simplification = false;
  TermId action = no_term;
  unsigned depth = 0;
  std::vector<TermId> pre;
  std::vector<TermId> absent;  // may keep variables, which stand for every value
  std::vector<TermId> add;
  std::vector<TermId> del;
};

struct Instances {
  std::vector<GroundRule> rules;
  std::vector<TermId> fluents;  // all that may ever hold, the initial ones first
  std::size_t initial_count = 0;
};

// A rule, prepared for making instances.
struct Schema {
  Schema(Context& context, std::uint32_t position, bool simplifies);

  // Nothing if sorts, condition or invariants rule the instance out. `matched` are the instances of
  // `joined`, if they are at hand.
  std::optional<GroundRule> instance(Context& context, TermId action, const Substitution& values,
                                     std::span<const TermId> matched) const;

  const Rule& rule;
  std::uint32_t number;
  bool is_simplification;
  std::vector<TermId> variables;
  VariableSorts sorts;
  std::vector<TermId> joined;  // the premises whose instances can be found by matching
};

// The rules, then the simplifications.
std::vector<Schema> schemas_of(Context& context);

// The normal forms of the initial facts, and no rule yet.
Instances initial_instances(Context& context);

// The instances that can apply if nothing is ever deleted.
Instances reachable_instances(Context& context);

// Every instance that the sorts allow.
Instances all_instances(Context& context);

}  // namespace sate::grounding
