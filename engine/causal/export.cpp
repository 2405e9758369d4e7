#include "engine/causal/export.hpp"

#include <array>
#include <ostream>

#include "encodings/dimacs.hpp"
#include "encodings/listing.hpp"
#include "engine/causal/search.hpp"
#include "engine/result.hpp"
#include "sate/format.hpp"
#include "sate/replay/protocol/guessing.hpp"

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
    clauses_before_order = search.clauses().size();
    variables_before_order = search.formula().graph().variables();
    search.formula().number_nodes();
  }

  Lit attack() { return search.formula().graph().lit(target); }

  causal::CheckContext context;
  std::unique_ptr<causal::CausalSearch> whole;
  causal::CausalSearch& search = *whole;
  causal::NodeId target = causal::impossible;
  std::size_t clauses_before_order = 0;
  int variables_before_order = 0;
};

std::string event_name(const Protocol& protocol, const causal::Event& event) {
  if (event.kind != causal::Event::Kind::step) return protocol.goals[event.owner].attacks[event.rule].name;
  const Instance& instance = protocol.instances[event.owner];
  const Role& role = protocol.roles[instance.role];
  return formatted("{}.{}({},{})", role.name, role.transitions[event.rule].label,
                   protocol.terms.show(instance.agent), protocol.terms.show(instance.id));
}

// By family.
constexpr std::array<std::string_view, causal::family_names.size()> schemas{
    "an event -> its predecessor, and its guard",
    "a variable takes at most one candidate, and equal terms have equal parts",
    "analysed(t) or synthesised(t) -> the premises of one of the rules for t",
    "a fact that is tested -> some event has added it before, and none has deleted it since",
    "a term that is drawn from xor sums has each of its factors cancelled",
    "what the checks of models added while the formula was solved"};

std::vector<std::string> variable_names(const Protocol& protocol, Exported& exported) {
  std::vector<std::string> names = exported.search.formula().names([&](causal::EventId id) {
    const causal::Event& event = exported.search.scenario().events[id];
    const std::string name = event_name(protocol, event);
    return event.kind == causal::Event::Kind::step ? name : formatted("attack[{}]", name);
  });
  for (int variable = 1; variable < std::ssize(names); ++variable) {
    std::string& name = names[variable];
    if (name.empty())
      name = formatted("{}#{}", variable > exported.variables_before_order ? "rank" : "aux", variable);
    name = on_one_line(name);
  }
  make_distinct(names);
  return names;
}

}  // namespace

void export_clauses(std::ostream& out, const Protocol& protocol, const Options& options, Budget& budget) {
  budget.enter("encoding");
  Exported exported(protocol, options, budget);
  Cnf cnf = exported.search.clauses();
  cnf.add({exported.attack()});
  Listing listing{
      .title = "The causal encoding",
      .variables = static_cast<std::size_t>(cnf.variables()),
      .notes = {"It has no steps and no frame axioms. For those, name a step encoding with --encoding.",
                "X#N is the X of one event. aux#N stands for one rule, or for one of several reasons."},
      .names = variable_names(protocol, exported)};
  const auto add_section = [&](std::string name, std::string_view schema, auto belongs) {
    const auto negated = [](std::span<const Lit> clause) {
      return filtered(std::vector(clause.begin(), clause.end()), [](Lit lit) { return lit.code < 0; });
    };
    std::vector<std::size_t> clauses = positions_where(cnf.size(), belongs);
    if (!clauses.empty())
      listing.sections.push_back({std::move(name), {std::string(schema)}, std::move(clauses), negated, true});
  };
  const std::size_t order = exported.clauses_before_order;
  const std::size_t goal = cnf.size() - 1;
  const std::vector<causal::Family>& families = exported.search.formula().graph().families();
  for (std::size_t family = 0; family < schemas.size(); ++family)
    add_section(causal::family_names[family], schemas[family], [&](std::size_t clause) {
      return clause < order && families[clause] == static_cast<causal::Family>(family);
    });
  add_section("goal", "some attack state is reached", [&](std::size_t clause) { return clause == goal; });
  add_section("order",
              "a reason has a lower binary rank than what rests on it; only an exported formula has these",
              [&](std::size_t clause) { return clause >= order && clause < goal; });
  write_listing(out, listing, cnf, budget);
}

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
  Result result{.goals = open_goals(std::vector{broken})};
  const std::optional<Run> attack = confirmed(exported.context.protocol, exported.search.run_of(*solution),
                                              exported.context.options, budget);
  if (!attack)
    throw InputError({}, "no guess can be tested in the model's run", "use 'sate check' for this goal");
  auto replayed = causal::replayed_attacks(exported.context, *attack, {});
  if (const auto& rejection = replayed.front().rejection)
    record_rejection(result.goals.front(), *rejection);
  else
    record_attack(result.goals.front(), std::move(replayed.front().trace), decided_by::causal);
  conclude(result, {});
  return result;
}

}  // namespace sate
