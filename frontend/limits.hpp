// What every front end refuses, so that no input overflows the stack, hangs or exhausts memory. Each limit
// is far above real use; docs/cli.md lists them.
#pragma once

#include <cstddef>
#include <string_view>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate::limits {

inline constexpr std::size_t file_bytes = std::size_t{256} << 20U;
// The depth of a term, type or formula, and of role calls. A chain such as a.b.c nests to the right.
inline constexpr std::size_t nesting = 500;
inline constexpr std::size_t role_instances = 10'000;
// The steps of a role in AnB or SPDL.
inline constexpr std::size_t role_steps = 1'000;
// In an AnB file: the roles or agent variables, the goals, and the names or the terms of a message or a role.
inline constexpr std::size_t narration_roles = 100;
inline constexpr std::size_t narration_goals = 1'000;
inline constexpr std::size_t narration_terms = 10'000;
// The terms in the xors that an AnB role holds and cannot take apart.
inline constexpr std::size_t narration_summands = 128;
// In an SPDL file: the roles, the declared names, and the characters of a name.
inline constexpr std::size_t spdl_roles = 200;
inline constexpr std::size_t spdl_names = 5'000;
inline constexpr std::size_t spdl_name_length = 250;
// The ways to take one step of an SPDL role: one for each kind of value of its variables and keys.
inline constexpr std::size_t step_alternatives = 1'000;
// The depth of SPDL's includes, and their number.
inline constexpr std::size_t include_depth = 10;
inline constexpr std::size_t includes = 1'000;
// In a ProVerif file, once its macros are expanded: the depth of a process, to which each statement of a
// sequence adds one, and the statements and terms in all.
inline constexpr std::size_t process_depth = 2'000;
inline constexpr std::size_t process_size = 1'000'000;
// The most that --runs may ask for. Each role gets that many instances.
inline constexpr std::size_t runs = 100;
// Declarations, rules or arguments of one kind in a protocol.
inline constexpr std::size_t items = 1'000'000;
// Variables, values, operators or clauses of a planning task. Never allocate by a count that a header claims.
inline constexpr std::size_t count = 50'000'000;
// Errors reported in one run.
inline constexpr std::size_t errors = 20;

// Refuses an `amount` over `limit`; `what` is a plural: "role instances", "levels of nesting".
inline void require(std::size_t amount, std::size_t limit, std::string_view what, Place place) {
  if (amount > limit) throw InputError(place, formatted("too many {}: the limit is {}", what, limit));
}

inline void require_file_size(std::size_t bytes) {
  if (bytes > file_bytes)
    throw InputError({}, formatted("the file is too large: the limit is {} MB", file_bytes >> 20U));
}

}  // namespace sate::limits
