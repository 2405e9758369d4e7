// Lines that other programs leave in a file. They cause many errors, none of which names the cause.
#pragma once

#include <optional>
#include <vector>

#include "frontend/source.hpp"

namespace sate {

// The one error that stands for all of `errors`, which are in the order of the file, if a merge conflict or
// the fence of a Markdown code block explains them.
std::optional<Diagnostic> debris_behind(const std::vector<Diagnostic>& errors, const Source& source);

}  // namespace sate
