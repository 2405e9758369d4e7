// The second replay, for a language that is far from the model. A file of processes with equations of its own
// becomes roles only by a long translation, and the model may allow more than the file does. So an attack
// that has replayed on the model is executed once more, on the file's own statements.
//
// The reader supplies this, as Protocol::source_replay. It also tells a trace which statements a run
// executes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sate/replay/protocol/replay.hpp"

namespace sate {

// A statement of the source that a run executes, and that a reader of the trace must see.
struct Executed {
  enum class Kind : std::uint8_t {
    input,       // from the intruder
    output,      // to the intruder
    rendezvous,  // the process receives the value from `sender`
    reveal,      // a compromised session gives a name away
    event,
    insert,
    get,
    miss,  // a lookup finds no row in `table`
  };
  // An instance of the protocol. Nothing stands for the main process, which may have none.
  using Process = std::optional<std::size_t>;

  Kind kind = Kind::event;
  std::optional<std::size_t> firing;  // its position in the run; nothing if it comes before the first
  Place place;
  TermId value = no_term;  // ground: a message, an event or a row
  TermId channel = no_term;
  Process process;
  Process sender;
  std::string table;
};

// A statement that its author must have meant to run: an output, an event or an insertion outside every
// `else`. The copies that the calls of a macro make of it are one milestone.
struct Milestone {
  Place place;
  std::string process;
  std::optional<std::size_t> previous;  // the last milestone on the way to it
  std::string hurdles;                  // between the two: "the input in line 7 and the test in line 8"
  bool is_in_opening = false;           // it runs before the first firing
  std::vector<std::pair<std::size_t, std::size_t>> transitions;  // that execute it, each after its role
};

// The `protocol` of each call is the reader's, or a copy that may have more terms and instances. The run has
// replayed on it.
class SourceReplay {
 public:
  virtual ~SourceReplay() = default;

  // Why the run is no execution of the source, or why the goal of its violation holds there after it. This is
  // a clause of a sentence.
  virtual Refusal refusal(Protocol& protocol, const Run& run, const Options& options) const = 0;

  // In their order.
  virtual std::vector<Executed> statements(Protocol& protocol, const Run& run) const = 0;

  // In the order of the processes. They stand for the transitions when the diagnosis tells what never
  // happens.
  virtual const std::vector<Milestone>& milestones() const = 0;

  virtual bool ignores_types() const = 0;
  // The model may take any name of the intruder where the source needs a number.
  virtual TermId number(Terms& terms, std::size_t value) const = 0;
  // Each constructor that the source lacks, on variables, and on the right the source's term for it.
  virtual std::vector<Comparison> spellings() const = 0;
};

// Nothing if the protocol has no second replay.
inline Refusal refusal_by_source(Protocol& protocol, const Run& run, const Options& options) {
  return protocol.source_replay ? protocol.source_replay->refusal(protocol, run, options) : Refusal{};
}

struct VettedAttack {
  Run run;
  Refusal rejection;  // by the source; the run is then no attack
};

// What every attack goes through before it counts. It is replayed, shortened and given its genuine parts, as
// far as the source agrees with the result. Throws InternalError if it does not replay on the model.
VettedAttack vetted(Protocol& protocol, const Run& attack, const Options& options);

}  // namespace sate
