// The reader has recorded what the source restricts. What the instances and the options do is added here.
#include "engine/restrictions.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate {
namespace {

using Kind = Restriction::Kind;

// The variables in the slots that no transition of the role changes, which hold what the scenario gave it.
std::vector<TermId> given_variables(const Terms& terms, const Role& role, const Transition& transition) {
  std::vector<TermId> given;
  for (std::size_t slot = 0; slot < terms.args(transition.before).size(); ++slot) {
    const auto keeps_it = [&](const Transition& any) {
      return terms.arg(any.before, slot) == terms.arg(any.after, slot);
    };
    if (std::ranges::all_of(role.transitions, keeps_it))
      terms.collect_variables(terms.arg(transition.before, slot), given);
  }
  return given;
}

// Whether the inverse of that argument is needed to open the term, as that of a public key is.
bool is_opened_by_inverse(const Terms& terms, TermId term, std::size_t position) {
  return std::ranges::any_of(terms.signature.deconstructions, [&](const Deconstruction& rule) {
    return terms.is(term, terms.head(rule.pattern)) && std::ranges::any_of(rule.needs, [&](TermId need) {
             return terms.op(need) == Op::inv && terms.arg(need, 0) == terms.arg(rule.pattern, position);
           });
  });
}

// Whether a role may take a key pair of the intruder's for a key or an exponent, or raise a value that the
// intruder has blinded with one. It would take a variable that the role was not given.
bool may_use_foreign_key(const Terms& terms, const Role& role, bool untyped) {
  bool found = false;
  for (const Transition& transition : role.transitions) {
    std::optional<std::vector<TermId>> given;
    const auto inspect = [&](TermId place, bool is_used_as_key) {
      for (const TermId variable : variables_of(terms, {place})) {
        const TermId type = terms.type(variable);
        bool may_be_key = is_used_as_key && (untyped || type == type::message || type == type::public_key);
        if (!terms.args(type).empty())  // a compound type, such as inv(public_key), is a use by itself
          for_each_subterm(terms, type, [&](TermId part) { may_be_key |= part == type::public_key; });
        if (!may_be_key || contains(transition.fresh, variable)) continue;
        if (!given) given = given_variables(terms, role, transition);
        found = found || !contains(*given, variable);
      }
    };
    for_each_term(transition, [&](TermId term) {
      for_each_subterm(terms, term, [&](TermId part) {
        if (found) return;
        if (terms.is_variable(part) && !terms.args(terms.type(part)).empty()) inspect(part, false);
        for (std::size_t position = 0; position < terms.args(part).size(); ++position)
          if (is_opened_by_inverse(terms, part, position)) inspect(terms.arg(part, position), true);
        if (terms.op(part) == Op::inv || terms.op(part) == Op::exp) inspect(part, true);
      });
    });
  }
  return found;
}

std::vector<Restriction> restrictions_on(const Protocol& protocol, const Options& options) {
  std::vector<Restriction> all = protocol.restrictions;
  if (protocol.source_replay) return all;  // the file says which processes run once, and which keys there are
  std::vector<std::string> single;
  for (const Instance& instance : protocol.instances)
    if (instance.is_single && !is_leak(protocol.roles[instance.role]))
      add_once(single, protocol.roles[instance.role].name);
  if (!single.empty())
    all.push_back({Kind::particular, formatted("{} {} only one instance", in_words(single),
                                               single.size() == 1 ? "has" : "each have")});
  const auto may_matter = [&](const Role& role) {
    return may_use_foreign_key(protocol.terms, role, options.untyped);
  };
  // The reader of a template says itself which keys the intruder has.
  if (!options.intruder_keys && !has_only_templates(protocol))
    all.push_back({std::ranges::any_of(protocol.roles, may_matter) ? Kind::particular : Kind::usual,
                   key_pair_assumption(options)});
  return all;
}

std::vector<std::string> words_of(const std::vector<Restriction>& all, std::initializer_list<Kind> kinds) {
  std::vector<std::string> words;
  for (const Restriction& restriction : all)
    if (contains(kinds, restriction.kind)) words.push_back(restriction.words);
  return words;
}

std::string scope_in_full(const std::vector<Restriction>& all, std::string_view despite) {
  const std::vector<std::string> sessions = words_of(all, {Kind::sessions});
  const std::vector<std::string> conditions = words_of(all, {Kind::usual, Kind::particular});
  const std::string provided = conditions.empty() ? "" : ", if " + in_words(conditions);
  if (sessions.empty()) return formatted("any number of sessions{}{}", despite, provided);
  return formatted(
      "any number of copies of {}, and of loop turns{}{}; not for other sessions, even of the same agents",
      in_words(sessions), despite, provided);
}

std::string scope_in_brief(const std::vector<Restriction>& all) {
  constexpr std::size_t most_in_a_headline = 60;  // characters
  const std::vector<std::string> conditions = words_of(all, {Kind::particular});
  const std::string_view extent = words_of(all, {Kind::sessions}).empty()
                                      ? "in any number of sessions"
                                      : "in any number of copies of these sessions";
  if (conditions.empty()) return std::string(extent);
  if (const std::string listed = in_words(conditions); listed.size() <= most_in_a_headline)
    return formatted("if {}, {}", listed, extent);
  return formatted("under {}, {}", counted(conditions.size(), "restriction"), extent);
}

}  // namespace

std::string_view what_leaks(Compromise kind) {
  switch (kind) {
    case Compromise::after: return "all long-term keys leak after the run";
    case Compromise::after_passive: return "all long-term keys leak after an undisturbed run";
    case Compromise::actor: return "the claiming agent's own long-term keys leak";
    case Compromise::session_keys: return "the session keys of other sessions leak";
    case Compromise::ephemeral: return "the fresh values of other sessions leak";
    case Compromise::randomness: break;
  }
  return "all fresh values leak";
}

void state_restrictions(Result& result, const Protocol& protocol, const Options& options) {
  std::vector<Restriction> all = restrictions_on(protocol, options_for(protocol, options));
  if (std::ranges::any_of(result.goals, &GoalResult::rests_on_axioms))
    all.push_back({Kind::particular, "the file's axioms hold"});
  for (const std::string& words : words_of(all, {Kind::particular})) add_once(result.assumptions, words);
  result.compromise = mapped(protocol.exposure.kinds, [](Compromise kind) {
    return std::string(compromise_names.at(static_cast<std::size_t>(kind)));
  });
  for (const Compromise kind : protocol.exposure.kinds)
    add_once(result.assumptions, std::string(what_leaks(kind)));
  const std::string despite =
      result.compromise.empty() ? "" : formatted(" under the compromise {}", joined(result.compromise, ","));
  const bool has_proof = std::ranges::any_of(result.goals, &GoalResult::proved);
  result.proof_scope = has_proof ? scope_in_full(all, despite) : "";
  result.brief_proof_scope = has_proof ? scope_in_brief(all) : "";
}

}  // namespace sate
