#pragma once

namespace sate {

// "0.2.0", or "0.2.0 (commit 0123456789ab)" if it was built in a git checkout. cmake/Embed.cmake defines it.
extern const char* const version;

}  // namespace sate
