// The names that are made here contain a character that no source can use, so they are new.
#include "tests/support/metamorphic/transformations.hpp"

#include <algorithm>
#include <numeric>

#include "frontend/protocol/goals.hpp"
#include "frontend/protocol/messages.hpp"
#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "tests/support/protocol_terms.hpp"

namespace sate::metamorphic {
namespace {

bool is_built_in(TermId term) { return term <= xor_zero; }

std::vector<TermId> leaves_of(const Protocol& protocol) {
  std::vector<TermId> leaves;
  for_each_protocol_term(protocol, [&](TermId term) {
    for_each_subterm(protocol.terms, term, [&](TermId part) {
      if (protocol.terms.args(part).empty() && !is_built_in(part)) leaves.push_back(part);
    });
  });
  make_set(leaves);
  return leaves;
}

// Copies terms into a new store, with other names for their leaves.
class Renamer {
 public:
  explicit Renamer(const Terms& old) : old_(old) {
    terms.signature = {.takes_roots = old.signature.takes_roots};
    for (const auto [head, arity, is_public, commuting] : old.signature.constructors)
      declare(terms, Constructor{terms.symbol(old.name(head)), arity, is_public, commuting});
  }

  void copy_rules() {
    for (const auto& [result, needs] : old_.signature.constructions)
      declare(terms, Construction{copy(result), mapped(needs, [this](TermId need) { return copy(need); })});
    for (const auto& [head, arguments, result, is_public] : old_.signature.destructors)
      declare(terms, Destructor{terms.symbol(old_.name(head)),
                                mapped(arguments, [this](TermId argument) { return copy(argument); }),
                                copy(result), is_public});
  }

  TermId copy(TermId term) {
    if (is_built_in(term)) return term;
    if (const auto known = copies_.find(term); known != copies_.end()) return known->second;
    const TermId made = old_.args(term).empty() ? copy_leaf(term) : copy_application(term);
    copies_.emplace(term, made);
    return made;
  }

  Terms terms;

 private:
  TermId copy_leaf(TermId leaf) {
    const TermId type = copy(old_.type(leaf));
    // Without a type it is a predicate that has no arguments.
    if (type == no_term && !old_.is_variable(leaf)) return terms.constant(old_.name(leaf));
    return old_.is_variable(leaf)
               ? terms.variable(formatted("V~{}", copies_.size()), type)
               : terms.constant(formatted("c~{}", copies_.size()), type, old_.origin(leaf));
  }

  TermId copy_application(TermId term) {
    std::vector<TermId> arguments;
    for (const TermId argument : old_.args(term)) arguments.push_back(copy(argument));
    return terms.make(terms.symbol(old_.name(term)), arguments);
  }

  const Terms& old_;
  IdMap<TermId, TermId> copies_;
};

void rename(Protocol& protocol, std::mt19937& random) {
  Renamer renamer(protocol.terms);
  std::vector<TermId> leaves = leaves_of(protocol);
  std::ranges::shuffle(leaves, random);
  for (const TermId leaf : leaves) renamer.copy(leaf);
  renamer.copy_rules();
  for_each_protocol_term(protocol, [&](TermId& term) { term = renamer.copy(term); });
  if (protocol.finished) protocol.finished = renamer.terms.symbol(protocol.terms.name(*protocol.finished));
  protocol.terms = std::move(renamer.terms);
  protocol.notes.spelling.functions = {};
}

void reorder(Guard& guard, std::mt19937& random) {
  for (auto* list : {&guard.known, &guard.present, &guard.absent}) std::ranges::shuffle(*list, random);
  for (auto* list : {&guard.equal, &guard.unequal}) {
    std::ranges::shuffle(*list, random);
    for (Comparison& sides : *list)
      if (random() % 2 == 0) std::swap(sides.left, sides.right);
  }
}

void reorder_roles(Protocol& protocol, std::mt19937& random) {
  std::vector<std::size_t> places(protocol.roles.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::shuffle(places, random);
  std::vector<Role> roles(places.size());
  for (std::size_t role = 0; role < places.size(); ++role)
    roles[places[role]] = std::move(protocol.roles[role]);
  protocol.roles = std::move(roles);
  for (Instance& instance : protocol.instances) instance.role = places[instance.role];
}

// Whether the term, or a type in it, has a pair whose first part may be a pair.
bool may_nest_left(const Terms& terms, TermId term) {
  const auto may_be_pair = [&](TermId part) {
    if (terms.is_variable(part)) part = terms.type(part);
    const Op op = terms.op(part);
    return part == type::message || op == Op::pair || op == Op::inv || op == Op::exp || op == Op::xor_;
  };
  if (terms.is_variable(term)) return may_nest_left(terms, terms.type(term));
  if (terms.op(term) == Op::pair && may_be_pair(terms.arg(term, 0))) return true;
  return std::ranges::any_of(terms.args(term), [&](TermId part) { return may_nest_left(terms, part); });
}

bool has_typed_universal(const Terms& terms, const Guard& guard, const std::vector<TermId>& valued) {
  std::vector<TermId> variables;
  for_each_guard_term(guard, [&](TermId term) { terms.collect_variables(term, variables); });
  return std::ranges::any_of(variables, [&](TermId variable) {
    return !contains(valued, variable) && terms.type(variable) != type::message;
  });
}

}  // namespace

Protocol with_leaks(Protocol protocol) {
  Terms& terms = protocol.terms;
  const TermId sharers = terms.constant("nobody~", protocol::set_type(terms));
  protocol.goals.clear();
  for (Role& role : protocol.roles)
    for (Transition& transition : role.transitions) {
      const std::size_t number = protocol.goals.size();
      const TermId secret = terms.constant(formatted("leak~{}", number), type::message);
      const TermId label = terms.constant(formatted("label~{}", number), type::protocol_id);
      transition.sends.push_back(secret);
      transition.adds.push_back(terms.make(sym::secret, {secret, label, sharers}));
      protocol.goals.push_back(protocol::standard_goal(terms, Goal::Kind::secrecy, label,
                                                       protocol::set_type(terms), transition.place));
    }
  return protocol;
}

Protocol with_more_knowledge(Protocol protocol, std::mt19937& random) {
  Terms& terms = protocol.terms;
  std::vector<TermId> constants = leaves_of(protocol);
  std::erase_if(constants, [&](TermId leaf) {
    constexpr std::array useful{type::text, type::symmetric_key, type::public_key, type::hash_func,
                                type::message};
    return terms.is_variable(leaf) || !contains(useful, terms.type(leaf));
  });
  const TermId constant = constants.empty() ? intruder_name : constants[random() % constants.size()];
  const bool is_known = contains(protocol.knowledge, constant);
  protocol.knowledge.push_back(is_known ? terms.make(sym::inv, {constant}) : constant);
  return protocol;
}

Protocol with_another_instance(Protocol protocol, std::mt19937& random) {
  Terms& terms = protocol.terms;
  Instance twin = protocol.instances[random() % protocol.instances.size()];
  twin.id = terms.constant("0~", type::nat);
  std::vector<TermId> slots(terms.args(twin.state).begin(), terms.args(twin.state).end());
  slots.back() = twin.id;
  twin.state = terms.make(terms.head(twin.state), slots);
  twin.session = std::ranges::max(protocol.instances, {}, &Instance::session).session + 1;
  protocol.instances.push_back(twin);
  return protocol;
}

Protocol renamed_and_reordered(Protocol protocol, std::mt19937& random) {
  rename(protocol, random);
  reorder_roles(protocol, random);
  for (Role& role : protocol.roles) {
    if (role.session_template) continue;  // its first transition and the order of its messages mean something
    std::ranges::shuffle(role.transitions, random);
    for (Transition& transition : role.transitions) {
      reorder(transition.guard, random);
      for (auto* list : {&transition.fresh, &transition.sends, &transition.deletes, &transition.adds})
        std::ranges::shuffle(*list, random);
    }
  }
  std::ranges::shuffle(protocol.instances, random);
  std::ranges::shuffle(protocol.knowledge, random);
  std::ranges::shuffle(protocol.facts, random);
  std::ranges::shuffle(protocol.goals, random);
  return protocol;
}

Untyping effect_of_untyping(const Protocol& protocol) {
  if (has_templates(protocol)) return {};  // the reader does the untyping
  const Terms& terms = protocol.terms;
  bool regroups = false;
  for_each_protocol_term(protocol, [&](TermId term) { regroups = regroups || may_nest_left(terms, term); });
  Untyping effect{.keeps_runs = true, .keeps_attacks = !regroups};
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions) {
      const Guard& guard = transition.guard;
      const bool negates = !guard.absent.empty() || !guard.unequal.empty() || !transition.deletes.empty();
      const std::vector<TermId> valued =
          variables_of(terms, {transition.before}, valued_variables(terms, guard));
      if ((regroups && negates) || has_typed_universal(terms, guard, valued)) return {};
    }
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks)
      if (has_typed_universal(terms, attack.guard, valued_variables(terms, attack.guard)))
        effect.keeps_attacks = false;
  return effect;
}

}  // namespace sate::metamorphic
