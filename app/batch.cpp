#include "app/batch.hpp"

#include <poll.h>

#include <algorithm>
#include <array>
#include <memory>
#include <thread>

#include "api/commands.hpp"
#include "app/process/files.hpp"
#include "app/process/outputs.hpp"
#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"
#include "app/process/worker_process.hpp"
#include "app/run.hpp"
#include "command/report.hpp"
#include "frontend/text.hpp"
#include "host/cgroup.hpp"
#include "host/memory.hpp"
#include "report/pages/pages.hpp"
#include "report/text/comparison.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

Exit graver(Exit left, Exit right) {
  constexpr std::array<int, 5> gravity{0, 2, 3, 1, 4};
  return std::ranges::max(left, right, {},
                          [&](Exit code) { return gravity.at(static_cast<std::size_t>(code)); });
}

// "3 files: 1 attack, 2 no attack".
Row totals_of(const std::vector<std::string>& verdicts) {
  std::vector<std::string> kinds;
  for (const std::string& verdict : verdicts) add_once(kinds, verdict);
  const auto total = [&](const std::string& kind) {
    return formatted("{} {}", std::ranges::count(verdicts, kind), kind);
  };
  return {{counted(verdicts.size(), "file") + ": ", Ink::strong}, joined(kinds, ", ", total)};
}

class Batch {
 public:
  explicit Batch(const Request& request) : request_(request), jobs_(request.files.size()) {}

  Exit run() {
    if (request_.format == Format::csv && request_.command == Command::compare)
      emit(comparison_csv_heading(clause_families()));
    while (reported_ < jobs_.size() && has_reader_) {
      while (started_ < jobs_.size() && running_.size() < *request_.jobs && start(started_)) ++started_;
      collect();
      while (reported_ < jobs_.size() && jobs_[reported_].outcome) report(reported_++);
      progress_.show(formatted("{} of {} files", started_ - running_.size(), jobs_.size()),
                     clock_.elapsed_seconds());
    }
    if (request_.format == Format::text) {
      table_.add({});
      table_.add(totals_of(verdicts_));
      emit(table_.take());
    }
    if (request_.is_goal_table()) emit(rendered_table(request_, cells_));
    if (!request_.output_file.empty()) write_file({request_.output_file, kept_});
    if (!request_.report_file.empty()) write_file({request_.report_file, study_html(page_parts_)});
    return reported_ < jobs_.size() ? graver(exit_, Exit::inconclusive) : exit_;
  }

 private:
  struct Job {
    std::unique_ptr<WorkerProcess> worker;
    double seconds = 0;
    std::optional<Outcome> outcome;
  };

  // False if the system has no room for another worker until one of those that run has ended.
  bool start(std::size_t index) {
    Job& job = jobs_[index];
    const std::string& path = request_.files[index];
    if (interrupt_flag()) {
      job.outcome = Reporter(request_, path).limit({Stop::interrupt, "interrupted"}, 0);
      return true;
    }
    try {
      job.worker = std::make_unique<WorkerProcess>([&](const Listener& parent) {
        for (const std::size_t other : running_) jobs_[other].worker->close_in_sibling();
        run_file(request_, path, parent);
      });
      running_.push_back(index);
    } catch (const std::system_error& error) {
      if (!running_.empty()) return false;
      job.outcome = Reporter(request_, path).limit({Stop::memory, error.what()}, 0);
    }
    return true;
  }

  // Waits a moment for the running workers, and takes the outcome of each that is done.
  void collect() {
    std::vector<pollfd> pipes;
    for (const std::size_t index : running_) {
      if (interrupt_flag()) jobs_[index].worker->interrupt();
      pipes.push_back({jobs_[index].worker->descriptor(), POLLIN});
    }
    if (pipes.empty() || poll(pipes.data(), pipes.size(), 100) <= 0) return;
    for (std::size_t slot = 0; slot < pipes.size(); ++slot)
      if (pipes[slot].revents != 0 && jobs_[running_[slot]].worker->receive()) finish(running_[slot]);
    std::erase_if(running_, [&](std::size_t index) { return jobs_[index].outcome.has_value(); });
  }

  void finish(std::size_t index) {
    Job& job = jobs_[index];
    job.seconds = job.worker->seconds();
    for (const IncludedFile& file : job.worker->take_included()) protect_included(request_, file.path);
    job.outcome = job.worker->finish(Reporter(request_, request_.files[index]));
    job.worker.reset();
  }

  void report(std::size_t index) {
    const Outcome outcome = *std::exchange(jobs_[index].outcome, std::nullopt);
    exit_ = graver(exit_, outcome.exit);
    verdicts_.push_back(outcome.verdict);
    append_all(cells_, outcome.cells);
    table_.add(summary_of(request_.files[index], outcome, jobs_[index].seconds));
    const bool is_in_lines = request_.format == Format::json || request_.format == Format::csv;
    if (request_.format == Format::text && !request_.verbose && request_.command != Command::compare)
      emit(table_.take());
    else
      emit(outcome.output + (is_in_lines || outcome.output.empty() ? "" : "\n"));
    if (!request_.report_file.empty())
      page_parts_.push_back({Reporter(request_, request_.files[index]).name(), outcome.verdict, outcome.note,
                             outcome.files.empty() ? "" : outcome.files.front().content});
    print_errors(outcome.errors);
  }

  Row summary_of(const std::string& file, const Outcome& outcome, double seconds) const {
    constexpr std::size_t longest_note = 160;
    const Ink ink = outcome.exit == Exit::success   ? Ink::good
                    : outcome.exit == Exit::failure ? Ink::bad
                                                    : Ink::caution;
    return {file,
            std::string(file_width_ - width_of(file) + 2, ' '),
            {formatted("{:12}", outcome.verdict), ink},
            formatted(" {:7.2f} s  {}", seconds, cut_after(outcome.note, longest_note))};
  }

  void emit(const std::string& text) {
    progress_.erase();
    if (request_.output_file.empty())
      has_reader_ = has_reader_ && print_output(text);
    else
      kept_ += text;
  }

  const Request& request_;
  Budget clock_;
  std::vector<Job> jobs_;
  std::vector<std::size_t> running_;
  std::size_t started_ = 0;
  std::size_t reported_ = 0;

  // The rows of the table are printed as they come, so its columns are fixed in advance.
  std::size_t file_width_ = std::ranges::max(mapped(request_.files, width_of));
  Lines table_{request_.output_screen.has_colour};
  std::vector<std::string> verdicts_;  // of the files that have been reported
  ProgressLine progress_;
  std::string kept_;                   // for --output
  std::vector<StudyPart> page_parts_;  // for the --report of compare
  std::vector<GoalCell> cells_;        // for a table of goals
  bool has_reader_ = true;
  Exit exit_ = Exit::success;
};

}  // namespace

Request share_among_workers(Request request, std::optional<std::uint64_t> quota_cores) {
  constexpr std::uint64_t useful_megabytes = 256;
  const std::uint64_t least_share = std::min(useful_megabytes, default_megabytes(1));
  unsigned workers = std::max(1U, std::thread::hardware_concurrency());
  if (quota_cores && *quota_cores < workers) workers = static_cast<unsigned>(*quota_cores);
  while (workers > 1 && default_megabytes(workers) < least_share) --workers;
  request.jobs = std::min(request.jobs.value_or(workers), static_cast<unsigned>(request.files.size()));
  if (request.limits.megabytes == 0) request.limits.megabytes = default_megabytes(*request.jobs);
  return request;
}

Exit run_batch(const Request& request) {
  return Batch(share_among_workers(request, cgroup_limit_cores())).run();
}

}  // namespace sate
