// The program: from the command line to an exit code.
#include <sys/resource.h>

#include <algorithm>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "app/batch.hpp"
#include "app/lsp.hpp"
#include "app/process/files.hpp"
#include "app/process/outputs.hpp"
#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"
#include "app/run.hpp"
#include "app/watch.hpp"
#include "command/line/help.hpp"
#include "command/line/parse.hpp"
#include "command/report.hpp"
#include "report/expectation.hpp"

namespace sate {
namespace {

// Makes the most of `ulimit`: a deep stack for deep terms, and no address space spent on thread heaps.
void prepare_memory() {
  constexpr rlim_t deep_stack = rlim_t{64} << 20U;
  if (rlimit stack{}; getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur < deep_stack) {
    stack.rlim_cur = std::min(deep_stack, stack.rlim_max);
    setrlimit(RLIMIT_STACK, &stack);
  }
#ifdef __GLIBC__
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
#endif
}

// A failure to write is an error of its own, whatever the verdict was.
template <class Writing>
Exit unless_writing_fails(const Writing& writing) {
  try {
    return writing();
  } catch (const WriteError& error) {
    print_fault(error.what());
    return interrupt_flag() ? Exit::inconclusive : Exit::bad_input;
  }
}

FileKind kind_of(const std::string& path) {
  if (is_stream(path)) return FileKind::stream;
  return version_of(path).empty() ? FileKind::missing : FileKind::regular;
}

// False after an error, which it has reported.
bool read_expectation(Request& request) {
  Reporter reporter(request, request.expect_file);
  try {
    const Source source(reporter.name(), read_file(request.expect_file, Budget(request.limits)));
    request.expectation = std::make_shared<Expectation>(source);
    return true;
  } catch (const InputError& error) {
    print_errors(reporter.diagnostics(error.errors(), Severity::error));
  } catch (const LimitReached& limit) {
    print_errors(reporter.diagnostics({{{}, limit.what()}}, Severity::error));
  }
  return false;
}

Exit serve(Request& request) {
  if (request.command == Command::lsp) return run_language_server();
  request.limits.interrupt = &interrupt_flag();
  fit_to_screens(request);
  vet_outputs(request);
  if (!request.expect_file.empty() && !read_expectation(request)) return Exit::bad_input;
  if (request.watch) return run_watch(request);
  if (request.files.size() > 1) return run_batch(request);
  const auto protect = [&](const IncludedFile& file) { protect_included(request, file.path); };
  const auto write = [&](Outcome outcome) {
    return unless_writing_fails([&] {
      const Exit code = outcome.exit;
      deliver(request, std::move(outcome));
      return code;
    });
  };
  return run_file(request, request.files.front(), {.announce = protect, .deliver = write});
}

Exit answer(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    print_errors(general_help());
    return Exit::bad_input;
  }
  std::variant<Request, std::string> parsed = parse_command_line(std::move(arguments), kind_of);
  if (auto* request = std::get_if<Request>(&parsed)) return serve(*request);
  print_output(std::get<std::string>(parsed));
  return Exit::success;
}

Exit answer_or_fail(int argc, char** argv) {
  try {
    return unless_writing_fails([&] { return answer({argv + 1, argv + argc}); });
  } catch (const UsageError& error) {
    print_fault(error.what(), "see 'sate --help' and 'sate COMMAND --help'");
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    print_errors("sate: inconclusive: out of memory\n");
    return Exit::inconclusive;
  } catch (const std::exception& error) {
    print_fault(std::string("internal error: ") + error.what());
    return Exit::internal_error;
  }
}

}  // namespace
}  // namespace sate

int main(int argc, char** argv) {
  sate::catch_signals();
  sate::prepare_memory();
  const sate::Exit code = sate::answer_or_fail(argc, argv);
  sate::die_of_caught_signal();
  return static_cast<int>(code);
}
