// IF has one name space for the whole file and one type for each name, so names are changed where they clash.
// There is no properties section: the back ends read only attack states, and OFMC refuses an empty one.
// As in hlpsl2if's output, X is the new value of a variable that a rule changes and Dummy_X its old value.
#include "frontend/avispa/write.hpp"

#include <algorithm>
#include <ostream>
#include <set>

#include "frontend/characters.hpp"
#include "frontend/protocol/goals.hpp"
#include "frontend/protocol/unset.hpp"
#include "sate/constructions.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace {

// A rule is written once for each way in which the facts that it deletes untested can be there or not.
constexpr std::size_t untested_deletion_limit = 10;

class IfWriter {
 public:
  IfWriter(const Protocol& protocol, const Budget& budget) : protocol_(protocol), budget_(budget) {
    for (const TermId built_in : {intruder_name, start_signal})
      name_leaf(built_in, std::string(terms_.name(built_in)));
  }

  void write(std::ostream& out) {
    if (phases_of(protocol_).size() > 1) throw InputError(Place{}, "AVISPA IF cannot express phases");
    if (has_own_equations(terms_))
      throw InputError(Place{}, "AVISPA IF cannot express the equations of the model's own primitives");
    if (!guessing_goals(protocol_).empty())
      throw InputError(Place{}, "AVISPA IF cannot express guessing", "leave out --weak");
    const std::string inits = initial_state();
    std::string rules;
    for (const Role& role : protocol_.roles)
      for (const Transition& transition : role.transitions) rules += steps(role, transition);
    std::string attacks;
    for (const Goal& goal : protocol_.goals)
      for (const AttackState& attack : goal.attacks) attacks += attack_state(attack);
    const std::string signatures = signature();
    out << "section signature:\n\n"
        << signatures << "\nsection types:\n\n"
        << types() << "\nsection inits:\n\n"
        << inits << "\nsection rules:\n\n"
        << rules << "section attack_states:\n\n"
        << attacks;
  }

 private:
  // Names.

  static std::string spelt(std::string_view name, bool is_variable) {
    std::string text;
    for (const char c : name)
      if (c != '\'') text += is_name_character(c) ? c : '_';
    if (!is_variable && std::ranges::all_of(text, is_digit)) return text;
    if (text.empty() || !is_letter(text[0]) || is_capital(text[0]) != is_variable)
      return (is_variable ? "V" : "c") + text;
    return text;
  }

  static bool is_reserved(std::string_view name) {
    constexpr std::string_view words =
        " agent apply attack_state attack_states bool contains crypt equal equations exists exp fact func "
        "function "
        "hash_func iknows initial_state inits intruder inv leq message nat not pair properties property "
        "protocol_id "
        "public_key request rules scrypt secret section set signature step symmetric_key text types witness "
        "wrequest xor ";
    return words.find(formatted(" {} ", name)) != std::string_view::npos || name.starts_with("state_");
  }

  // A variable may share its name with another of its type, unless both are in the rule being written.
  std::string declare(std::string wanted, TermId type, bool is_variable) {
    if (is_reserved(wanted)) wanted = "id" + wanted;
    std::string name = wanted;
    for (unsigned copy = 2;; name = formatted("{}_{}", wanted, copy++)) {
      const auto [entry, is_new] = types_by_name_.try_emplace(name, type);
      if (is_new) declared_.push_back(name);
      if (is_variable ? entry->second == type && in_rule_.insert(name).second : is_new) return name;
    }
  }

  const std::string& name_leaf(TermId leaf, std::string wanted) {
    return names_[leaf] = declare(std::move(wanted), terms_.type(leaf), terms_.is_variable(leaf));
  }

  // Names the variables of a rule, and returns their list.
  std::string open_rule(const std::vector<TermId>& parts) {
    const std::vector<TermId> variables = subterms_with(terms_, Op::variable, parts);
    std::set<std::string_view> names;
    for (const TermId variable : variables) names.insert(terms_.name(variable));
    in_rule_.clear();
    return joined(variables, ",", [&](TermId variable) {
      const std::string_view name = terms_.name(variable);
      const bool changes = !name.ends_with('\'') && names.contains(formatted("{}'", name));
      return name_leaf(variable,
                       (changes ? std::string(protocol::old_value_prefix) : "") + spelt(name, true));
    });
  }

  std::string show(TermId term) {
    budget_.poll();
    if (term == xor_zero) return "xor(i,i)";
    const std::span<const TermId> parts = terms_.args(term);
    if (parts.empty()) {
      const auto named = names_.find(term);
      return named != names_.end() ? named->second : name_leaf(term, spelt(terms_.name(term), false));
    }
    if (terms_.op(term) == Op::xor_ && parts.size() > 2) {
      std::string sum = show(parts[0]);
      for (const TermId part : parts.subspan(1)) sum = formatted("xor({},{})", sum, show(part));
      return sum;
    }
    return formatted("{}({})", terms_.name(term),
                     joined(parts, ",", [&](TermId part) { return show(part); }));
  }

  std::string show_type(TermId type) {
    if (type == no_term || type == type::channel) return "message";
    const std::span<const TermId> parts = terms_.args(type);
    if (parts.empty()) return std::string(terms_.name(type));
    if (terms_.head(type) == sym::enumeration)
      return formatted("{{{}}}", joined(parts, ",", [&](TermId member) { return show(member); }));
    return formatted("{}({})", terms_.name(type),
                     joined(parts, ",", [&](TermId part) { return show_type(part); }));
  }

  // Sections.

  // A slot has the type of the first variable that stands in it, or else that of its first constant.
  std::string slot_type(const Role& role, std::size_t slot) {
    TermId found = no_term;
    for (const Transition& transition : role.transitions) {
      const TermId held = terms_.arg(transition.before, slot);
      if (terms_.is_variable(held)) return show_type(terms_.type(held));
      if (found == no_term) found = terms_.type(held);
    }
    return show_type(found);
  }

  std::string signature() {
    std::string text;
    for (const Role& role : protocol_.roles) {
      if (role.transitions.empty()) continue;
      const TermId state = role.transitions[0].before;
      std::vector<std::string> slots;
      for (std::size_t slot = 0; slot < terms_.args(state).size(); ++slot)
        slots.push_back(slot_type(role, slot));
      text += formatted("{}: {} -> fact\n", terms_.name(state), joined(slots, " * "));
    }
    return text;
  }

  std::string types() {
    std::vector<std::pair<std::string, std::string>> lines;
    IdMap<TermId, std::size_t> line_of;
    // Showing an enumeration can declare more constants.
    for (std::size_t next = 0; next != declared_.size();) {
      const std::string name = declared_[next++];
      const TermId type = types_by_name_.at(name);
      const auto [line, is_new] = line_of.try_emplace(type, lines.size());
      if (is_new)
        lines.emplace_back(name, show_type(type));
      else
        lines[line->second].first += ", " + name;
    }
    return joined(lines, "", [](const auto& line) { return formatted("{}: {}\n", line.first, line.second); });
  }

  // The back ends know no predicates of ours, and OFMC loses runs in which one instance waits for what
  // another puts in a set. So the end of an instance is a message that only it can make.
  std::string token(TermId finished) {
    if (token_maker_.empty()) token_maker_ = declare("instance_finished", type::hash_func, false);
    return formatted("iknows(apply({},{}))", token_maker_, show(terms_.arg(finished, 0)));
  }

  std::vector<std::string> facts(const std::vector<TermId>& known, const std::vector<TermId>& shared) {
    auto lines = mapped(known, [&](TermId message) { return formatted("iknows({})", show(message)); });
    for (const TermId fact : shared)
      lines.push_back(terms_.head(fact) == protocol_.finished ? token(fact) : show(fact));
    return lines;
  }

  std::string initial_state() {
    std::vector<TermId> known{start_signal, intruder_name};
    append_all(known, protocol_.knowledge);
    std::vector<TermId> shared = mapped(protocol_.instances, &Instance::state);
    append_all(shared, protocol_.facts);
    return formatted("initial_state init1 :=\n {}\n", joined(facts(known, shared), ".\n "));
  }

  static std::vector<TermId> parts_of(const Guard& guard) {
    std::vector<TermId> parts;
    for_each_guard_term(guard, [&](TermId term) { parts.push_back(term); });
    return parts;
  }

  std::string left_side(std::vector<std::string> lines, const Guard& guard) {
    for (std::string& line : facts(guard.known, guard.present)) lines.push_back(std::move(line));
    if (lines.empty()) lines.emplace_back("iknows(start)");
    std::string text = joined(lines, ".\n ");
    const auto equation = [&](const Comparison& sides) {
      const std::string left = show(sides.left);
      return formatted("equal({},{})", left, show(sides.right));
    };
    for (const TermId fact : guard.absent) text += formatted(" &\n not({})", show(fact));
    for (const Comparison& sides : guard.equal) text += formatted(" &\n {}", equation(sides));
    for (const Comparison& sides : guard.unequal) text += formatted(" &\n not({})", equation(sides));
    return text;
  }

  std::string steps(const Role& role, const Transition& transition) {
    const std::vector<TermId> untested = filtered(transition.deletes, [&](TermId fact) {
      return !contains(transition.guard.present, fact) && !contains(transition.guard.absent, fact);
    });
    if (untested.size() > untested_deletion_limit)
      throw InputError(
          transition.place,
          formatted("too many deletions in one transition for IF: the limit is {}", untested_deletion_limit),
          "test each element with in(...) before deleting it");
    std::string text;
    for (unsigned choice = 0; choice < 1U << untested.size(); ++choice) {
      Guard guard = transition.guard;
      for (std::size_t bit = 0; bit < untested.size(); ++bit)
        ((choice >> bit & 1U) == 0 ? guard.present : guard.absent).push_back(untested[bit]);
      text += formatted("% {}, transition {}\n{}", role.name, transition.label, step(transition, guard));
    }
    return text;
  }

  std::string step(const Transition& transition, const Guard& guard) {
    std::vector<TermId> parts = parts_of(guard);
    parts.insert(parts.begin(), {transition.before, transition.after});
    for (const auto* list : {&transition.fresh, &transition.sends, &transition.adds})
      append_all(parts, *list);
    const std::string variables = open_rule(parts);
    const std::string left = left_side({show(transition.before)}, guard);
    std::vector<TermId> kept = transition.adds;
    // CL-AtSe 2.2 checks every event that it sees, whatever the attack states are.
    std::erase_if(kept, [&](TermId fact) {
      const TermId label = protocol::event_label(terms_, fact);
      return label != no_term && terms_.is_ground(label) && !tested_.contains(terms_.head(fact), label);
    });
    for (const TermId fact : guard.present)
      if (!contains(transition.deletes, fact) && terms_.head(fact) != protocol_.finished)
        add_once(kept, fact);
    std::vector<std::string> right = facts(transition.sends, kept);
    right.insert(right.begin(), show(transition.after));
    const std::string fresh = joined(transition.fresh, ",", [&](TermId variable) { return show(variable); });
    return formatted("step step_{} ({}) :=\n {}\n{}\n {}\n\n", steps_++, variables, left,
                     fresh.empty() ? " =>" : formatted("=[exists {}]=>", fresh), joined(right, ".\n "));
  }

  std::string attack_state(const AttackState& attack) {
    if (!attack.guard.unless.empty())
      throw InputError(Place{}, formatted("AVISPA IF cannot express the alternatives of {}", attack.name));
    const std::string variables = open_rule(parts_of(attack.guard));
    return formatted("attack_state {} ({}) :=\n {}\n\n", attack.name, variables, left_side({}, attack.guard));
  }

  const Protocol& protocol_;
  const Budget& budget_;
  const Terms& terms_ = protocol_.terms;
  protocol::EventSet tested_ = protocol::tested_events(protocol_);
  std::unordered_map<TermId, std::string> names_;
  std::unordered_map<std::string, TermId> types_by_name_;
  std::vector<std::string> declared_;
  std::set<std::string> in_rule_;
  std::string token_maker_;
  unsigned steps_ = 0;
};

}  // namespace

void write_avispa_if(std::ostream& out, const Protocol& protocol, const Budget& budget) {
  IfWriter(protocol, budget).write(out);
}

}  // namespace sate
