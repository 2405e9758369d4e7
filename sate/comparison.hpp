// What `sate compare` measures: one row for each encoding and solver.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sate/result.hpp"

namespace sate {

struct FamilySize {
  std::string family;  // "initial", "precondition", "effect", "frame", "exclusion", "invariant", ...
  std::uint64_t clauses = 0;
};

// The formula of one horizon, and the time from the start until it was decided.
struct HorizonPoint {
  unsigned horizon = 0;
  std::uint64_t variables = 0;
  std::uint64_t clauses = 0;
  double seconds = 0;
};

struct ComparisonRow {
  std::string encoding;                     // a name of --encoding, or "dimspec"
  std::string solver;                       // the name of a linked solver, or "command"
  Verdict verdict = Verdict::inconclusive;  // plan or no_plan, which for a protocol are attack and no_attack
  std::string note;                         // why it is inconclusive
  std::optional<unsigned> horizon;          // the last that was built; the sizes are of its formula
  std::uint64_t variables = 0;
  std::uint64_t clauses = 0;
  std::vector<FamilySize> families;
  double encoding_seconds = 0;
  double solving_seconds = 0;
  std::vector<HorizonPoint> points;
};

}  // namespace sate
