// What the process asks of the system's memory before it starts work.
#pragma once

namespace sate {

// Makes the most of `ulimit`: a deep stack for deep terms, and no address space spent on thread heaps.
void prepare_memory();

}  // namespace sate
