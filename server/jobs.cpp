#include "server/jobs.hpp"

#include <algorithm>

namespace sate::server {

JobId Jobs::add(Job job, std::function<void(Answer)> done) {
  entries_[++last_id_] = {std::move(job), std::move(done)};
  start_next();
  return last_id_;
}

void Jobs::start_next() {
  constexpr std::ptrdiff_t most_at_once = 2;
  const auto is_running = [](const auto& entry) { return entry.second.state != State::waiting; };
  const auto next = std::ranges::find_if_not(entries_, is_running);
  if (next == entries_.end() || std::ranges::count_if(entries_, is_running) >= most_at_once) return;
  next->second.state = State::running;
  host_.start(next->first, text_of(next->second.job));
}

// Gives what was to be done with the answer; nothing if there is no such job.
std::function<void(Answer)> Jobs::remove(JobId id, bool stops) {
  auto removed = entries_.extract(id);
  if (!removed) return {};
  if (stops && removed.mapped().state != State::waiting) host_.stop(id);
  if (removed.mapped().state == State::with_a_bar) tell(id, {{"kind", "end"}});
  start_next();
  return std::move(removed.mapped().done);
}

void Jobs::cancel(JobId id) { remove(id, true); }

void Jobs::finish(JobId id, Answer answer) {
  if (const auto done = remove(id, false)) done(std::move(answer));
}

void Jobs::stop(JobId id) {
  if (const auto done = remove(id, true)) done(inconclusive_answer("the check was stopped"));
}

// A token may be used only once the editor has agreed to it.
void Jobs::show_progress(JobId id, const std::string& stage) {
  const auto found = entries_.find(id);
  if (found == entries_.end() || std::exchange(found->second.stage, stage) == stage) return;
  Entry& entry = found->second;
  if (entry.state == State::with_a_bar) tell(id, {{"kind", "report"}, {"message", stage}});
  if (entry.state != State::running) return;
  entry.state = State::asking_for_a_bar;
  connection_.request("window/workDoneProgress/create", {{"token", id}},
                      [this, id, title = name_in(entry.job.uri)] {
                        const auto still = entries_.find(id);
                        const bool has_ended = still == entries_.end();
                        tell(id, {{"kind", "begin"},
                                  {"title", title},
                                  {"cancellable", true},
                                  {"message", has_ended ? "" : still->second.stage}});
                        if (has_ended)
                          tell(id, {{"kind", "end"}});
                        else
                          still->second.state = State::with_a_bar;
                      });
}

}  // namespace sate::server
