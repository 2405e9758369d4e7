// How a run that a limit ended is told.
#include <new>
#include <system_error>

#include "api/commands.hpp"

namespace sate {

Result inconclusive(const LimitReached& limit) { return {.stop = limit.why(), .caveats = {limit.what()}}; }

LimitReached limit_in_flight() {
  try {
    throw;
  } catch (const LimitReached& limit) {
    return limit;
  } catch (const std::bad_alloc&) {
    return {Stop::memory, "the system has no more memory to give"};
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::resource_unavailable_try_again) throw;
    return {Stop::memory, "the system has no room for another thread"};
  }
}

}  // namespace sate
