#include "engine/causal/export.hpp"

#include <ostream>

#include "encodings/dimacs.hpp"
#include "engine/causal/search.hpp"
#include "engine/result.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// Built the same way for the export and for decoding, so that the variables agree. The lemmas are those of
// the first linked solver, whichever the options choose.
struct Exported {
  Exported(const Protocol& protocol, const Options& chosen, Budget& budget)
      : context(protocol, with_each_solver(chosen).front(), budget),
        whole(causal::make_search<causal::CausalSearch>(
            context, {.classes = all_instances(context), .loops = context.loops, .keep_clauses = true})) {
    std::vector<causal::EventId> queries;
    for (std::size_t goal = 0; goal < protocol.goals.size(); ++goal)
      if (context.selected[goal]) append_all(queries, search.queries(causal::Event::Kind::attack, goal));
    target = search.formula().any_event(queries);
    search.find(target, causal::any_effort);
    search.formula().number_nodes();
  }

  Lit attack() { return search.formula().graph().lit(target); }

  causal::CheckContext context;
  std::unique_ptr<causal::CausalSearch> whole;
  causal::CausalSearch& search = *whole;
  causal::NodeId target = causal::impossible;
};

std::string event_name(const Protocol& protocol, const causal::Event& event) {
  if (event.kind != causal::Event::Kind::step) return protocol.goals[event.owner].attacks[event.rule].name;
  const Instance& instance = protocol.instances[event.owner];
  const Role& role = protocol.roles[instance.role];
  return formatted("{}.{}({},{})", role.name, role.transitions[event.rule].label,
                   protocol.terms.show(instance.agent), protocol.terms.show(instance.id));
}

}  // namespace

void export_dimacs(std::ostream& out, const Protocol& protocol, const Options& options, Budget& budget) {
  budget.enter("encoding");
  Exported exported(protocol, options, budget);
  const causal::Graph& graph = exported.search.formula().graph();
  out << "c causal encoding; the variables named here say that an event happens\n";
  for (causal::NodeId node = 0; node < graph.size(); ++node)
    if (const causal::EventId event = graph[node].event; event != causal::nothing)
      out << "c " << graph.lit(node).code << ' '
          << event_name(protocol, exported.search.scenario().events[event]) << '\n';
  const Lit attack = exported.attack();
  write_dimacs(out, exported.search.clauses(), {&attack, 1});
}

Result decode_attack(const Protocol& protocol, const SatModel& model, const Options& options,
                     Budget& budget) {
  budget.enter("encoding");
  Exported exported(protocol, options, budget);
  if (!model.value(exported.attack()) || !model.satisfies(exported.search.clauses()))
    throw InputError({}, "the model does not satisfy the formula",
                     "give decode the same options as translate");
  causal::CausalFormula& formula = exported.search.formula();
  const std::optional<causal::Solution> solution =
      formula.examine({formula.graph().variables(), model}, exported.target);
  if (!solution)
    throw InputError(
        {}, "the model breaks a condition on values or sums that is checked outside the formula",
        "run the solver through --solver-command, which adds such conditions as they are needed");
  const Goal& broken = protocol.goals[exported.search.scenario().events[solution->events.back()].owner];
  Result result{.goals = {{.name = broken.name, .place = broken.place}}};
  auto replayed = causal::replayed_attacks(exported.context, exported.search.run_of(*solution), {});
  record_attack(result.goals.front(), std::move(replayed.front().trace), decided_by::causal);
  conclude(result, {});
  return result;
}

}  // namespace sate
