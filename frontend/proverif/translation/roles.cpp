#include "frontend/proverif/translation/roles.hpp"

#include <algorithm>
#include <map>

#include "frontend/protocol/templates.hpp"
#include "sate/format.hpp"

namespace sate::proverif {
namespace {

using Steps = std::vector<StepDraft>;

class RoleWriter {
 public:
  RoleWriter(Protocol& protocol, Script& script, std::deque<RoleTree> trees, const Watch& watch,
             const Splitter& splitter)
      : protocol_(protocol),
        script_(script),
        trees_(std::move(trees)),
        watch_(watch),
        splitter_(splitter),
        plans_(trees_.size()) {}

  void write() {
    for (std::size_t role = trees_.size(); role-- > 0;) prune(trees_[role].steps, false);
    if (!has_waiting_sender())
      for (std::size_t role = trees_.size(); role-- > 0;) prune(trees_[role].steps, true);
    take_opening();
    for (std::size_t role = trees_.size(); role-- > 0;) plan(role);
    for (std::size_t role = 0; role < trees_.size(); ++role)
      if (!trees_[role].steps.empty()) add_role(role);
  }

 private:
  struct Plan {
    TermList inherited;                 // from the parent
    std::vector<TermList> kept;         // by step: the variables in the state after it
    std::optional<std::size_t> number;  // in the protocol
  };

  static bool has_deed(const StepDraft& step, Deed::Kind kind) {
    return contains(mapped(step.deeds, &Deed::kind), kind);
  }

  bool has_waiting_sender() const {
    return std::ranges::any_of(trees_, [](const RoleTree& tree) {
      return std::ranges::any_of(tree.steps,
                                 [](const StepDraft& step) { return has_deed(step, Deed::Kind::release); });
    });
  }

  // A step cannot receive or look up a name that it makes itself, since it has sent nothing before.
  bool is_impossible(const Transition& transition) const {
    TermList awaited = transition.guard.known;
    append_all(awaited, transition.guard.present);
    append_all(awaited, mapped(transition.guard.equal, &Comparison::right));
    return std::ranges::any_of(subterms_with(terms_, Op::variable, awaited),
                               [&](TermId variable) { return contains(transition.fresh, variable); });
  }

  // Drops the steps that cannot be taken, and those that lead to nothing.
  void prune(Steps& steps, bool drops_releases) const {
    std::vector<bool> is_possible;
    for (StepDraft& step : steps) {
      is_possible.push_back((!step.before || is_possible[*step.before]) && !is_impossible(step.transition));
      drop_idle_spawns(step);
    }
    std::vector<bool> stays(steps.size());
    for (std::size_t position = steps.size(); position-- > 0;) {
      const StepDraft& step = steps[position];
      const bool matters =
          step.only_releases ? !drops_releases : step.has_effect || has_deed(step, Deed::Kind::event);
      stays[position] = is_possible[position] && (stays[position] || matters);
      if (stays[position] && step.before) stays[*step.before] = true;
    }
    keep(steps, stays);
  }

  void drop_idle_spawns(StepDraft& step) const {
    std::erase_if(step.spawns, [&](const StepDraft::Spawn& spawn) {
      if (!trees_[spawn.role].steps.empty()) return false;
      std::erase_if(step.deeds, [&](const Deed& deed) { return deed.ticket == spawn.ticket; });
      return true;
    });
  }

  // A step after one that goes becomes a first step.
  static void keep(Steps& steps, const std::vector<bool>& stays) {
    std::vector<std::optional<std::size_t>> numbers;
    std::size_t count = 0;
    for (StepDraft& step : steps) {
      if (step.before) step.before = numbers[*step.before];
      numbers.push_back(stays[numbers.size()] ? std::optional(count++) : std::nullopt);
    }
    keep_where(steps, stays);
  }

  // Nothing else runs before the main process forks, so its first steps can be taken at once, as long as they
  // need nothing and no goal watches them.
  void take_opening() {
    Steps& steps = trees_.front().steps;
    while (std::ranges::count(steps, std::optional<std::size_t>(), &StepDraft::before) == 1) {
      const StepDraft& first = steps.front();
      const Transition& transition = first.transition;
      bool has_guard = false;
      for_each_guard_term(transition.guard, [&](TermId) { has_guard = true; });
      const bool is_late = transition.phase != 0 && transition.phase != any_phase;
      if (has_guard || first.has_event || is_late || !transition.fresh.empty()) return;
      append_all(protocol_.knowledge, transition.sends);
      append_all(protocol_.facts, transition.adds);
      for (Deed deed : first.deeds) {
        deed.ticket = no_term;
        script_.opening.push_back(deed);
      }
      for (const StepDraft::Spawn& spawn : first.spawns) orphan(trees_[spawn.role]);
      std::vector<bool> stays(steps.size(), true);
      stays.front() = false;
      keep(steps, stays);
    }
  }

  static void orphan(RoleTree& tree) {
    tree.parent.reset();
    for (StepDraft& step : tree.steps)
      if (!step.before) step.deeds.front().ticket = no_term;
  }

  TermId spawn_of(std::size_t role, TermId ticket) {
    return protocol::spawn_fact(terms_, trees_[role].name, role, ticket, plans_[role].inherited);
  }

  void add_spawns(StepDraft& step) {
    for (const auto& [child, ticket, values] : step.spawns) {
      Substitution own;
      for (const auto [variable, value] : values) own.bind(variable, value);
      step.transition.fresh.push_back(ticket);
      step.transition.adds.push_back(own.apply(terms_, spawn_of(child, ticket)));
    }
  }

  TermList variables_in(const StepDraft& step) const {
    TermList mentioned;
    for_each_rule_term(step.transition, [&](TermId term) { mentioned.push_back(term); });
    for (const Deed& deed : step.deeds) mentioned.insert(mentioned.end(), {deed.value, deed.channel});
    std::erase(mentioned, no_term);
    return filtered(subterms_with(terms_, Op::variable, mentioned),
                    [&](TermId variable) { return !splitter_.is_universal(variable); });
  }

  // The children are planned already. A variable that is older than the role's ticket is one of an
  // ancestor's.
  void plan(std::size_t role) {
    RoleTree& tree = trees_[role];
    Plan& plan = plans_[role];
    std::vector<IdSet<TermId>> valued;  // after each step, beside the inherited ones
    const auto is_inherited = [&](TermId variable) { return variable < tree.ticket; };
    for (StepDraft& step : tree.steps) {
      add_spawns(step);
      IdSet<TermId> known = step.before ? valued[*step.before] : IdSet<TermId>();
      // An equation for a variable that this step has brought in has done its work.
      std::erase_if(step.transition.guard.equal, [&](Comparison value) {
        return !known.contains(value.left) && !is_inherited(value.left);
      });
      for (const TermId variable : variables_in(step)) known.insert(variable);
      for (const TermId name : step.transition.fresh) known.insert(name);
      valued.push_back(std::move(known));
    }
    plan.kept.resize(tree.steps.size());
    for (std::size_t position = tree.steps.size(); position-- > 0;) {
      const StepDraft& step = tree.steps[position];
      TermList needed = variables_in(step);
      append_all(needed, plan.kept[position]);
      TermList& before = step.before ? plan.kept[*step.before] : plan.inherited;
      for (const TermId variable : needed)
        if (is_inherited(variable) || (step.before && valued[*step.before].contains(variable)))
          before.push_back(variable);
      make_set(before);
    }
  }

  std::string unused_name(const std::string& name) {
    const unsigned count = ++names_[name];
    return count == 1 ? name : formatted("{}.{}", name, count);
  }

  static Place place_of(const StepDraft& step, const RoleTree& tree) {
    const auto is_shown = [](const Deed& deed) { return deed.kind > Deed::Kind::fresh; };
    const auto last = std::find_if(step.deeds.rbegin(), step.deeds.rend(), is_shown);
    return last != step.deeds.rend() ? last->statement->place
           : step.deeds.empty()      ? tree.start->place
                                     : step.deeds.back().statement->place;
  }

  void add_role(std::size_t number) {
    RoleTree& tree = trees_[number];
    Plan& plan = plans_[number];
    if (tree.parent && !plans_[*tree.parent].number) return;
    plan.number = protocol_.roles.size();
    Role role{.name = unused_name(tree.name), .place = tree.start->place, .multiplicity = tree.multiplicity};
    role.session_template = Template{terms_.constant(role.name + "#process", type::agent)};
    if (tree.parent) role.parent = Parent{*plans_[*tree.parent].number};

    const std::size_t width =
        std::ranges::max(mapped(plan.kept, [](const TermList& kept) { return kept.size(); }));
    const TermId unset = terms_.constant("unset#0", type::message);
    add_once(protocol_.notes.dummies, unset);
    const Symbol head = terms_.symbol(formatted("state#{}", *plan.number));
    const auto state_after = [&](std::optional<std::size_t> step) {
      TermList slots{terms_.constant(std::to_string(step ? *step + 1 : 0), type::nat)};
      if (step) append_all(slots, plan.kept[*step]);
      slots.resize(1 + width, unset);
      slots.push_back(protocol::instance_id(terms_));
      return terms_.make(head, slots);
    };
    role.slots = {"Step"};
    while (role.slots.size() <= width) role.slots.push_back(formatted("Slot{}", role.slots.size()));
    role.slots.emplace_back("SID");

    std::vector<std::vector<Deed>>& deeds = script_.deeds.emplace_back();
    for (std::size_t position = 0; position < tree.steps.size(); ++position) {
      StepDraft& step = tree.steps[position];
      Transition& transition = step.transition;
      transition.place = place_of(step, tree);
      transition.label = formatted("line{}:{}", transition.place.line, transition.place.column);
      transition.before = state_after(step.before);
      transition.after = state_after(position);
      if (!step.before && tree.parent)
        protocol::wait_for_spawn(terms_, spawn_of(number, tree.ticket), tree.multiplicity, transition);
      for (StepDraft& way : ways_to_take(std::move(step), tree)) {
        role.transitions.push_back(std::move(way.transition));
        deeds.push_back(std::move(way.deeds));
      }
    }
    protocol_.roles.push_back(std::move(role));
  }

  // Names are revealed only in phase 0. A step that may also come later then keeps them. They get other
  // variables there, so that the prover tells them from the revealed ones.
  //
  // A compromised session that begins late reveals nothing. A session that is not compromised can then take
  // its place in any attack, unless a restriction, an axiom or a `new` in a conclusion tells the two apart.
  // So the first step of a session needs no late way.
  Steps ways_to_take(StepDraft step, const RoleTree& tree) {
    const auto reveals = [](const Deed& deed) { return deed.kind == Deed::Kind::reveal; };
    Steps ways{step};
    if (std::ranges::none_of(step.deeds, reveals)) return ways;
    const bool has_stand_in =
        !step.before && !tree.parent && watch_.assumed.empty() && protocol_.restrictions.empty() &&
        std::ranges::none_of(watch_.bindings, [](const auto& entry) { return entry.second.is_witness; });
    if (std::exchange(ways[0].transition.phase, 0) != any_phase || has_stand_in) return ways;
    Transition& late = step.transition;
    late.phase = 1;
    Substitution kept;
    for (const TermId name : mapped(filtered(step.deeds, reveals), &Deed::value)) {
      late.sends = without(late.sends, position_of(late.sends, name));
      kept.bind(name, terms_.variable(formatted("{}#kept", terms_.name(name)), terms_.type(name)));
    }
    std::erase_if(step.deeds, reveals);
    const auto rename = [&](TermId& term) { term = term == no_term ? term : kept.apply(terms_, term); };
    for_each_term(late, rename);
    std::ranges::for_each(late.fresh, rename);
    for (Deed& deed : step.deeds) {
      rename(deed.value);
      rename(deed.channel);
    }
    ways.push_back(std::move(step));
    return ways;
  }

  Protocol& protocol_;
  Terms& terms_ = protocol_.terms;
  Script& script_;
  std::deque<RoleTree> trees_;
  const Watch& watch_;
  const Splitter& splitter_;
  std::vector<Plan> plans_;  // by tree
  std::map<std::string, unsigned> names_;
};

}  // namespace

void add_roles(Protocol& protocol, Script& script, std::deque<RoleTree> trees, const Watch& watch,
               const Splitter& splitter) {
  RoleWriter(protocol, script, std::move(trees), watch, splitter).write();
}

}  // namespace sate::proverif
