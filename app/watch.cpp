// Editors save in many ways: in place, by renaming a new file over the old one, or by moving the old one away
// first. Asking for the file by its name a few times a second sees them all, on every file system, and
// through links.
//
// Each check is a process of its own, so a save ends the one that is under way, and no check can end the
// watch.
#include "app/watch.hpp"

#include <poll.h>

#include <algorithm>
#include <ctime>
#include <map>
#include <memory>

#include "app/process/files.hpp"
#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"
#include "app/process/worker_process.hpp"
#include "app/run.hpp"
#include "command/report.hpp"
#include "report/pages/pages.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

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
    if (!page_.empty()) write({request_.report_file, page_});
    return exit_;
  }

 private:
  const std::string& model() const { return request_.files.front(); }

  std::pair<std::optional<std::size_t>, std::size_t> screen() {
    fit_to_screens(request_);
    return {rows_of_screen(), request_.output_screen.columns};
  }

  void start() {
    constexpr std::size_t lines_for_status = 3;
    constexpr std::size_t least_height = 20;
    worker_.reset();
    if (const std::optional<std::size_t> rows = rows_of_screen())
      request_.height = std::max(*rows, least_height + lines_for_status) - lines_for_status;
    screen_ = screen();
    checked_[model()];
    for (auto& [path, version] : checked_) version = version_of(path);
    seen_ = checked_;
    worker_ = std::make_unique<WorkerProcess>(
        [this](const Listener& parent) { run_file(request_, model(), parent); });
  }

  // A file that is being written is left alone until it has stayed the same for a moment. One that is missing
  // gets longer, since an editor may be about to put it back.
  bool is_saved() {
    constexpr unsigned moments_for_a_missing_file = 20;
    std::map<std::string, std::string> now = checked_;
    for (auto& [path, version] : now) version = version_of(path);
    quiet_moments_ = now == std::exchange(seen_, now) ? quiet_moments_ + 1 : 0;
    return now != checked_ && quiet_moments_ > (now.at(model()).empty() ? moments_for_a_missing_file : 0);
  }

  void wait_a_moment() {
    constexpr int milliseconds = 40;
    pollfd pipe{worker_ ? worker_->descriptor() : -1, POLLIN};
    const bool has_news = poll(&pipe, 1, milliseconds) > 0;
    if (!worker_ || !has_news) return;
    const bool is_done = worker_->receive();
    // A newly included file counts with the version that was read, since it may have been saved since then.
    for (const IncludedFile& file : worker_->take_included()) checked_.try_emplace(file.path, file.version);
    if (is_done && !interrupt_flag()) finish();
  }

  void finish() {
    const Outcome outcome = worker_->finish(Reporter(request_, model()));
    worker_.reset();
    exit_ = outcome.exit;
    const std::vector<std::string> faults = write_files(outcome);
    if (!faults.empty()) exit_ = Exit::bad_input;
    show(outcome, faults);
  }

  // Links can change during a watch, so the files that it reads are protected anew each time.
  void write(const OutputFile& file) const {
    for (const auto& [path, version] : checked_)
      if (is_same_regular_file(file.path, path))
        throw WriteError(file.path, path == model() ? "it is the input" : "the model includes it");
    write_file(file);
  }

  // The chart and the page tell of an error too, so that neither shows the verdict of an older text. Gives
  // the reason for each that cannot be written.
  std::vector<std::string> write_files(const Outcome& outcome) {
    page_.clear();
    std::vector<std::string> faults;
    for (const std::string& path : request_.outputs()) {
      const bool is_page = path == request_.report_file;
      const auto given = std::ranges::find(outcome.files, path, &OutputFile::path);
      const std::string content = given != outcome.files.end() ? given->content
                                                               : (is_page ? notice_html : notice_svg)(
                                                                     model(), outcome.verdict, outcome.note);
      try {
        write({path, is_page ? following(content) : content});
        if (is_page) page_ = content;
      } catch (const WriteError& error) {
        faults.emplace_back(error.what());
      }
    }
    return faults;
  }

  void show(const Outcome& outcome, const std::vector<std::string>& faults) {
    const bool is_redrawn = rows_of_screen().has_value();
    if (is_redrawn) print_output("\x1b[H\x1b[2J");
    has_reader_ = print_output(outcome.output);
    print_errors(outcome.errors);
    for (const std::string& fault : faults) print_fault(fault);
    Lines status(request_.error_screen.has_colour, request_.error_screen.columns);
    status.add({});
    status.add({{formatted("{} {}. Waiting for the next save; Ctrl-C ends.", time_of_day(), outcome.verdict),
                 Ink::faint}});
    print_errors(status.take());
  }

  Request request_;
  // The versions of the model and its includes, at the last check and at the last look.
  std::map<std::string, std::string> checked_, seen_;
  unsigned quiet_moments_ = 0;
  std::pair<std::optional<std::size_t>, std::size_t> screen_;  // its rows and columns, as of the last check
  std::unique_ptr<WorkerProcess> worker_;
  std::string page_;
  bool has_reader_ = true;
  Exit exit_ = Exit::inconclusive;
};

}  // namespace

Exit run_watch(Request request) { return Watch(std::move(request)).run(); }

}  // namespace sate
