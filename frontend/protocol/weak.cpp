// Each weak secret is stated by a fact guessable_NAME(name, secret, agents...), in the initial state or by
// the steps that have it. The query asks that none of the agents is dishonest.
#include "frontend/protocol/weak.hpp"

#include <algorithm>
#include <string>
#include <string_view>

#include "frontend/spelling.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/prelude.hpp"
#include "sate/query.hpp"
#include "sate/replay/protocol/intruder.hpp"
#include "sate/transform/rule_role.hpp"

namespace sate::protocol {
namespace {

std::vector<TermId> constants_in(const Terms& terms, const Transition& step) {
  std::vector<TermId> written;
  for_each_term(step, [&](TermId term) { written.push_back(term); });
  return subterms_with(terms, Op::constant, written);
}

// Those of the instances and their roles.
std::vector<TermId> constants_in(const Protocol& protocol) {
  std::vector<TermId> written = mapped(protocol.instances, &Instance::state);
  for (const Role& role : protocol.roles)
    for (const Transition& step : role.transitions) append_all(written, constants_in(protocol.terms, step));
  return subterms_with(protocol.terms, Op::constant, written);
}

class WeakGoal {
 public:
  WeakGoal(Protocol& protocol, const WeakContext& context, Intruder& intruder, Algebra& algebra,
           std::string_view name)
      : protocol_(protocol), context_(context), intruder_(intruder), algebra_(algebra), name_(name) {}

  // Returns the labels of the goal's facts, among which are the functions whose applications are weak.
  std::vector<TermId> add() {
    find_names();
    for (const TermId value : values_)
      if (intruder_.knows(value))
        is_known_ = true;
      else if (is_function(value))
        find_applications(value);
      else
        state_constant(value);
    if (statements_.empty()) refuse();
    add_goal();
    return labels_;
  }

 private:
  struct Statement {
    Transition* step = nullptr;  // null for the initial state
    TermId label = no_term;      // of an application: its function, which may be a variable of the role
    TermId secret = no_term;
    std::vector<TermId> agents;
  };

  bool is_named(std::string_view name) {
    add_once(names_, name);
    return name == name_;
  }

  bool is_function(TermId value) const {
    return terms_.type(value) == type::hash_func || contains(context_.functions, value);
  }

  // Slots that nothing has set yet hold dummies.
  std::vector<TermId> initial_values(std::size_t role, std::size_t slot) const {
    std::vector<TermId> values;
    for (const Instance& instance : protocol_.instances)
      if (const TermId value = instance.role == role ? terms_.arg(instance.state, slot) : no_term;
          value != no_term && !is_template(protocol_.roles[role]) && !has_dummy(value))
        add_once(values, algebra_.normal(value));
    return values;
  }

  bool has_dummy(TermId value) const {
    return has_subterm(terms_, value, [&](TermId part) { return contains(protocol_.notes.dummies, part); });
  }

  // The agents whom the role takes to be in its session.
  std::vector<TermId> agents_of(std::size_t role, const Transition& step) const {
    if (const auto& session = protocol_.roles[role].session_template)
      return mapped(session->parameters, &Template::Parameter::variable);
    return filtered(variables_of(terms_, {step.after}),
                    [&](TermId variable) { return terms_.type(variable) == type::agent; });
  }

  void find_names() {
    std::vector<TermId> written = protocol_.knowledge;
    append_all(written, protocol_.facts);
    append_all(written, constants_in(protocol_));
    for (std::size_t number = 0; number < protocol_.roles.size(); ++number) {
      Role& role = protocol_.roles[number];
      for (std::size_t slot = 0; slot < role.slots.size(); ++slot)
        if (is_named(role.slots[slot]))
          for (const TermId value : initial_values(number, slot)) add_once(values_, value);
      for (Transition& step : role.transitions)
        for (const TermId fresh : step.fresh)
          if (is_named(terms_.stem(fresh)))
            statements_.push_back({&step, label_, fresh, agents_of(number, step)});
    }
    for (const TermId constant : subterms_with(terms_, Op::constant, written))
      if (terms_.type(constant) != type::protocol_id && is_named(terms_.name(constant)))
        add_once(values_, constant);
    if (!values_.empty() || !statements_.empty()) return;
    for (const auto& [parameter, value] : context_.arguments)
      if (is_named(parameter) && !has_dummy(value)) add_once(values_, algebra_.normal(value));
  }

  // Under compromise a claim needs a test run, which may be any run that uses the constant.
  void state_constant(TermId value) {
    statements_.push_back({nullptr, label_, value, {}});
    if (protocol_.exposure.kinds.empty()) return;
    for (std::size_t number = 0; number < protocol_.roles.size(); ++number)
      for (Transition& step : protocol_.roles[number].transitions)
        if (contains(constants_in(terms_, step), value))
          statements_.push_back({&step, label_, value, agents_of(number, step)});
  }

  std::vector<TermId> applications_in(const std::vector<TermId>& messages,
                                      const std::vector<TermId>& functions) const {
    return filtered(subterms_of(terms_, messages), [&](TermId term) {
      return (terms_.is(term, sym::apply) || is_cipher(terms_, term)) &&
             contains(functions, terms_.arg(term, 0));
    });
  }

  void find_applications(TermId function) {
    labels_.push_back(function);
    const auto state = [&](Transition* step, TermId application) {
      const auto is_agent = [&](TermId part) { return terms_.type(part) == type::agent; };
      statements_.push_back({step, terms_.arg(application, 0), application,
                             filtered(subterms_of(terms_, {application}), is_agent)});
    };
    for (const TermId given : applications_in(mapped(protocol_.instances, &Instance::state), {function}))
      if (!has_dummy(given) && !intruder_.knows(algebra_.normal(given))) state(nullptr, given);
    for (std::size_t number = 0; number < protocol_.roles.size(); ++number)
      for (Transition& step : protocol_.roles[number].transitions) {
        std::vector<TermId> holders{function};
        for (std::size_t slot = 0; slot < terms_.args(step.before).size(); ++slot)
          if (contains(initial_values(number, slot), function))
            holders.push_back(terms_.arg(step.before, slot));
        std::vector<TermId> used = step.sends;
        append_all(used, step.guard.known);
        for (const auto [left, right] : step.guard.equal) append_all(used, {left, right});
        used.push_back(step.after);
        for (const TermId application : applications_in(used, holders)) state(&step, application);
      }
  }

  [[noreturn]] void refuse() const {
    if (is_known_)
      throw InputError({}, formatted("--weak {0}: the intruder knows {0} from the start", name_),
                       "a weak secret is one that must be guessed; in SPDL declare it 'secret', and in HLPSL "
                       "leave it out of intruder_knowledge");
    if (contains(names_, name_))
      throw InputError({},
                       formatted("--weak {0}: no session gives {0} a value, makes it or applies it", name_),
                       "name the constant or the fresh value that it stands for; a local variable that "
                       "nothing sets needs := new() first");
    throw InputError(
        {}, formatted("--weak {0}: the sessions use nothing called {0}", name_),
        did_you_mean(name_, names_, "name a constant, a function, a parameter or a fresh value of a role")
            .text);
  }

  void add_goal() {
    std::size_t width = 0;
    for (const Statement& statement : statements_) width = std::max(width, statement.agents.size());
    const auto fact = [&](TermId label, TermId secret, std::vector<TermId> agents) {
      agents.resize(width, label_);
      agents.insert(agents.begin(), {label, secret});
      return terms_.make(terms_.symbol(formatted("guessable_{}", name_)), agents);
    };
    Goal goal{formatted("weak_secret_{}", name_), Goal::Kind::secrecy, label_};
    for (const auto& [step, label, secret, agents] : statements_) {
      add_once(step == nullptr ? protocol_.facts : step->adds, fact(label, secret, agents));
      if (label == label_) add_once(labels_, label_);
    }
    const TermId secret = terms_.variable("Secret#", type::message);
    for (const TermId label : labels_) {
      Query query{goal.name, {.known = {testable(terms_, {secret, WrongKey::gives_noise})}}};
      std::vector<TermId> agents;
      while (agents.size() < width) {
        agents.push_back(terms_.variable(formatted("Peer#{}", agents.size()), type::message));
        for (const TermId other : context_.dishonest)
          query.premises.unequal.push_back({agents.back(), other});
      }
      query.premises.present = {fact(label, secret, agents)};
      goal.queries.push_back(std::move(query));
    }
    compile_queries(terms_, goal);
    protocol_.goals.push_back(std::move(goal));
  }

  Protocol& protocol_;
  Terms& terms_ = protocol_.terms;
  const WeakContext& context_;
  Intruder& intruder_;  // at the start
  Algebra& algebra_;
  std::string_view name_;
  TermId label_ = terms_.constant(name_, type::protocol_id);
  std::vector<std::string_view> names_;  // all that could have been meant
  std::vector<TermId> values_;           // that the name has from the start
  std::vector<TermId> labels_;
  std::vector<Statement> statements_;
  bool is_known_ = false;
};

// HLPSL keeps a hash function secret unless intruder_knowledge lists it, and then h(pw) is safe.
void warn_of_secret_hashes(Protocol& protocol, Intruder& intruder, const std::vector<TermId>& weak) {
  const Terms& terms = protocol.terms;
  std::vector<std::string> hidden;
  for (const TermId constant : constants_in(protocol))
    if (terms.type(constant) == type::hash_func && !contains(protocol.notes.dummies, constant) &&
        !contains(weak, constant) && !intruder.knows(constant))
      hidden.push_back(formatted("'{}'", terms.name(constant)));
  if (!hidden.empty())
    protocol.notes.warnings.push_back(
        {.message = formatted("the intruder does not know {}, and so cannot use {} to test a guess",
                              in_words(hidden), hidden.size() == 1 ? "it" : "them"),
         .hint = "add each hash function that is public to the intruder's knowledge",
         .code = "secret-hash"});
}

// The argument of symbolic/guessing/steps.cpp is for pairs that are free, and for the rules of the signature.
void note_guessing_omissions(Protocol& protocol, const Options& options) {
  for (const std::size_t position : guessing_goals(protocol)) {
    const Goal& goal = protocol.goals[position];
    if (options.untyped)
      protocol.omissions.push_back(
          {"tests of a guess that regroup the parts of an untyped list are not searched", goal.place,
           goal.name});
    for (const Role& role : protocol.roles)
      if (is_rule_role(role))
        protocol.omissions.push_back(
            {formatted("tests of a guess that go on from a result of {} are not searched",
                       name_in_source(role.name)),
             goal.place, goal.name});
  }
}

}  // namespace

void add_guessing(Protocol& protocol, const Options& options, const Budget& budget,
                  const WeakContext& context) {
  const Options in_force = options_for(protocol, options);
  if (!options.weak.empty()) {
    Algebra algebra(protocol.terms, in_force.untyped);
    Intruder intruder(algebra, in_force.intruder_keys, Schemas(algebra, protocol.schemas, budget));
    for (const TermId known : protocol.knowledge) intruder.learn(algebra.normal(known));
    if (protocol.goals.empty())
      std::erase_if(protocol.notes.warnings,
                    [](const Diagnostic& warning) { return warning.code == "no-goals"; });
    std::vector<std::string> done;
    std::vector<TermId> labels;
    for (const std::string& name : options.weak)
      if (add_once(done, name))
        append_all(labels, WeakGoal(protocol, context, intruder, algebra, name).add());
    warn_of_secret_hashes(protocol, intruder, labels);
  }
  note_guessing_omissions(protocol, in_force);
}

}  // namespace sate::protocol
