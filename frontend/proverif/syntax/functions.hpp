// The declarations of names, constructors and destructors, and equations.
#pragma once

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

// `free`, `channel` and `const`.
void declare_names(Context& context, const Node& declaration);
// `fun`, with or without rules.
void declare_function(Context& context, const Node& declaration);
// `reduc`, whose first rule gives the name and the types.
void declare_reductions(Context& context, const Node& declaration);
void declare_equations(Context& context, const Node& declaration);

std::vector<TypeId> types_named(Context& context, const Node& list);
// Reports each option that is not among `allowed`, which has blanks between its words.
void check_options(Context& context, const Node& options, std::string_view allowed);
bool has_option(const Node& options, std::string_view option);

}  // namespace sate::proverif::reading
