#include "frontend/hlpsl/insiders/world.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

bool has_iteration(const Unfolded& node) {
  return node.form == Composition::Form::iteration || std::ranges::any_of(node.parts, has_iteration);
}

}  // namespace

World::World(Specification& of, const std::vector<Body>& role_bodies, const Unfolded& main_call,
             const SetElements& set_elements)
    : spec(of), terms(of.terms), bodies(role_bodies), main(main_call), elements(set_elements) {
  const Protocol& protocol = spec.protocol;
  facts.assign(protocol.facts.begin(), protocol.facts.begin() + std::ssize(bodies[main.callee].facts));
  for (const TermId term : protocol.knowledge) learn(term);
  for (const TermId term : {intruder_name, start_signal}) learn(term);
  collect_instances(spec, main, instances);
  for (const Unfolded* instance : instances) {
    note_usage(usages_.emplace(instance, usage_of(spec, elements, *instance)).first->second);
    for (const TermId value : instance->values) {
      if (is_constant_of(terms, value, type::agent) && !is_dummy(value)) add_once(agents, value);
      if (!has_intruder(*instance) && !elements.contains(value))
        for (const TermId constant : constants_in(terms, value)) in_honest_sessions_.insert(constant);
    }
  }
  find_sessions(main, {});
  drop_keyed_algorithms();
}

// A call that gets no agent, or that iterates, is a list of sessions and not a session. So is one that has
// sessions both with and without the intruder.
bool World::holds_sessions(const Unfolded& node) const {
  if (node.form == Composition::Form::sequence) return false;
  if (has_iteration(node)) return true;
  if (!node.is_call()) return has_intruder(node);
  const Definition& role = spec.definitions[node.callee];
  const auto arguments = std::span(node.values).first(role.parameter_count);
  bool has_agent = false;
  for (const TermId argument : arguments) has_agent = has_agent || terms.type(argument) == type::agent;
  return !role.is_basic() && (!has_agent || (has_intruder(node) && !contains(arguments, intruder_name)));
}

// As for --sessions, basic roles beside sessions are servers, and without sessions they are one together.
void World::find_sessions(const Unfolded& node, std::vector<const Unfolded*> servers) {
  std::vector<const Unfolded*> lone;
  std::vector<const Unfolded*> composed;
  for (const Unfolded& part : node.parts) {
    const bool is_lone = part.is_call() && spec.definitions[part.callee].is_basic();
    if (is_lone && has_intruder(part))
      with_intruder.push_back(&part);
    else
      (is_lone ? lone : composed).push_back(&part);
  }
  if (composed.empty() && !lone.empty()) sessions.push_back({lone, servers});
  append_all(servers, lone);
  for (const Unfolded* part : composed) {
    spec.budget.poll();
    if (holds_sessions(*part))
      find_sessions(*part, servers);
    else if (has_intruder(*part))
      with_intruder.push_back(part);
    else
      sessions.push_back({{part}, servers});
  }
}

void World::learn(TermId term) {
  if (!known_.insert(term).second) return;
  if (terms.op(term) == Op::pair)
    for (const TermId part : terms.args(term)) learn(part);
  if (const auto set = elements.find(term); set != elements.end())
    for (const TermId element : set->second) learn(element);
}

void World::note_usage(const Usage& usage) {
  published_.insert(usage.published.begin(), usage.published.end());
  algorithms_.insert(usage.algorithms.begin(), usage.algorithms.end());
  written_.insert(usage.written.begin(), usage.written.end());
  for (const Promise& promise : usage.promises) protected_.insert(promise.secret);
  for (const TermId item : usage.items)
    if (terms.op(item) == Op::inv && terms.is(terms.arg(item, 0), sym::apply))
      key_functions_.insert(terms.arg(terms.arg(item, 0), 0));
}

// A function that differs between two calls of one role is a key in all but its type. A clock is
// kept from the intruder on purpose.
void World::drop_keyed_algorithms() {
  std::map<std::size_t, const Unfolded*> first_calls;
  for (const Unfolded* instance : instances) {
    for (const TermId clock : usage(instance).clocks) algorithms_.erase(clock);
    const Unfolded* first = first_calls.try_emplace(instance->callee, instance).first->second;
    for (std::size_t position = 0; position < first->values.size(); ++position)
      if (first->values[position] != instance->values[position])
        for (const Unfolded* call : {first, instance}) algorithms_.erase(call->values[position]);
  }
}

bool World::is_known(TermId term) const {
  if (known_.contains(term)) return true;
  if (terms.args(term).empty() || terms.op(term) == Op::inv) return false;
  return std::ranges::all_of(terms.args(term), [&](TermId part) { return is_known(part); });
}

bool World::is_public_key(TermId term) const {
  return is_constant_of(terms, term, type::public_key) ||
         (terms.is(term, sym::apply) && key_functions_.contains(terms.arg(term, 0)));
}

bool World::is_public(TermId term) const {
  if (is_protected(term) || is_dummy(term)) return false;
  if (is_public_key(term) || is_algorithm(term)) return true;
  if (terms.op(term) != Op::constant) return false;
  const TermId type = terms.type(term);
  return type == type::agent || type == type::protocol_id || type == type::boolean ||
         is_digit(terms.name(term)[0]);
}

bool World::is_dummy(TermId constant) const {
  return terms.op(constant) == Op::constant && index(constant) < terms_of_file_ &&
         !spec.constants.contains(terms.name(constant)) && !is_digit(terms.name(constant)[0]) &&
         !elements.contains(constant);
}

bool World::is_replaceable(TermId constant) const {
  return terms.op(constant) == Op::constant && !written_.contains(constant) && !is_dummy(constant);
}

bool World::is_spare(TermId constant) const {
  const bool is_pair = terms.type(constant) == type::public_key;
  return !in_honest_sessions_.contains(constant) && !written_.contains(constant) && !is_protected(constant) &&
         known_.contains(is_pair ? terms.make(sym::inv, {constant}) : constant);
}

// What is sent in the clear is no secret, but the intruder must wait until it is sent.
std::vector<TermId> World::secrets_in(TermId term) const {
  return filtered(constants_in(terms, term), [&](TermId constant) {
    return !is_known(constant) && !is_public(constant) && !elements.contains(constant) &&
           (!published_.contains(constant) || is_protected(constant));
  });
}

std::string World::description(TermId constant) const {
  return is_dummy(constant) ? "the value of variables that nothing sets"
                            : formatted("'{}'", terms.name(constant));
}

}  // namespace sate::hlpsl::insiders
