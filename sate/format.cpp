#define FMT_HEADER_ONLY
#include "sate/format.hpp"

#include <fmt/format.h>

namespace sate {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

}  // namespace sate
