// The installed interface: a command of api/ on the least host that its options and limits need.
#include "api/commands.hpp"
#include "api/ranges.hpp"
#include "api/sate.hpp"
#include "host/memory.hpp"
#include "host/system.hpp"

namespace sate {
namespace {

bool needs_system(const Options& options, const Limits& limits) {
  return limits.seconds > 0 || limits.megabytes > 0 || limits.interrupt != nullptr || options.jobs > 1 ||
         !options.solver_command.empty() || !options.certificate.empty();
}

Result within_limits(Result (*command)(const Source&, const Options&, Budget&), std::string name,
                     std::string content, const Options& options, const Limits& limits) {
  refuse_out_of_range(limits);
  try {
    const QuietHost quiet_host;
    Budget budget(limits, needs_system(options, limits) ? static_cast<const Host&>(system_host) : quiet_host);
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
