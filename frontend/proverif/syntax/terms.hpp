// Type checking of terms and patterns.
#pragma once

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

Checked check_term(Context& context, const Node& node);
Checked check_term(Context& context, const Node& node, TypeId expected);
// The arguments of a call, or none for a name. `meaning` is null after an error.
std::vector<Checked> check_arguments(Context& context, const Node& call, const Meaning* meaning);
// An event or a row of a table, as an `apply`.
Checked check_record(Context& context, const Node& node, Meaning::Sort sort);

// Without `expected`, each variable at the top needs a type. The variables come into scope at the end.
Checked check_pattern(Context& context, const Node& node, std::optional<TypeId> expected);
Checked check_row_pattern(Context& context, const Node& call);

// In a rule or a query: brings the names of the `let`s around a node into scope, and gives what is inside.
const Node& inside_lets(Context& context, const Node& node);

}  // namespace sate::proverif::reading
