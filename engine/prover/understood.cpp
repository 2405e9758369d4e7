// Every term of every path is inspected, as a message or as a fact.
#include "engine/prover/understood.hpp"

#include "engine/prover/sessions.hpp"
#include "sate/format.hpp"
#include "symbolic/unrolling/symmetry.hpp"

namespace sate::prover {
namespace {

using symbolic::TermList;

class Inspector {
 public:
  Inspector(const Paths& paths, const Protocol& protocol, symbolic::Theory& theory)
      : paths_(paths), protocol_(protocol), theory_(theory), terms_(theory.terms) {
    for (const PathNode& node : paths.nodes) {
      const Guard& guard = node.event.guard;
      for (const TermList* facts : {&guard.present, &guard.absent})
        for (const TermId fact : *facts) note_test(fact);
      for (const Justification& justification : guard.unless)
        for (const TermId event : justification.events) note_test(event);
    }
  }

  std::optional<std::string> run() {
    for (const TermList* messages : {&protocol_.knowledge, &protocol_.schemas})
      for (const TermId known : *messages) inspect_message(known);
    for (const TermId constant : constants_of_rules(terms_)) inspect_constant(constant);
    for (const TermId fact : protocol_.facts) inspect_added(theory_.normal(fact));
    for (const PathNode& node : paths_.nodes) {
      inspect_guard(node.event.guard);
      for (const TermId sent : node.event.sends) inspect_message(sent);
      for (const TermId fact : node.event.adds) inspect_added(fact);
      for (const TermId fact : node.event.deletes) inspect_fact(fact, true);
      if (node.kind == PathNode::Kind::loop_end) inspect_loop_end(node);
    }
    return obstacle_;
  }

 private:
  void note_test(TermId fact) { tests_[terms_.head(fact)].push_back(fact); }

  void refuse(std::string obstacle) {
    if (!obstacle_) obstacle_ = std::move(obstacle);
  }

  bool is_own_set(TermId term) const {
    return is_set(terms_, term) && terms_.origin(term) != Origin::fresh &&
           !contains(protocol_.shared_sets, term);
  }

  void inspect_constant(TermId constant) {
    if (is_own_set(constant))
      refuse("a set that each session has anew is used as a message, which the prover does not cover");
    else if (!theory_.untyped && !is_set(terms_, constant) && !terms_.args(terms_.type(constant)).empty())
      refuse(formatted("the prover does not cover constants of a compound type, such as {}",
                       terms_.stem(constant)));
  }

  void inspect_message(TermId message) {
    walk(terms_, message, [&](TermId part) {
      if (!understood_.insert(part).second) return false;
      switch (terms_.op(part)) {
        case Op::variable:
        case Op::pair:
        case Op::constructor:
        case Op::inv:
        case Op::exp:
        case Op::xor_: break;
        case Op::constant: inspect_constant(part); break;
        case Op::other:
          refuse(formatted("the prover does not know the operator {}", terms_.name(part)));
          break;
      }
      return true;
    });
  }

  void inspect_fact(TermId fact, bool may_name_own_set) {
    std::span<const TermId> parts = terms_.args(fact);
    if (may_name_own_set && terms_.head(fact) == sym::contains && is_own_set(parts.back()))
      parts = parts.first(parts.size() - 1);
    for (const TermId part : parts) inspect_message(part);
  }

  // A fact that is added matters only if some guard can look it up. The set in contains(E,S) then counts as a
  // value unless every such guard names it, since the look-up contains(E,X) would put it into the variable X.
  // The first fact of an attack state needs no look-up, because the state is attached to the path that adds
  // it.
  void inspect_added(TermId fact) {
    bool is_looked_up = false;
    bool gives_set_away = false;
    for (const TermId test : tests_[terms_.head(fact)]) {
      if (theory_.clash(test, fact)) continue;
      is_looked_up = true;
      gives_set_away = terms_.head(fact) != sym::contains || !terms_.is_ground(terms_.args(test).back());
      if (gives_set_away) break;
    }
    if (is_looked_up) inspect_fact(fact, !gives_set_away);
  }

  // The binding names every field, so that a new one is an error here.
  void inspect_guard(const Guard& guard) {
    const auto& [known, present, absent, equal, unequal, unless, last_phase] = guard;
    for (const TermId message : known) inspect_message(message);
    for (const TermList* facts : {&present, &absent})
      for (const TermId fact : *facts) inspect_fact(fact, true);
    for (const std::vector<Comparison>* tests : {&equal, &unequal})
      for (const Comparison test : *tests)
        for (const TermId side : {test.left, test.right}) inspect_message(side);
    for (const auto& [events, order, memberships, injective] : unless) {
      std::vector<Symbol> heads;
      for (const std::size_t event : injective)
        if (!add_once(heads, terms_.head(events[event])))
          refuse("the prover does not cover an alternative with two injective events of one kind");
      for (const TermId event : events) inspect_fact(event, false);
      for (const auto& [element, members] : memberships) {
        inspect_message(element);
        for (const TermId member : members) inspect_message(member);
      }
    }
  }

  // A slot for which a loop head has a variable hands its value to the next turn.
  void inspect_loop_end(const PathNode& end) {
    for (const PathNode& head : paths_.nodes) {
      if (head.kind != PathNode::Kind::loop_head || head.instance != end.instance ||
          terms_.head(head.state) != terms_.head(end.state))
        continue;
      for (std::size_t slot = 0; slot < terms_.args(head.state).size(); ++slot)
        if (!terms_.is_ground(terms_.arg(head.state, slot))) inspect_message(terms_.arg(end.state, slot));
    }
  }

  const Paths& paths_;
  const Protocol& protocol_;
  symbolic::Theory& theory_;
  const Terms& terms_;
  IdMap<Symbol, TermList> tests_;  // by predicate, the facts that some guard looks for
  IdSet<TermId> understood_;
  std::optional<std::string> obstacle_;
};

}  // namespace

std::optional<std::string> obstacle_to_copying(const Protocol& protocol) {
  if (protocol.why_copies_differ) return protocol.why_copies_differ;
  if (symbolic::ids_are_opaque(protocol)) return std::nullopt;
  Protocol unordered = protocol;
  for (Role& role : unordered.roles)
    for (Transition& transition : role.transitions)
      for (TermList* facts : {&transition.guard.present, &transition.adds})
        std::erase_if(*facts, [&](TermId fact) { return protocol.terms.head(fact) == protocol.finished; });
  if (symbolic::ids_are_opaque(unordered)) return std::nullopt;
  return "a role uses the id of its instance for more than to tell requests apart";
}

std::optional<std::string> obstacle_in(const Paths& paths, const Protocol& protocol,
                                       symbolic::Theory& theory) {
  return Inspector(paths, protocol, theory).run();
}

}  // namespace sate::prover
