// Turns a search's answer into its report and its pages. With hundreds of attacks that takes seconds, so a
// limit may be reached halfway, and what the search has settled must not be lost then.
#pragma once

#include <functional>

#include "command/report.hpp"
#include "command/request.hpp"

namespace sate {

// Quickly gives the best Outcome that is to be had after a limit. Any thread may call it.
using Fallback = std::function<Outcome(const LimitReached&)>;

// Before each slow part, passes `offer` a Fallback that has the verdict of every goal, and of the attacks at
// least the first. It stays valid as long as `request`, `source` and `reporter` do.
Outcome render(const Request& request, const Source& source, const Reporter& reporter, Survey survey,
               double seconds, const std::function<void(Fallback)>& offer);

}  // namespace sate
