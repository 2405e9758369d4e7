// Recognises the exceptions that stand for a limit of time or memory.
#include <new>
#include <system_error>

#include "api/commands.hpp"

namespace sate {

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
