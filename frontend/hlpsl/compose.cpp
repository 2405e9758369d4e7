// Calls are numbered from 1 in the order in which they are unfolded, as hlpsl2if numbers them, and a basic
// role's number is its instance's id. Each evaluation of a set literal makes a new set.
#include "frontend/hlpsl/compose.hpp"

#include <algorithm>

#include "frontend/hlpsl/copies.hpp"
#include "frontend/hlpsl/insiders/derive.hpp"
#include "frontend/hlpsl/read.hpp"
#include "frontend/hlpsl/transition.hpp"
#include "frontend/limits.hpp"
#include "frontend/protocol/unset.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {
namespace {

using Form = Composition::Form;

bool mentions(const Node& node, std::string_view name) {
  return node.text == name ||
         std::ranges::any_of(node.children, [&](const Node& part) { return mentions(part, name); });
}

class Composer {
 public:
  Composer(Specification& spec, const std::vector<Body>& bodies, const Options& options,
           protocol::WeakContext& weak)
      : spec_(spec), bodies_(bodies), options_(options), weak_(weak) {}

  std::vector<InstanceList> run(const Composition& main_call) {
    const Definition outside;
    Frame frame{&outside, {}};
    protocol_.restrictions = {{Restriction::Kind::sessions, "the scenario's sessions"}};
    if (spec_.definitions[main_call.callee].is_basic()) copies_.is_in_session = true;
    unfold(main_call, frame, {});
    if (options_.insiders) add_insiders();
    protocol_.notes.insiders.is_absent = !has_intruder(unfolded_);
    for (const TermId set : sets_)
      for (const TermId element : elements_.at(set))
        protocol_.facts.push_back(terms_.make(sym::contains, {element, set}));
    protocol_.shared_sets = copies_.shared_sets(terms_);
    protocol_.why_copies_differ = copies_.difference;
    protocol::reveal_known_sets(protocol_);
    drop_repeats(protocol_.facts, {});
    drop_repeats(protocol_.knowledge, {intruder_name, start_signal});
    return std::move(awaited_);
  }

 private:
  struct Frame {
    const Definition* role;
    std::vector<TermId> values;  // by variable
  };

  struct Part {
    const Composition* composition;
    Frame frame;
  };

  static void drop_repeats(std::vector<TermId>& list, IdSet<TermId> seen) {
    std::erase_if(list, [&](TermId term) { return !seen.insert(term).second; });
  }

  // Values.

  void count_work(std::size_t amount, std::string_view where) {
    spec_.budget.poll();
    work_ += amount;
    spec_.log.require(work_, 10 * limits::items, "values in the scenario", where);
  }

  // `name` is the variable that gets the value: a set is named after it.
  TermId evaluate(TermId term, const Frame& frame, std::string_view name, std::string_view where) {
    count_work(1, where);
    if (terms_.is_variable(term)) return frame.values[frame.role->by_value.at(term)];
    const TermId value = spec_.limited(
        map_arguments(terms_, term, [&](TermId part) { return evaluate(part, frame, name, where); }), where);
    const std::span<const TermId> parts = terms_.args(value);
    const Symbol head = terms_.head(value);
    if (head == spec_.set_literal) return new_set(name, parts.subspan(1));
    if (head == spec_.insertion || head == spec_.removal) {
      std::vector<TermId>& held = elements_of(parts[1]);
      copies_.note(head == spec_.insertion ? SetUse::insertion : SetUse::removal, parts[1]);
      std::erase(held, parts[0]);
      if (head == spec_.insertion) held.push_back(parts[0]);
      return parts[1];
    }
    if (!terms_.is(value, sym::apply)) return value;
    copies_.note(SetUse::spec, parts[0]);  // it is a table as soon as something is put into it
    return elements_.contains(parts[0]) ? look_up(parts[0], parts[1], where) : value;
  }

  std::vector<TermId>& elements_of(TermId set) {
    if (!elements_.contains(set)) sets_.push_back(set);
    return elements_[set];
  }

  TermId new_set(std::string_view variable, std::span<const TermId> elements) {
    std::string name = formatted("{}_{}", variable, sets_.size() + 1);
    name[0] = in_lower_case(name[0]);
    const TermId set = terms_.constant(spec_.unused_name(name), spec_.set_type);
    copies_.note(SetUse::creation, set);
    elements_of(set).assign(elements.begin(), elements.end());
    return set;
  }

  // A function given as a set of argument.result pairs.
  TermId look_up(TermId table, TermId argument, std::string_view where) {
    count_work(elements_.at(table).size(), where);
    for (TermId entry : elements_.at(table)) {
      TermId rest = argument;
      while (terms_.op(entry) == Op::pair && terms_.op(rest) == Op::pair &&
             terms_.arg(entry, 0) == terms_.arg(rest, 0)) {
        entry = terms_.arg(entry, 1);
        rest = terms_.arg(rest, 1);
      }
      if (terms_.op(entry) == Op::pair && terms_.arg(entry, 0) == rest) return terms_.arg(entry, 1);
    }
    const std::string shown = excerpt(in_hlpsl(terms_, argument));
    spec_.log.refuse(where, formatted("a function here has no value for '{}'", shown),
                     formatted("add a pair {}.value to the set that defines it", shown));
  }

  bool match(TermId pattern, TermId element, Frame& frame) const {
    if (terms_.is_variable(pattern)) {
      frame.values[frame.role->by_value.at(pattern)] = element;
      return true;
    }
    return pattern == element || (terms_.op(pattern) == Op::pair && terms_.op(element) == Op::pair &&
                                  match(terms_.arg(pattern, 0), terms_.arg(element, 0), frame) &&
                                  match(terms_.arg(pattern, 1), terms_.arg(element, 1), frame));
  }

  // Compositions. Each takes the instances that it waits for, and returns those that its successor waits for.

  InstanceList unfold(const Composition& composition, Frame& frame, const InstanceList& awaited) {
    spec_.log.require(++depth_, limits::nesting, "levels of role calls", composition.where);
    count_work(1 + awaited.size(), composition.where);
    Unfolded* const outer = open_;
    open_ = &outer->parts.emplace_back(Unfolded{.form = composition.form, .where = composition.where});
    InstanceList last;
    if (composition.form == Form::call) {
      last = unfold_call(composition, frame, awaited);
    } else if (composition.form == Form::sequence) {
      last = awaited;
      for (const Composition& part : composition.parts) last = unfold(part, frame, last);
    } else {
      for_each_part(composition, frame, [&](const Composition& part, Frame& inner) {
        append_all(last, unfold(part, inner, awaited));
      });
      make_set(last);
    }
    open_ = outer;
    --depth_;
    return last.empty() ? awaited : last;
  }

  template <class Visit>
  void for_each_part(const Composition& composition, Frame& frame, Visit visit) {
    if (composition.form != Form::iteration) {
      for (const Composition& part : composition.parts) visit(part, frame);
      return;
    }
    const TermId set = evaluate(composition.terms[1], frame, "Set", composition.where);
    if (!elements_.contains(set))
      spec_.log.refuse(composition.where, "the set of this iteration has no value",
                       "give it one, such as {a.b, a.i}, in 'init' or as an argument");
    copies_.note(SetUse::spec, set);
    const std::vector<TermId> elements = elements_.at(set);
    for (const TermId element : elements) {
      count_work(frame.values.size(), composition.where);
      Frame inner = frame;
      if (!match(composition.terms[0], element, inner))
        spec_.log.refuse(composition.where,
                         formatted("the element '{}' does not fit the variables of this iteration",
                                   excerpt(in_hlpsl(terms_, element))));
      visit(composition.parts[0], inner);
    }
  }

  InstanceList unfold_call(const Composition& call, const Frame& caller, const InstanceList& awaited) {
    const Definition& role = spec_.definitions[call.callee];
    const Body& body = bodies_[call.callee];
    if (contains(callers_, call.callee))
      spec_.log.refuse(call.where,
                       formatted("the role '{}' calls itself, so the scenario has no end", role.name),
                       "write out the sessions, or repeat them with --sessions");
    spec_.log.require(++calls_, 10 * limits::role_instances, "calls of roles", call.where);
    count_work(role.variables.size(), call.where);
    Frame frame{&role, {}};
    for (const Variable& variable : role.variables) {
      const std::size_t position = frame.values.size();
      frame.values.push_back(position < role.parameter_count
                                 ? evaluate(call.terms[position], caller, variable.name, call.where)
                                 : protocol::dummy_value(terms_, variable.type, spec_.dummy_namer));
    }
    initialise(body, frame);
    open_->callee = call.callee;
    open_->values = frame.values;
    if (role.is_basic()) return add_instance(call, frame, awaited);
    for (std::size_t position = 0; position < role.parameter_count && !options_.weak.empty(); ++position)
      weak_.arguments.emplace_back(role.variables[position].name, frame.values[position]);
    callers_.push_back(call.callee);
    InstanceList last = callers_.size() == 1 ? unfold_sessions(body.composition, frame)
                                             : unfold(body.composition, frame, awaited);
    callers_.pop_back();
    return last;
  }

  void initialise(const InitialSections& body, Frame& frame) {
    const Definition& role = *frame.role;
    for (const Assignment& init : body.init)
      frame.values[init.variable] =
          evaluate(init.value, frame, role.variables[init.variable].name, init.where);
    for (const TermId fact : body.facts) protocol_.facts.push_back(evaluate(fact, frame, "Set", role.name));
    for (const TermId known : body.knowledge)
      protocol_.knowledge.push_back(evaluate(known, frame, "Set", role.name));
  }

  InstanceList add_instance(const Composition& call, const Frame& frame, const InstanceList& awaited) {
    const Definition& role = *frame.role;
    const TermId agent = frame.values[*role.player];
    if (agent == intruder_name) return {};
    spec_.log.require(protocol_.instances.size() + 1, limits::role_instances, "role instances", call.where);
    std::vector<TermId> state;
    for (const std::size_t variable : role.slots()) {
      state.push_back(frame.values[variable]);
      if (role.variables[variable].is_function && elements_.contains(state.back()) &&
          mentions(*role.transitions, role.variables[variable].name))
        spec_.log.refuse(call.where,
                         formatted("a function given as a set of pairs ({}) is not supported in a basic role",
                                   role.variables[variable].name),
                         "declare it as a set, and look a value up with in(Argument.Result', Set)");
    }
    state.push_back(terms_.constant(std::to_string(calls_), type::nat));
    protocol_.instances.push_back({call.callee, agent, terms_.make(state_symbol(spec_, role), state),
                                   state.back(), std::max(session_, 1U)});
    awaited_.push_back(awaited);
    return {protocol_.instances.size() - 1};
  }

  // Sessions: the parts of the main role's composition.

  void collect_parts(const Composition& composition, Frame& frame, std::vector<Part>& parts) {
    count_work(frame.values.size() + 1, composition.where);
    spec_.log.require(parts.size(), 10 * limits::role_instances, "calls of roles", composition.where);
    if (composition.form == Form::call || composition.form == Form::sequence)
      return parts.push_back({&composition, frame});
    for_each_part(composition, frame,
                  [&](const Composition& part, Frame& inner) { collect_parts(part, inner, parts); });
  }

  bool is_lone_role(const Part& part) const {
    return part.composition->form == Form::call && spec_.definitions[part.composition->callee].is_basic();
  }

  // A basic role beside the sessions is a server, and stays single. With nothing but basic roles, they are
  // one session together.
  InstanceList unfold_sessions(const Composition& composition, Frame& frame) {
    std::vector<Part> parts;
    collect_parts(composition, frame, parts);
    copies_.is_in_session = true;
    const auto repeated = std::ranges::count_if(parts, [&](const Part& part) { return !is_lone_role(part); });
    const bool all_lone = repeated == 0;
    const auto start = [&](Part& part, bool is_repeat) {
      ++session_;
      for (const std::size_t last : unfold(*part.composition, part.frame, {}))
        protocol_.instances[last].is_single = is_lone_role(part) && !all_lone;
      open_->parts.back().is_repeat = is_repeat;
    };
    const std::optional<unsigned> wanted = options_.sessions;
    unsigned made = 0;
    std::vector<std::string_view> dropped;
    for (bool first_round = true; first_round || (made < wanted.value_or(0) && !parts.empty());
         first_round = false) {
      for (Part& part : parts) {
        if (is_lone_role(part)) {
          if (first_round || all_lone) start(part, !first_round);
        } else if (!wanted || made < *wanted) {
          ++made;
          start(part, !first_round);
        } else if (first_round) {
          dropped.push_back(part.composition->where);
        }
      }
      if (all_lone) ++made;
    }
    copies_.is_in_session = false;
    if (dropped.empty())
      protocol_.sessions_with_a_copy = made + (all_lone ? 1 : static_cast<unsigned>(repeated));
    else
      warn_of_dropped(dropped, made);
    return {};
  }

  // The calls of an iteration share one text, so each session is also given its number.
  void warn_of_dropped(const std::vector<std::string_view>& dropped, unsigned kept) {
    constexpr std::size_t most_named = 8;
    std::vector<std::string> names;
    for (std::size_t position = 0; position < std::min(dropped.size(), most_named); ++position)
      names.push_back(formatted("session {} at line {}, {}", kept + position + 1,
                                spec_.log.place(dropped[position]).line, excerpt(dropped[position])));
    if (dropped.size() > most_named)
      names.push_back(formatted("and the {} after these", dropped.size() - most_named));
    protocol_.restrictions.front().words = "the sessions that --sessions kept";
    protocol_.notes.warnings.push_back(
        {spec_.log.place(dropped.front()),
         formatted("--sessions {} dropped {} of the file's {} sessions: {}", kept, dropped.size(),
                   kept + dropped.size(), joined(names, "; ")),
         "an attack that needs them is not found", std::string(dropped_sessions_code)});
  }

  // As if the additions stood in the main role.
  void add_insiders() {
    const Unfolded& main = unfolded_.parts.front();
    const Additions additions = insiders::derive(spec_, bodies_, main, elements_);
    Frame frame{&spec_.definitions[main.callee], main.values};
    callers_.push_back(main.callee);
    initialise(additions, frame);
    if (additions.sessions.empty()) return;
    protocol_.restrictions.push_back({Restriction::Kind::sessions, "those that --insiders added"});
    protocol_.restrictions.push_back(
        {Restriction::Kind::particular, "an insider has only what was derived for it"});
    copies_.is_in_session = true;
    for (const Composition& session : additions.sessions) {
      ++session_;
      unfold(session, frame, {});
    }
  }

  Specification& spec_;
  Terms& terms_ = spec_.terms;
  Protocol& protocol_ = spec_.protocol;
  const std::vector<Body>& bodies_;
  const Options& options_;
  protocol::WeakContext& weak_;
  Unfolded unfolded_;
  Unfolded* open_ = &unfolded_;  // the composition that is being unfolded
  std::vector<TermId> sets_;
  SetElements elements_;
  SessionCopies copies_;
  std::vector<std::size_t> callers_;
  std::vector<InstanceList> awaited_;  // by instance
  unsigned session_ = 0;
  std::size_t calls_ = 0;
  std::size_t depth_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

std::vector<InstanceList> compose(Specification& spec, const std::vector<Body>& bodies,
                                  const Composition& main_call, const Options& options,
                                  protocol::WeakContext& weak) {
  return Composer(spec, bodies, options, weak).run(main_call);
}

}  // namespace sate::hlpsl
