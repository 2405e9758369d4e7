// Turns the straight-line roles of AnB and SPDL into session templates, and those into role instances.
//
//   Role role{.name = "A", .place = place, .session_template = Template{a, usual_agents(terms, {a, b})}};
//   add_template(protocol, std::move(role), steps);  // for each role
//   add_instances(protocol, options, {.sessions = 2});
//
// A role with a parent is started by a shared fact. In !(new k; (!P | Q)), the parent's step adds
// spawns#P(T,k) and spawns#Q(U,k), where T and U are fresh, and the first step of each child looks its fact
// up. That gives the child the k of one parent, and only once that parent has made it. Q runs once for each
// parent, so its first step also needs spawned#(U) to be absent, and adds it. No engine needs a rule for
// parents.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "sate/protocol.hpp"

namespace sate::protocol {

// The ways to take one step of a role; there is usually one. They need no `before` and `after`. A variable
// gets its value in the first step that receives it, tests it for equality or makes it, and keeps that value
// if every way to take the step gives it one.
using Alternatives = std::vector<Transition>;

// The agent variables of one protocol, in the order of the source, each with its name in the honest run: s
// for a server, and otherwise a, b, c and so on. It avoids the names in `taken`.
std::vector<Template::Parameter> usual_agents(Terms& terms, const std::vector<TermId>& variables,
                                              const std::vector<std::string>& taken = {});

// Adds `role`, which has its template and no parent, with `steps` as its transitions. This supplies the state
// facts, the choice of the parameters, and the test that the player is not the intruder.
void add_template(Protocol& protocol, Role role, std::vector<Alternatives> steps);

struct RoleDraft {
  Role role;
  std::vector<Alternatives> steps;
};

// The same for roles that may have a parent, which must be among them. A child inherits each variable that
// has a value in its parent when that spawns it, so any other variable of the child needs another name.
void add_templates(Protocol& protocol, std::vector<RoleDraft> drafts);

// The fact that starts a child, with the fresh `ticket` of the parent's step and the values that it inherits.
TermId spawn_fact(Terms& terms, std::string_view child, std::size_t number, TermId ticket,
                  std::vector<TermId> values);
// Lets a first transition of the child wait for that fact.
void wait_for_spawn(Terms& terms, TermId spawn, Multiplicity multiplicity, Transition& first);

// The variable that holds an instance's id in every template, for the last argument of a request.
TermId instance_id(Terms& terms);

// What holds if the options name neither bound.
struct DefaultBounds {
  std::optional<unsigned> sessions;
  std::optional<unsigned> runs;
};

// Gives each template the instances that --sessions and --runs allow: for each instance of its parent, one if
// its multiplicity is `once`, and otherwise one for each session. The children of one role form a pool, so a
// search also covers the runs in which one parent has more than its share of them.
void add_instances(Protocol& protocol, const Options& options, DefaultBounds defaults);

}  // namespace sate::protocol
