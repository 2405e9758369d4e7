// The variables that may be set when a transition fires are the least solution of
//
//   may_be_set(t) = parameters + init + the union, over each p that t may follow, of may_be_set(p) + sets(p).
//
// A read outside that set is wrong on every path, so the warning has no false alarms.
#include "frontend/hlpsl/flow.hpp"

#include <algorithm>
#include <bitset>
#include <set>

#include "frontend/hlpsl/transition.hpp"
#include "frontend/hlpsl/warnings.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/logic/agreement.hpp"

namespace sate::hlpsl {
namespace {

using VariableSet = std::bitset<role_size_limit>;

class FlowCheck {
 public:
  FlowCheck(Specification& spec, const Definition& role, const std::vector<Clauses>& written,
            const std::vector<Transition>& made)
      : spec_(spec),
        role_(role),
        written_(written),
        made_(made),
        successors_(made.size()),
        may_be_set_(made.size()) {
    for (std::size_t second = 0; second < made.size(); ++second) {
      spec.budget.poll();
      for (std::size_t first = 0; first < made.size(); ++first)
        if (may_agree(terms_, made[first].after, made[second].before)) successors_[first].push_back(second);
    }
  }

  void run(const Body& body) {
    propagate(body);
    check_channels(spec_, role_, written_);
    for (std::size_t transition = 0; transition < made_.size(); ++transition) {
      if (may_be_set_[transition]) check_reads(transition);
      check_old_values(spec_, role_, written_[transition]);
      for (const Assignment& assignment : written_[transition].assignments)
        check_type(transition, assignment);
    }
  }

 private:
  VariableSet set_by(std::size_t transition) const {
    VariableSet set;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot)
      if (terms_.arg(made_[transition].before, slot) != terms_.arg(made_[transition].after, slot))
        set.set(slots_[slot]);
    return set;
  }

  void propagate(const Body& body) {
    VariableSet initial;
    for (std::size_t parameter = 0; parameter < role_.parameter_count; ++parameter) initial.set(parameter);
    auto state = mapped(slots_, [&](std::size_t variable) { return role_.variables[variable].old_value; });
    for (const Assignment& init : body.init) {
      initial.set(init.variable);
      std::ranges::replace(state, role_.variables[init.variable].old_value, init.value);
    }
    state.push_back(instance_variable(spec_, role_));
    const TermId start = terms_.make(state_symbol(spec_, role_), state);

    std::set<std::size_t> pending;
    const auto reach = [&](std::size_t transition, const VariableSet& set) {
      std::optional<VariableSet>& held = may_be_set_[transition];
      if (held && (*held | set) == *held) return;
      held = held.value_or(set) | set;
      pending.insert(transition);
    };
    for (std::size_t transition = 0; transition < made_.size(); ++transition)
      if (may_agree(terms_, start, made_[transition].before)) reach(transition, initial);
    // In rounds, in the order of the file.
    for (std::size_t transition = 0; !pending.empty(); transition = (transition + 1) % made_.size()) {
      spec_.budget.poll();
      if (pending.erase(transition) == 0) continue;
      const VariableSet set = *may_be_set_[transition] | set_by(transition);
      for (const std::size_t next : successors_[transition]) reach(next, set);
    }
  }

  void check_reads(std::size_t transition) {
    const Clauses& clauses = written_[transition];
    for (const Use& use : clauses.uses) {
      const std::size_t position = role_.by_value.at(use.value);
      const Variable& variable = role_.variables[position];
      if (use.value != variable.old_value || (*may_be_set_[transition])[position] || reported_[position])
        continue;
      reported_.set(position);
      const bool in_guard = &use < clauses.uses.data() + clauses.guard_uses;
      spec_.log.warn(use.where, "read-before-set", about("'{}' is read before it is set", variable.name),
                     hint_on_read(variable, in_guard, set_by(transition)[position]));
      spec_.log.may_block(use.where, role_.name, variable.name);
    }
  }

  std::string hint_on_read(const Variable& variable, bool in_guard, bool set_here) const {
    if (variable.type == spec_.set_type)
      return formatted("add 'init {} := {{}}': all unset sets are one and the same", variable.name);
    if (set_here) return formatted("write {}' for the value that it gets in this transition", variable.name);
    if (variable.type == type::hash_func)
      return formatted("make {} a parameter, so that all roles apply the same function", variable.name);
    if (variable.type == type::nat && in_guard)
      return formatted("give it a value with 'init {0} := 0', or write {0}' to receive one", variable.name);
    if (in_guard) return formatted("write {0}' to receive a value, or make {0} a parameter", variable.name);
    return formatted("make {0} a parameter, or add {0}' := new() and write {0}'", variable.name);
  }

  // The wrong value is stored; it is the next transition that does not accept it.
  void check_type(std::size_t transition, const Assignment& assignment) {
    const Variable& variable = role_.variables[assignment.variable];
    const auto slot = position_of(slots_, assignment.variable);
    const TermId value = terms_.arg(made_[transition].after, slot);
    if (protocol::can_have_type(terms_, value, variable.type)) return;
    for (const std::size_t next : successors_[transition]) {
      const TermId pattern = terms_.arg(made_[next].before, slot);
      if (!terms_.is_variable(pattern) || terms_.type(pattern) != variable.type) continue;
      spec_.log.warn(
          assignment.where, "type-mismatch",
          about("this value never has the type of {}, {}, so in a typed check transition {} cannot follow",
                variable.name, in_hlpsl(terms_, variable.type), Detail{made_[next].label}),
          spec_.first_uses.contains(value) ? formatted("declare {}: {} in a 'const' section",
                                                       terms_.name(value), in_hlpsl(terms_, variable.type))
                                           : formatted("declare {} as message", variable.name));
      spec_.log.may_block(assignment.where, role_.name, variable.name);
      if (spec_.first_uses.contains(value))
        spec_.log.trace_back(assignment.where, spec_.first_uses.at(value));
      return;
    }
  }

  Specification& spec_;
  Terms& terms_ = spec_.terms;
  const Definition& role_;
  const std::vector<Clauses>& written_;
  const std::vector<Transition>& made_;
  std::vector<std::size_t> slots_ = role_.slots();
  std::vector<std::vector<std::size_t>> successors_;
  std::vector<std::optional<VariableSet>> may_be_set_;  // nothing for a transition that cannot be reached
  VariableSet reported_;
};

}  // namespace

void check_flow(Specification& spec, const Definition& role, const Body& body,
                const std::vector<Clauses>& written, const std::vector<Transition>& made) {
  FlowCheck(spec, role, written, made).run(body);
}

}  // namespace sate::hlpsl
