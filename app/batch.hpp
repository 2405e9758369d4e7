// Many files: several at a time, each in a worker of its own, reported in the order given.
#pragma once

#include "command/request.hpp"

namespace sate {

// Settles the number of jobs and each one's memory. By default there is a job for each core, as far as a
// container's CPU quota allows and each job gets a useful share of the memory.
Request share_among_workers(Request request, std::optional<std::uint64_t> quota_cores = {});

// The exit code is the gravest of the files' codes, in the order 4, 2, 1, 3, 0. Throws WriteError.
Exit run_batch(const Request& request);

}  // namespace sate
