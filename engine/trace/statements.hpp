// The steps of a trace for a language of processes. Each is one statement of the file, so the facts that only
// serve the translation never show:
//
//   client -c-> i         out(c, senc(s, k))
//   client -d-> server[2] a rendezvous on the private channel d
//   server[2] executes event done(s)
//
// There are no agents. Step::agent is the process, which has the name of its macro, and a number if the trace
// has several of that name. Step::role is the bare name.
#pragma once

#include <map>

#include "engine/trace/notation.hpp"
#include "sate/replay/protocol/source.hpp"
#include "sate/result.hpp"

namespace sate {

class StatementSteps {
 public:
  enum class Detail : std::uint8_t { plain, explained, honest };

  // Introduces the terms of the run to the notation.
  StatementSteps(Protocol& protocol, const Run& run, Algebra& algebra, Notation& notation, Detail detail);

  // What the intruder has before the first statement.
  std::vector<Phrase> known() const;
  // The statements before the first firing.
  void add_opening(Intruder& intruder, Trace& trace) { add_statements({}, intruder, trace); }
  // Those of the firing at this position, which is the next that the intruder will see.
  void add_firing(std::size_t position, Intruder& intruder, Trace& trace);
  // "event done(s) is executed, but the conclusion does not hold"
  Phrase what_is_violated(const Violation& violation);

 private:
  using Process = Executed::Process;

  std::string role_of(Process process) const;
  void name_processes();
  void add_statements(std::optional<std::size_t> firing, Intruder& intruder, Trace& trace);
  Step step_of(const Executed& statement, Intruder& intruder) const;
  bool delivers(const Executed& input, Trace& trace);

  const Protocol& protocol_;
  const Run& run_;
  Algebra& algebra_;
  Notation& notation_;
  Detail detail_;
  std::vector<Executed> statements_;
  std::map<Process, std::string> names_;
  std::vector<std::pair<const Executed*, std::size_t>> undelivered_;  // outputs, with their steps
  unsigned phase_ = 0;
};

}  // namespace sate
