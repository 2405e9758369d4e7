#include "frontend/anb/intruder.hpp"

#include <algorithm>

#include "frontend/anb/goals.hpp"
#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "sate/prelude.hpp"

namespace sate::anb {
namespace {

void collect_unpaired(const Terms& terms, TermId term, std::vector<TermId>& found) {
  walk(terms, term, [&](TermId part) {
    if (terms.op(part) != Op::pair) found.push_back(part);
    return terms.op(part) == Op::pair;
  });
}

// Two terms that differ only in the names of their agent variables give the same result.
TermId with_numbered_variables(Terms& terms, TermId term) {
  Substitution numbering;
  for (const TermId variable : variables_of(terms, {term}))
    numbering.bind(variable, terms.variable(formatted("#{}", numbering.size()), type::agent));
  return numbering.apply(terms, term);
}

// The term, and what it is if some of its variables are these agents, as far as `where` allows.
std::vector<TermId> with_agents(ProtocolDraft& reading, const Narration& narration, TermId term,
                                const std::vector<TermId>& agents, std::string_view where) {
  constexpr std::size_t most_instances = 200;
  std::vector<TermId> all{term};
  for (const TermId variable : variables_of(reading.terms, {term}))
    for (const TermId general : std::vector(all))
      for (const TermId agent : agents) {
        const auto forbids = [&](Comparison sides) { return sides.left == variable && sides.right == agent; };
        if (std::ranges::any_of(narration.unequal, forbids)) continue;
        if (all.size() == most_instances) {
          reading.log.omit(
              reading.log.place(where),
              "not every way to put constant agents into this role's Knowledge is given to the intruder");
          return all;
        }
        Substitution choice;
        choice.bind(variable, agent);
        all.push_back(reading.algebra.normal(choice.apply(reading.terms, general)));
      }
  return all;
}

// Whether he can build the term from the agents' names and these constants.
bool is_public(const Terms& terms, TermId term, const IdSet<TermId>& constants) {
  if (terms.op(term) == Op::constant) return constants.contains(term);
  if (terms.op(term) == Op::inv || (terms.op(term) == Op::constructor && !terms.is_composable(term)))
    return false;
  return std::ranges::all_of(terms.args(term),
                             [&](TermId part) { return is_public(terms, part, constants); });
}

// In our algebra only inv(x) takes the exponent x off a power. So whoever sends a power also sends, unseen,
// {|inv(x)|}x for its exponents, and the intruder has inv(x) just when he has x. Inverses make the search
// much slower, so they are left out where they cannot matter:
//
// - Neither the intruder nor a role ever gets at a key or at the argument of a function. So he obtains a
// power
//   that he has not built himself only if it is *exposed*: sent, or known at the start, outside such places.
// - If every exposed power is a public constant with one exponent, a root gives him only that constant.
// - He never has an exponent that is *sealed*: a fresh value that its creator does not expose, a constant
// that
//   nobody exposes, or an application of such a constant if no application of it is exposed.
//
// The inverse of an exponent that is also a public key would be its private key, so that one gets a warning
// instead.
class RootGiver {
 public:
  RootGiver(ProtocolDraft& reading, std::vector<Script>& scripts) : reading_(reading), scripts_(scripts) {}

  void give() {
    std::vector<TermId> initial;
    for (const auto* list : {&protocol_.knowledge, &protocol_.schemas})
      for (const TermId known : *list) collect_exposed(known, initial);
    std::vector<TermId> everything = initial;
    for (const Script& script : scripts_)
      for (const TermId part : exposed_by(script)) everything.push_back(part);
    if (std::ranges::none_of(everything, [&](TermId part) { return hides_base(part); })) return;
    for (const TermId part : everything) exposed_.insert(head_of(part));
    for (const Script& script : scripts_)
      for (const Transition& step : script.steps)
        for_each_rule_term(step, [&](TermId term) { note_public_keys(term); });

    for (const TermId root : roots(initial, {}, {}))
      add_once(terms_.is_ground(root) ? protocol_.knowledge : protocol_.schemas, root);
    for (Script& script : scripts_) give_in(script);
  }

 private:
  void give_in(Script& script) {
    std::vector<TermId> sealed;
    for (const Transition& step : script.steps)
      sealed.insert(sealed.end(), step.fresh.begin(), step.fresh.end());
    for (const TermId part : exposed_by(script)) std::erase(sealed, part);
    for (Transition& step : script.steps) {
      std::vector<TermId> exposed;
      for (const TermId sent : step.sends) collect_exposed(sent, exposed);
      for (const TermId root : roots(exposed, sealed, step.place)) add_once(step.sends, root);
    }
  }

  void note_public_keys(TermId term) {
    for_each_subterm(terms_, term, [&](TermId part) {
      if (!terms_.is(part, sym::crypt)) return;
      public_keys_.insert(terms_.arg(part, 0));
      public_keys_.insert(reading_.algebra.inverse(terms_.arg(part, 0)));
    });
  }

  void collect_exposed(TermId term, std::vector<TermId>& found) const {
    reading_.budget.poll();
    found.push_back(term);
    const Op op = terms_.op(term);
    if (is_cipher(terms_, term)) collect_exposed(terms_.arg(term, 1), found);
    if (op == Op::exp) collect_exposed(terms_.arg(term, 0), found);
    if (op == Op::pair || op == Op::xor_)
      for (const TermId part : terms_.args(term)) collect_exposed(part, found);
  }

  std::vector<TermId> exposed_by(const Script& script) const {
    std::vector<TermId> found;
    for (const Transition& step : script.steps)
      for (const TermId sent : step.sends) collect_exposed(sent, found);
    return found;
  }

  bool hides_base(TermId part) const {
    return terms_.op(part) == Op::exp && !contains(protocol_.knowledge, terms_.arg(part, 0));
  }

  // The function of an application, and otherwise the term itself.
  TermId head_of(TermId term) const { return terms_.is(term, sym::apply) ? terms_.arg(term, 0) : term; }

  std::vector<TermId> roots(const std::vector<TermId>& exposed, const std::vector<TermId>& sealed_values,
                            Place place) {
    std::vector<TermId> found;
    for (const TermId part : exposed) {
      if (terms_.op(part) != Op::exp) continue;
      const TermId exponent = terms_.arg(part, 1);
      const TermId head = head_of(exponent);
      const bool is_sealed_constant = terms_.op(head) == Op::constant && head != intruder_name &&
                                      head != xor_zero && !exposed_.contains(head);
      if (is_sealed_constant || contains(sealed_values, exponent)) continue;
      if (!public_keys_.contains(exponent)) {
        add_once(found, terms_.make(sym::scrypt, {exponent, reading_.algebra.inverse(exponent)}));
        continue;
      }
      reading_.log.omit(
          place, "attacks in which the intruder gets b from exp(b,x) and a public key x are not searched");
      reading_.log.warn(place, "exponent-key",
                        "an exponent of this step is also a public key, so the intruder cannot take it off",
                        "attacks in which he gets b from exp(b,x) and x may be missed");
    }
    return found;
  }

  ProtocolDraft& reading_;
  Protocol& protocol_ = reading_.protocol;
  Terms& terms_ = reading_.terms;
  std::vector<Script>& scripts_;
  IdSet<TermId> exposed_;      // by head_of
  IdSet<TermId> public_keys_;  // and their inverses
};

}  // namespace

std::vector<TermId> unnamed_agents(const Terms& terms, const Narration& narration) {
  std::vector<TermId> agents;
  std::vector<TermId> named{intruder_name};
  for (const Entry& entry : narration.entries)
    for (const TermId known : entry.known) {
      if (terms.is_variable(entry.role)) collect_unpaired(terms, known, named);
      for_each_subterm(terms, known, [&](TermId part) {
        if (terms.op(part) == Op::constant && terms.type(part) == type::agent) add_once(agents, part);
      });
    }
  std::erase_if(agents, [&](TermId agent) { return contains(named, agent); });
  return agents;
}

// Each schema costs time in the search, so he is given nothing twice and nothing that he can build anyway.
void add_initial_knowledge(ProtocolDraft& reading, const Narration& narration) {
  Terms& terms = reading.terms;
  std::vector<TermId> given;
  const std::vector<TermId> unnamed = unnamed_agents(terms, narration);
  for (const Entry& entry : narration.entries) {
    if (!terms.is_variable(entry.role)) continue;
    Substitution as_player;
    as_player.bind(entry.role, intruder_name);
    std::vector<TermId> parts;
    for (const TermId known : entry.known)
      collect_unpaired(terms, reading.algebra.value(known, as_player), parts);
    // His partners may be anybody, but a schema ranges only over the agents whose names he knows.
    for (const TermId part : parts)
      if (!terms.is_variable(part))
        for (const TermId instance : with_agents(reading, narration, part, unnamed, entry.text))
          given.push_back(instance);
  }
  for (const TermId format : reading.protocol.notes.spelling.functions.formats) given.push_back(format);
  for (const TermId function : narration.channel_functions) {
    given.push_back(function);
    given.push_back(reading.algebra.inverse(reading.applied(function, intruder_name)));
  }
  if (std::ranges::count(narration.requirements, Requirement::Form::guessable_secret, &Requirement::form) !=
      0)
    given.push_back(guess(reading));

  IdSet<TermId> constants{intruder_name, xor_zero};
  for (const TermId term : given)
    if (terms.op(term) == Op::constant && constants.insert(term).second)
      reading.protocol.knowledge.push_back(term);
  IdSet<TermId> kept;
  for (const TermId term : given)
    if (!is_public(terms, term, constants) && kept.insert(with_numbered_variables(terms, term)).second)
      (terms.is_ground(term) ? reading.protocol.knowledge : reading.protocol.schemas).push_back(term);
}

void add_roots(ProtocolDraft& reading, std::vector<Script>& scripts) { RootGiver(reading, scripts).give(); }

}  // namespace sate::anb
