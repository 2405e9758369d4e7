#include "frontend/proverif/translation/translate.hpp"

#include "frontend/protocol/templates.hpp"
#include "frontend/protocol/weak.hpp"
#include "frontend/proverif/replay/replay.hpp"
#include "frontend/proverif/translation/execution.hpp"
#include "frontend/proverif/translation/goals.hpp"
#include "frontend/proverif/translation/intruder.hpp"
#include "frontend/proverif/translation/observers.hpp"
#include "frontend/proverif/translation/roles.hpp"
#include "sate/format.hpp"

namespace sate::proverif {
namespace {

// The check looks at larger scenarios by itself, for the goals that it can neither prove nor break in this
// one.
constexpr unsigned default_sessions = 1;

void fill(Protocol& protocol, Script& script, const Program& program, const Options& options,
          DiagnosticLog& log, Budget& budget) {
  for (const Unsupported& feature : program.unsupported) throw Obstacle{feature.what, feature.place};
  Splitter splitter(protocol.terms, budget);
  Theory theory(program, splitter);
  script.symbols = theory.symbols;
  script.spellings = theory.spellings;
  const Watch watch = state_goals(protocol, program, script, theory, splitter, log);
  add_roles(protocol, script, execute(program, theory, splitter, watch), watch, splitter);
  protocol::add_instances(protocol, options, {.sessions = default_sessions});
  add_observers(protocol, watch, splitter);
  add_intruder(protocol, program, theory, splitter);
  note_unused_secrets(protocol, program);
  if (program.has_passive_attacker)
    protocol.restrictions.push_back({Restriction::Kind::particular, "the intruder is passive"});
  if (program.key_compromise != KeyCompromise::none)
    protocol.restrictions.push_back(
        {Restriction::Kind::usual,
         program.key_compromise == KeyCompromise::strict
             ? "the compromised sessions end before the others begin"
             : "only names that are made before the other sessions begin are revealed"});
  append_all(protocol.omissions, log.take_omissions());
  protocol::add_guessing(protocol, options, budget);
}

}  // namespace

Protocol translate(std::shared_ptr<const Program> program, const Options& options, DiagnosticLog& log,
                   Budget& budget) {
  Script script;
  const std::vector<Goal> goals = goals_of(*program, script);
  if (goals.empty())
    log.warn(Place{}, "no-goals", "the file has no queries, so there is nothing to attack",
             "add one before the main process, as in: query attacker(s).");
  Protocol protocol{.goals = goals};
  try {
    fill(protocol, script, *program, options, log, budget);
  } catch (const Obstacle& obstacle) {
    protocol = {.goals = goals};
    for (Goal& goal : protocol.goals)
      goal.obstacle = formatted("{} (line {})", obstacle.what, obstacle.place.line);
    program = std::make_shared<const Program>();  // there is nothing to replay or to diagnose
    script = {};
  }
  protocol.is_untyped = true;
  protocol.notes.spelling.style = TermPrinter::Style::applied;
  protocol.notes.warnings = log.take_warnings();
  protocol.source_replay = replay_on_source(std::move(program), std::move(script));
  return protocol;
}

}  // namespace sate::proverif
