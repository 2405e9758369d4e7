#include "api/commands.hpp"
#include "api/ranges.hpp"
#include "api/sate.hpp"

namespace sate {
namespace {

Result within_limits(Result (*command)(const Source&, const Options&, Budget&), std::string name,
                     std::string content, const Options& options, const Limits& limits) {
  refuse_out_of_range(limits);
  try {
    Budget budget(limits);
    return command(Source(std::move(name), std::move(content)), options, budget);
  } catch (...) {
    return inconclusive(limit_in_flight());
  }
}

}  // namespace

Result check_source(std::string name, std::string content, const Options& options, const Limits& limits) {
  return within_limits(check, std::move(name), std::move(content), options, limits);
}

Result plan_source(std::string name, std::string content, const Options& options, const Limits& limits) {
  return within_limits(plan, std::move(name), std::move(content), options, limits);
}

}  // namespace sate
