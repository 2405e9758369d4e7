// The state fact of a template has the number of the next step, a slot for each variable that outlives its
// step, and the instance's id. A slot holds a dummy until its variable has a value.
#include "frontend/protocol/templates.hpp"

#include <algorithm>

#include "frontend/limits.hpp"
#include "sate/agent_names.hpp"
#include "sate/format.hpp"
#include "sate/hash.hpp"

namespace sate::protocol {
namespace {

using Variables = std::vector<TermId>;

TermId numeral(Terms& terms, std::size_t number) { return terms.constant(std::to_string(number), type::nat); }

// The variables that have a value after the step, whichever way it is taken.
Variables valued_by(const Terms& terms, const Alternatives& step) {
  std::optional<Variables> common;
  for (const Transition& way : step) {
    const Variables valued = variables_of(terms, way.fresh, valued_variables(terms, way.guard));
    if (!common) common = valued;
    std::erase_if(*common, [&](TermId variable) { return !contains(valued, variable); });
  }
  return common.value_or(Variables{});
}

Variables mentioned_in(const Terms& terms, const Alternatives& step) {
  Variables found;
  for (const Transition& way : step) {
    for_each_rule_term(way, [&](TermId term) { terms.collect_variables(term, found); });
    found = variables_of(terms, way.recipients, std::move(found));
    if (way.sender != no_term) terms.collect_variables(way.sender, found);
    found = variables_of(terms, mapped(way.landmarks, &Landmark::term), std::move(found));
    for (const Sentence& remark : way.remarks) found = variables_of(terms, remark.terms, std::move(found));
  }
  return found;
}

struct Slot {
  TermId variable = no_term;
  std::size_t step = 0;  // that gives it its value
};

std::vector<Slot> slots_of(Terms& terms, const Variables& parameters,
                           const std::vector<Alternatives>& steps) {
  std::vector<Slot> slots;
  IdMap<TermId, std::size_t> valued_at;
  IdSet<TermId> kept;
  const auto keep = [&](TermId variable) {
    if (kept.insert(variable).second) slots.push_back({variable, valued_at[variable]});
  };
  std::ranges::for_each(parameters, keep);
  for (std::size_t step = 0; step < steps.size(); ++step) {
    for (const TermId variable : mentioned_in(terms, steps[step]))
      if (valued_at.contains(variable)) keep(variable);
    for (const TermId variable : valued_by(terms, steps[step])) valued_at.try_emplace(variable, step);
  }
  return slots;
}

Variables parameters_of(const Role& role) {
  return mapped(role.session_template.value().parameters, &Template::Parameter::variable);
}

// The fact that starts the child carries those of the variables in `scope` that it uses.
void link_to_parent(Terms& terms, RoleDraft& child, std::size_t number, Variables scope,
                    Alternatives& spawning) {
  Variables used = variables_of(terms, {child.role.session_template.value().player});
  for (const Alternatives& step : child.steps) used = variables_of(terms, mentioned_in(terms, step), used);
  std::erase_if(scope, [&](TermId variable) { return !contains(used, variable); });
  const TermId ticket = terms.variable(formatted("Spawn#{}", number), terms.constant("spawn#"));
  const TermId spawns = spawn_fact(terms, child.role.name, number, ticket, std::move(scope));
  for (Transition& way : spawning) {
    way.fresh.push_back(ticket);
    way.adds.push_back(spawns);
  }
  for (Transition& first : child.steps.at(0)) wait_for_spawn(terms, spawns, child.role.multiplicity, first);
}

}  // namespace

TermId spawn_fact(Terms& terms, std::string_view child, std::size_t number, TermId ticket,
                  std::vector<TermId> values) {
  values.insert(values.begin(), ticket);
  return terms.make(terms.symbol(formatted("spawns#{}#{}", child, number)), values);
}

void wait_for_spawn(Terms& terms, TermId spawn, Multiplicity multiplicity, Transition& first) {
  first.guard.present.insert(first.guard.present.begin(), spawn);
  if (multiplicity == Multiplicity::many) return;
  const TermId spawned = terms.make(terms.symbol("spawned#"), {terms.arg(spawn, 0)});
  first.guard.absent.push_back(spawned);
  first.adds.push_back(spawned);
}

TermId instance_id(Terms& terms) { return terms.variable("#id", type::nat); }

std::vector<Template::Parameter> usual_agents(Terms& terms, const std::vector<TermId>& variables,
                                              const std::vector<std::string>& taken) {
  std::set<std::string> used(taken.begin(), taken.end());
  return mapped(variables, [&](TermId variable) {
    const std::string_view name = terms.name(variable);
    const bool is_server = name == "S" || name.starts_with("Serv");
    const std::string usual = *used.insert(free_agent_name(is_server ? "s" : "", used)).first;
    return Template::Parameter{variable, terms.constant(usual, type::agent, Origin::intruder)};
  });
}

void add_template(Protocol& protocol, Role role, std::vector<Alternatives> steps) {
  if (steps.empty() || !role.session_template) throw InternalError("a template needs a step");
  limits::require(steps.size(), limits::role_steps, "steps in one role", role.place);
  Terms& terms = protocol.terms;
  const TermId player = role.session_template->player;
  const Variables parameters = parameters_of(role);
  for (Transition& first : steps.front()) {
    first.guard.known.insert(first.guard.known.begin(), parameters.begin(), parameters.end());
    if (terms.is_variable(player)) first.guard.unequal.push_back({player, intruder_name});
  }

  const std::vector<Slot> slots = slots_of(terms, variables_of(terms, {player}, parameters), steps);
  const TermId unset = terms.constant("unset#", type::message);
  add_once(protocol.notes.dummies, unset);
  const Symbol head = terms.symbol(formatted("state#{}", protocol.roles.size()));
  const auto state_before = [&](std::size_t step) {
    std::vector<TermId> arguments{numeral(terms, step)};
    for (const Slot& slot : slots) arguments.push_back(slot.step < step ? slot.variable : unset);
    arguments.push_back(instance_id(terms));
    return terms.make(head, arguments);
  };
  role.slots = {"Step"};
  for (const Slot& slot : slots) role.slots.emplace_back(terms.name(slot.variable));
  role.slots.emplace_back("SID");
  for (std::size_t step = 0; step < steps.size(); ++step)
    for (Transition& way : steps[step]) {
      way.before = state_before(step);
      way.after = state_before(step + 1);
      role.transitions.push_back(std::move(way));
    }
  protocol.roles.push_back(std::move(role));
}

void add_templates(Protocol& protocol, std::vector<RoleDraft> drafts) {
  Terms& terms = protocol.terms;
  const std::size_t first = protocol.roles.size();
  std::vector<Variables> scopes(drafts.size());  // the variables that have a value before each role starts
  for (std::size_t child = 0; child < drafts.size(); ++child)
    if (const std::optional<Parent> parent = drafts[child].role.parent) {
      if (parent->role < first || parent->role >= first + child)
        throw InternalError("a parent must come first");
      const auto& [role, steps] = drafts[parent->role - first];
      scopes[child] = variables_of(terms, parameters_of(role), scopes[parent->role - first]);
      for (std::size_t step = 0; step <= parent->step; ++step)
        scopes[child] = variables_of(terms, valued_by(terms, steps.at(step)), scopes[child]);
    }
  // Children come first here, since a role also uses the names that it only hands on.
  for (std::size_t child = drafts.size(); child-- > 0;)
    if (const std::optional<Parent> parent = drafts[child].role.parent)
      link_to_parent(terms, drafts[child], first + child, scopes[child],
                     drafts[parent->role - first].steps[parent->step]);
  for (auto& [role, steps] : drafts) add_template(protocol, std::move(role), std::move(steps));
}

void add_instances(Protocol& protocol, const Options& options, DefaultBounds defaults) {
  if (options.sessions || options.runs) defaults = {options.sessions, options.runs};
  protocol.most_runs = defaults.runs;
  const unsigned copies =
      std::min(defaults.sessions.value_or(UINT32_MAX), defaults.runs.value_or(UINT32_MAX));
  std::vector<std::size_t> shares;  // by role: its instances in each session, or 0 if it has one in all
  std::size_t most = 0;
  for (const Role& role : protocol.roles) {
    const std::size_t parents = role.parent ? shares.at(role.parent->role) : 0;
    shares.push_back(role.multiplicity == Multiplicity::once ? parents
                                                             : std::max<std::size_t>(parents * copies, 1));
    most += copies * std::max<std::size_t>(shares.back(), 1);
    limits::require(most, limits::role_instances, "role instances", {});
  }
  Terms& terms = protocol.terms;
  const std::vector<TermId> taken = mapped(protocol.instances, &Instance::id);
  std::size_t last_id = 0;
  for (unsigned session = 1; session <= copies; ++session)
    for (std::size_t number = 0; number < protocol.roles.size(); ++number) {
      const Role& role = protocol.roles[number];
      if (!role.session_template) continue;
      const bool is_single = shares[number] == 0;
      for (std::size_t count = is_single && session == 1 ? 1 : shares[number]; count > 0; --count) {
        TermId id = numeral(terms, ++last_id);
        while (contains(taken, id)) id = numeral(terms, ++last_id);
        Substitution values;
        values.bind(instance_id(terms), id);
        protocol.instances.push_back({number, role.session_template->player,
                                      values.apply(terms, role.transitions.front().before), id, session,
                                      is_single});
      }
    }
}

}  // namespace sate::protocol
