// How much work each stage of the schedule (check.hpp) may do. Work is counted and not timed, so a check
// gives the same answer on every machine.
//
// A search that runs out of effort answers "unknown" and never "impossible". So these numbers decide how soon
// an answer comes and whether a question stays open, but they cannot make an answer wrong.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sate/budget.hpp"

namespace sate::efforts {

// The searches count in units of causal::Effort: about the work of finding and examining one model of a small
// formula. Two other kinds of work are converted at these rates.
inline constexpr std::uint64_t backward_steps_per_unit = 20'000;  // visits to a term
inline constexpr std::size_t comparisons_per_unit = 500;          // in the analysis before a formula

// 1. The honest run, for each question about it.
inline constexpr std::uint64_t honest_run = 1'000;

// 2. The glance, for each goal.
inline constexpr std::uint64_t glance_in_turn = 15;  // for the formula, and then for the backward search
inline constexpr std::uint64_t glance_alone = 50;    // for the backward search, where no formula is built

// 3. The prover, for each saturation and each query. It counts visits to a subterm.
inline constexpr std::uint64_t proof = 600'000;
// Its second try, at a goal of a handshake that the search has left unbroken.
inline constexpr std::uint64_t patient_proof = 4 * proof;
// The two tries at a file of processes. The second is for the goals that a short search has left unbroken.
inline constexpr std::uint64_t proof_of_processes = 1'500'000;
inline constexpr std::uint64_t patient_proof_of_processes = 15'000'000;

// 4. The search, for each goal. It goes in rounds, and the whole scenario gets as many as it takes.
inline constexpr std::uint64_t first_round = 100;
inline constexpr std::uint64_t growth = 4;               // from one round to the next
inline constexpr std::uint64_t in_a_part = 400;          // the last round in a smaller scope
inline constexpr std::uint64_t after_an_attack = 6'400;  // the last round, once another goal is broken
inline constexpr std::uint64_t simplifying = 100;        // for each try at a plainer attack
inline constexpr std::uint64_t past_a_rejection = 400;  // for another attack, if the source rejects the first
// A file of processes gets so many further copies of each, in turn. The open goals share this effort there.
inline constexpr std::array further_copies{1U, 2U, 4U};
inline constexpr std::uint64_t with_further_copies = 3'200;
// The backward search settles most of these files at once, and has this much before any formula is built.
// Where it does not, the formula often does, and most of the comparisons before it end at the first symbol.
inline constexpr std::uint64_t before_a_formula_of_processes = 400;
inline constexpr std::size_t comparisons_per_unit_of_processes = 4'000;
inline constexpr std::uint64_t before_a_formula_of_copies = 6'400;  // that of a larger scenario is far dearer
// For the backward search to remove the caveats of the formula's answers.
inline constexpr std::uint64_t typed_caveats = 50;
inline constexpr std::uint64_t untyped_caveats = 1'600;
// The formula in which untyped variables overlap: how often they may, the number of equations beyond which
// one more overlap is not tried, and the comparisons after which it is given up.
inline constexpr unsigned overlaps = 3;
inline constexpr std::size_t overlap_equations = 300;
inline constexpr std::size_t overlap_comparisons = 600'000;

// 5. The diagnosis, for each transition or goal that is not yet known to happen.
inline constexpr std::uint64_t diagnosis_first_try = 300;
inline constexpr std::uint64_t diagnosis_backward = 1'600;  // the last round of the backward search
inline constexpr std::uint64_t diagnosis_in_the_whole = 3'200;
inline constexpr unsigned searches_before_a_proof = 8;  // after so many in vain, one proof may spare the rest
inline constexpr std::uint64_t repeated_request = 1'000;
inline constexpr std::uint64_t loop_bound = 400;  // when in doubt, the bound counts as reached

// 6. --prove.
inline constexpr unsigned rounds = 8;
inline constexpr unsigned rounds_with_proofs = 4;  // the first has `proof`, and each next `growth` times more
inline constexpr std::uint64_t larger_scenario = 500;  // times the number of the round
inline constexpr Polls second_opinion{2'000'000};      // for all goals together

}  // namespace sate::efforts
