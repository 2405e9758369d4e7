// Editors save in many ways: in place, by renaming a new file over the old one, or by moving the old one away
// first. Asking for the file by its name a few times a second sees them all, on every file system, and
// through links.
//
// Each check is a process of its own, so a save ends the one that is under way, and no check can end the
// watch.
#include "app/watch.hpp"

#include <poll.h>
#include <sys/stat.h>

#include <array>
#include <ctime>
#include <map>
#include <memory>

#include "app/pages/pages.hpp"
#include "app/process/files.hpp"
#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"
#include "app/process/worker_process.hpp"
#include "app/report.hpp"
#include "app/run.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// What changes when a file is saved. It is all zeros while there is no such file.
using FileState = std::array<std::int64_t, 6>;

FileState state_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino),
          status.st_size,
          status.st_mtim.tv_sec,
          status.st_mtim.tv_nsec,
          status.st_ctim.tv_sec,
          status.st_ctim.tv_nsec};
}

std::string time_of_day() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return formatted("{:02}:{:02}:{:02}", local.tm_hour, local.tm_min, local.tm_sec);
}

class Watch {
 public:
  explicit Watch(Request request) : request_(std::move(request)) {}

  Exit run() {
    start();
    while (!interrupt_flag() && has_reader_) {
      wait_a_moment();
      if (is_saved() || screen() != screen_) start();
    }
    worker_.reset();
    if (!page_.empty()) write_file({request_.report_file, page_});
    return exit_;
  }

 private:
  const std::string& model() const { return request_.files.front(); }

  std::pair<std::optional<std::size_t>, std::size_t> screen() const {
    return {rows_of_screen(), columns_in_output(request_)};
  }

  void start() {
    constexpr std::size_t lines_for_status = 3;
    constexpr std::size_t least_height = 20;
    worker_.reset();
    if (const std::optional<std::size_t> rows = rows_of_screen())
      request_.height = std::max(*rows, least_height + lines_for_status) - lines_for_status;
    screen_ = screen();
    checked_[model()];
    for (auto& [path, state] : checked_) state = state_of(path);
    seen_ = checked_;
    began_ = clock_.elapsed_seconds();
    worker_ = std::make_unique<WorkerProcess>(
        [this](const WorkerProcess::Send& send) { run_file(request_, model(), send); });
  }

  // A file that is being written is left alone until it has stayed the same for a moment. One that is missing
  // gets longer, since an editor may be about to put it back.
  bool is_saved() {
    constexpr unsigned moments_for_a_missing_file = 20;
    std::map<std::string, FileState> now = checked_;
    for (auto& [path, state] : now) state = state_of(path);
    quiet_moments_ = now == std::exchange(seen_, now) ? quiet_moments_ + 1 : 0;
    return now != checked_ &&
           quiet_moments_ > (now.at(model()) == FileState{} ? moments_for_a_missing_file : 0);
  }

  void wait_a_moment() {
    constexpr int milliseconds = 40;
    pollfd pipe{worker_ ? worker_->descriptor() : -1, POLLIN};
    const bool has_news = poll(&pipe, 1, milliseconds) > 0;
    if (worker_ && has_news && worker_->receive() && !interrupt_flag()) finish();
  }

  void finish() {
    const double seconds = clock_.elapsed_seconds() - began_;
    Outcome outcome;
    try {
      outcome = worker_->finish();
    } catch (...) {
      outcome = Reporter(request_, model()).failure(seconds);
    }
    worker_.reset();
    exit_ = outcome.exit;
    for (const std::string& path : outcome.included) checked_.try_emplace(path, state_of(path));
    write_files(outcome);
    show(outcome);
  }

  // The page tells of an error too, so that it never shows the verdict of an older text.
  void write_files(const Outcome& outcome) {
    page_.clear();
    for (const OutputFile& file : outcome.files)
      if (file.path == request_.report_file)
        page_ = file.content;
      else
        write_file(file);
    if (request_.report_file.empty()) return;
    if (page_.empty()) page_ = notice_html(model(), outcome.verdict, outcome.note);
    write_file({request_.report_file, following(page_)});
  }

  void show(const Outcome& outcome) {
    const bool is_redrawn = rows_of_screen().has_value();
    if (is_redrawn) print_output("\x1b[H\x1b[2J");
    has_reader_ = print_output(outcome.output);
    print_errors(outcome.errors);
    Lines status(colour_in_errors(), columns_in_errors());
    status.add({});
    status.add({{formatted("{} {}. Waiting for the next save; Ctrl-C ends.", time_of_day(), outcome.verdict),
                 Ink::faint}});
    print_errors(status.take());
  }

  Request request_;
  Budget clock_;
  std::map<std::string, FileState> checked_;  // the model and what it includes, as of the last check
  std::map<std::string, FileState> seen_;     // as of the last look
  unsigned quiet_moments_ = 0;
  std::pair<std::optional<std::size_t>, std::size_t> screen_;  // its rows and columns, as of the last check
  std::unique_ptr<WorkerProcess> worker_;
  double began_ = 0;
  std::string page_;
  bool has_reader_ = true;
  Exit exit_ = Exit::inconclusive;
};

}  // namespace

Exit run_watch(Request request) { return Watch(std::move(request)).run(); }

}  // namespace sate
