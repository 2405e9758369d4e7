#include "app/run.hpp"

#include <mutex>

#include "api/commands.hpp"
#include "app/process/files.hpp"
#include "app/process/supervisor.hpp"
#include "command/perform.hpp"
#include "frontend/proverif/syntax/library.hpp"
#include "frontend/spdl/includes.hpp"
#include "frontend/text.hpp"
#include "host/system.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

std::string read_answer(const std::string& path, const Budget& budget) {
  try {
    return plain_text(read_file(path, budget));
  } catch (const InputError& error) {
    throw InputError({}, formatted("the solver's answer {}: {}", path, error.what()));
  }
}

// Announces each file, also one that cannot be read.
IncludeReader announcing_reader(const std::string& path, const Budget& budget, const Listener& listener) {
  const IncludeReader reader = include_reader_for(path, budget);
  if (!reader) return {};
  return [reader, &listener, folder = folder_of(path)](const std::string& name) {
    const std::string included = folder / name;
    listener.announce({included, version_of(included)});
    return reader(name);
  };
}

// The user has named the libraries, so they may lie anywhere, and their paths start at the current folder.
// They are announced at once, since reading the model may end at an error before it comes to them.
IncludeReader with_libraries(IncludeReader reader, const Options& options, const Budget& budget,
                             const Listener& listener) {
  const std::vector<std::string> files = mapped(options.libraries, proverif::library_file);
  if (files.empty()) return reader;
  for (const std::string& file : files) listener.announce({file, version_of(file)});
  return [reader = std::move(reader), files, &budget](const std::string& name) {
    if (contains(files, name)) return read_file(name, budget);
    if (!reader) throw InputError({}, "the model has no folder");
    return reader(name);
  };
}

// A study goes on after a row has run out of memory, so the supervisor must not end it there.
Limits supervised_limits(const Request& request) {
  Limits limits = request.limits;
  if (request.command == Command::compare)
    limits.megabytes = 2 * (limits.megabytes != 0 ? limits.megabytes : system_host.default_megabytes());
  return limits;
}

class Run {
 public:
  Run(const Request& request, const std::string& path, const Listener& listener)
      : request_(request), path_(path), listener_(listener), reporter_(request, path) {}

  Outcome outcome() {
    try {
      return supervised();
    } catch (const WriteError&) {
      throw;
    } catch (...) {
      try {  // memory can run out during the rendering too
        return after_limit(limit_in_flight());
      } catch (...) {
        return reporter_.failure(seconds());
      }
    }
  }

 private:
  double seconds() const { return budget_ ? budget_->elapsed_seconds() : 0; }

  Outcome supervised() {
    Budget& budget = budget_.emplace(supervised_limits(request_), system_host);
    const Supervisor supervisor(budget, request_.files.size() == 1, [this](const LimitReached& limit) {
      return static_cast<int>(listener_.deliver(after_limit(limit)));
    });
    IncludeReader reader =
        with_libraries(announcing_reader(path_, budget, listener_), request_.options, budget, listener_);
    const Source& source = source_.emplace(reporter_.name(), read_file(path_, budget), std::move(reader));
    reporter_.quote_from(source);
    if (!request_.outputs().empty())
      spdl::ask_for_includes(source, budget);  // no output may replace one, not even the report of an error
    const std::string answer =
        request_.command == Command::decode ? read_answer(request_.answer_file, budget) : "";
    return perform(request_, source, reporter_, budget, answer, [this](Fallback fallback) {
      const std::scoped_lock lock(mutex_);
      fallback_ = std::move(fallback);
    });
  }

  Outcome after_limit(const LimitReached& limit) {
    const std::scoped_lock lock(mutex_);
    return fallback_ ? fallback_(limit) : Reporter(request_, path_).limit(limit, seconds());
  }

  const Request& request_;
  const std::string& path_;
  const Listener& listener_;
  Reporter reporter_;
  std::optional<Budget> budget_;
  std::optional<Source> source_;
  std::mutex mutex_;   // the supervisor's thread reads the fallback
  Fallback fallback_;  // empty until the search has ended
};

}  // namespace

Exit run_file(const Request& request, const std::string& path, const Listener& listener) {
  Outcome outcome = Run(request, path, listener).outcome();
  return listener.deliver(std::move(outcome));
}

}  // namespace sate
