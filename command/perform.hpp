// One command on one source, from the request to its outcome. Nothing here touches a file or a terminal, so
// the command line, the language server and the page in the browser all run the same code.
#pragma once

#include <functional>
#include <string_view>

#include "command/rendering.hpp"
#include "command/report.hpp"
#include "command/request.hpp"

namespace sate {

// The answer of check, plan, simulate or decode. `solver_answer` is for decode.
Survey answer_to(const Request& request, const Source& source, Budget& budget,
                 std::string_view solver_answer = {});

// Throws what the commands of api/ throw, and Reporter::failure() makes an Outcome of that. `offer` is as for
// render().
Outcome perform(const Request& request, const Source& source, const Reporter& reporter, Budget& budget,
                std::string_view solver_answer, const std::function<void(Fallback)>& offer);

}  // namespace sate
