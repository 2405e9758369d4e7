// The jobs that wait or run. Two run at once, so that one long check does not hold up all others, and a
// folder of models that is opened at once does not fill the machine. The newest goes first, since that is the
// one that the user is looking at.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "server/connection.hpp"
#include "server/job.hpp"
#include "server/server.hpp"

namespace sate::server {

class Jobs {
 public:
  Jobs(const Surroundings& host, Connection& connection) : host_(host), connection_(connection) {}

  // Never 0.
  JobId add(Job job, std::function<void(Answer)> done);
  // Its `done` is not called. A job that has ended, or 0, is ignored here and below.
  void cancel(JobId id);
  void finish(JobId id, Answer answer);
  // Shows a progress bar with a button to stop the job. Its token is the job's id.
  void show_progress(JobId id, const std::string& stage);
  // The user has pressed that button.
  void stop(JobId id);

 private:
  enum class State : std::uint8_t { waiting, running, asking_for_a_bar, with_a_bar };
  struct Entry {
    Job job;
    std::function<void(Answer)> done;
    State state = State::waiting;
    std::string stage;
  };

  std::function<void(Answer)> remove(JobId id, bool stops);
  void start_next();
  void tell(JobId id, Json value) const {
    connection_.notify("$/progress", {{"token", id}, {"value", std::move(value)}});
  }

  const Surroundings& host_;
  Connection& connection_;
  std::map<JobId, Entry, std::greater<>> entries_;
  JobId last_id_ = 0;
};

}  // namespace sate::server
