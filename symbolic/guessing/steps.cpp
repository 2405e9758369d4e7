// Why no test is missed. Fix a run, and let the intruder deduce with the right guesses. Deduction is local,
// so only the subterms of the run's messages matter, and the other halves of those that are keys. Each
// subterm is an instance of a written term, or else the intruder has built it online from parts that need no
// guess. Choose a first way to compute each. If every further step from computed terms to a computed term
// gives the chosen way's value under a wrong guess too, then by induction on recipes every test does. So a
// test needs
//
//   a destructor that may fail, with a tainted argument; or
//   two ways to one term whose last steps differ, and of which one is tainted.
//
// The rules follow each step, and report both. Three steps need no rule or no report:
//
//   - Taking apart what the intruder has built itself gives the parts back, whatever the guess.
//   - The intruder can open each pair or symmetric cipher that it can build. So if it builds one that it has
//     also got, it has two ways to the content, and that is reported there. Such a term is `assembled`.
//   - A plain cipher that the intruder has built opens whatever the guess. A key pair of the prelude has
//     rules of its own, and checks.hpp deals with every other rule of the signature.
//
// A key, or a need of a construction, may be no subterm of any message, as pk(k) is not in sign(m, k). The
// steps that build it are followed too.
//
// For sums and powers the rules follow only the steps that involve one of them at a time. Wherever more could
// be involved they raise a *suspicion*, which counts as a test for every goal. See add_sum and add_power.
#include "symbolic/guessing/steps.hpp"

#include <algorithm>
#include <utility>

#include "sate/constructions.hpp"
#include "sate/format.hpp"
#include "sate/prelude.hpp"

namespace sate::symbolic {

void OfflineSteps::add_way(TermId goal, TermList needs, TermId term, Way way, TermId step) {
  TermList gives{words_.tainted(goal, term), words_.has(goal, term)};
  if (way != Way::unmasked) gives.push_back(words_.direct(term));
  if (way == Way::taken_out || way == Way::unmasked)
    append_all(gives, {words_.whole(goal, term), words_.got(goal, term)});
  if (way != Way::assembled) {
    append_all(gives, {words_.source(term, step), words_.tainted_source(goal, term, step)});
    add_test(goal, {words_.tainted_source(goal, term, step), term});  // the other way needs no guess
  }
  const bool is_step =
      step != words_.name("guessed") && (way != Way::assembled || terms_.op(term) != Op::pair);
  rules.push_back({std::move(needs), std::move(gives), is_step});
}

void OfflineSteps::add_test(TermId goal, TermList needs) {
  rules.push_back({std::move(needs), {words_.tested(goal)}});
}

void OfflineSteps::add_suspicion(TermList needs) {
  if (suspects_) rules.push_back({std::move(needs), {words_.note("suspicion")}});
}

void OfflineSteps::add_common_rules() {
  rules.push_back({{}, {words_.source(intruder_name, words_.name("given"))}});
  for (const TermId goal : goals_) add_test(goal, {words_.note("suspicion")});
  add_suspicion({words_.note("touched"), words_.note("blurred")});
}

void OfflineSteps::add_guess(TermId goal, TermId secret, TermList needs) {
  add_way(goal, std::move(needs), secret, Way::taken_out, words_.name("guessed"));
}

void OfflineSteps::add_composition(TermId term, const TermList& parts, Way way, bool needs_direct_parts) {
  for (const TermId goal : goals_)
    for (std::size_t position = 0; position < parts.size(); ++position) {
      TermList needs{words_.tainted(goal, parts[position])};
      for (const TermId part : needs_direct_parts ? parts : without(parts, position))
        needs.push_back(needs_direct_parts ? words_.direct(part) : words_.has(goal, part));
      add_way(goal, std::move(needs), term, way, words_.name("built"));
    }
}

// The step is named by the message, unless it has a name of its own.
void OfflineSteps::add_extraction(TermId message, TermId part, const TermList& keys, Way way, bool is_test,
                                  TermId step) {
  for (const TermId goal : goals_) {
    const TermList at_hand = mapped(
        keys, [&](TermId key) { return way == Way::unmasked ? words_.direct(key) : words_.has(goal, key); });
    std::vector<TermList> cases{{words_.whole(goal, message)}};
    for (const TermId key : keys) cases.push_back({words_.tainted(goal, key), words_.got(goal, message)});
    for (TermList& needs : cases) {
      append_all(needs, at_hand);
      if (is_test) add_test(goal, needs);
      add_way(goal, std::move(needs), part, way, step == no_term ? message : step);
    }
  }
}

// Whether it is enc(m, k) under the two equations dec(enc(m, k), k) = m and enc(dec(m, k), k) = m, or the
// same with the key first. Encrypting what was decrypted then gives the cipher back, whatever the key.
bool OfflineSteps::is_permutation(TermId term) const {
  const std::vector<Destructor>& all = terms_.signature.destructors;
  // `message` is the position of m, in both functions.
  const auto has_rule = [&](Symbol outer, Symbol inner, std::size_t message) {
    return std::ranges::any_of(all, [&](const Destructor& rule) {
      if (rule.head != outer || rule.arguments.size() != 2 || !terms_.is(rule.arguments[message], inner))
        return false;
      const std::span<const TermId> parts = terms_.args(rule.arguments[message]);
      return parts.size() == 2 && is_on_distinct_variables(terms_, rule.arguments[message]) &&
             rule.result == parts[message] && rule.arguments[1 - message] == parts[1 - message];
    });
  };
  for (const Destructor& rule : all)
    for (const std::size_t message : {0, 1})
      if (has_rule(rule.head, terms_.head(term), message) && has_rule(terms_.head(term), rule.head, message))
        return true;
  return false;
}

void OfflineSteps::add_unwritten(const TermList& needs, TermId term) {
  const TermList written = subterms_of(terms_, {term});
  for (const TermId part : subterms_of(terms_, needs))
    if (!contains(written, part)) add_building(part);
}

// Two constructions of one term count as one step here. What they can test is found by checks.hpp.
void OfflineSteps::add_building(TermId term) {
  for (const TermList& way : constructions_of(terms_, term)) {
    const TermList needs = mapped(way, [&](TermId need) { return theory_.normal(need); });
    add_composition(term, needs, Way::built, false);
    add_unwritten(needs, term);
  }
  if (!terms_.is_composable(term)) return;
  const bool can_be_opened =
      terms_.op(term) == Op::pair || terms_.is(term, sym::scrypt) || is_permutation(term);
  add_composition(term, {terms_.args(term).begin(), terms_.args(term).end()},
                  can_be_opened ? Way::assembled : Way::built, false);
}

// The intruder encrypts with one half of a key pair and decrypts with the other. Nobody can make inv(k), so
// it is at hand only where it is written, and the pair is dealt with there. But SPDL's pk(x) can be built to
// open a signature with sk(x), although it is no subterm of any message.
void OfflineSteps::add_key_pairs(TermId key) {
  for (const Opening& opening : theory_.openings(terms_.make(sym::crypt, {key, intruder_name}))) {
    const TermId other = theory_.normal(opening.needs.at(0));
    if (terms_.op(other) == Op::inv || !opening.narrowing.empty()) continue;
    add_building(other);
    for (const TermId goal : goals_) {
      add_test(goal, {words_.tainted(goal, key), words_.has(goal, other)});
      add_test(goal, {words_.tainted(goal, other), words_.has(goal, key)});
    }
  }
}

// A sum or a power is *blurred* if its value may have other parts than are written, as xor(X,k) does if X
// takes any message. Nothing is known of the steps on it. But as long as no sum, no power and no part of one
// is tainted, such steps use no guess. So that is what raises the suspicion.
void OfflineSteps::add_blur(TermId term, const TermList& parts, bool is_blurred) {
  if (is_blurred) rules.push_back({{}, {words_.note("blurred")}});
  for (const TermId goal : goals_) {
    rules.push_back({{words_.tainted(goal, term)}, {words_.note("touched")}});
    for (const TermId part : parts) rules.push_back({{words_.tainted(goal, part)}, {words_.note("touched")}});
  }
}

// Take a tainted equation between sums. It has a sum that is tainted as a whole, or one with a factor that is
// tainted and direct. If all its other factors but one at most are direct, then the sum can be built or the
// last factor taken out, and the rules follow that. Otherwise one of its other factors cancels against
// another sum. With xor(pw,N,M) and xor(N,M,k), that is N. The query finds it as two sources of shared(N).
void OfflineSteps::add_sum(TermId sum) {
  const TermList factors = theory_.factors(sum);
  add_composition(sum, factors, Way::assembled, true);
  bool is_blurred = false;
  for (std::size_t position = 0; position < factors.size(); ++position) {
    const TermId factor = factors[position];
    const TermList others = without(factors, position);
    add_extraction(sum, factor, others, Way::unmasked, false);
    is_blurred = is_blurred || theory_.is_open(factor) ||
                 !std::ranges::all_of(others, [&](TermId other) { return theory_.clash(factor, other); });
    if (!suspects_) continue;
    const TermId shared = words_.note("shared", factor);
    const TermList everywhere =
        mapped(goals_, [&](TermId goal) { return words_.tainted_source(goal, shared, sum); });
    rules.push_back({{words_.note("touched")}, {words_.source(shared, sum)}});
    for (const TermId goal : goals_) {
      rules.push_back({{words_.whole(goal, sum)}, everywhere});
      for (const TermId other : others)
        rules.push_back({{words_.tainted(goal, other), words_.direct(other)}, everywhere});
    }
  }
  add_blur(sum, factors, is_blurred);
}

// A tainted exponent is a suspicion. Otherwise a step leads from one power to another with the same root and
// the same secret exponents, and so one of the two is *impure*: it has an exponent that the intruder knows.
// That exponent is written, or it is in a base that the intruder has supplied or that is impure itself. If
// either power is tainted, then an impure power has a written exponent or a base that is *inside* a tainted
// one. So {exp(g,x)}pw is suspect beside exp(Y,x) if Y comes in the clear, and is not if Y comes under pw
// too.
void OfflineSteps::add_power(TermId power, const TermList& inverses) {
  const auto [base, exponents] = theory_.power(power);
  const auto inside = [&](TermId term) { return words_.note("inside", term); };
  const TermId impure = words_.note("impure", power);
  TermList parts = exponents;
  parts.push_back(base);
  bool is_blurred = !theory_.is_general(base) && theory_.may_hide_exponents(base);
  rules.push_back({{inside(power)}, mapped(parts, inside)});
  if (theory_.is_general(base))
    for (const TermId cause : {base, words_.note("impure", base)}) rules.push_back({{cause}, {impure}});
  for (std::size_t position = 0; position < exponents.size(); ++position) {
    const TermId exponent = exponents[position];
    const TermId rest = theory_.raised(base, without(exponents, position));
    add_composition(power, {rest, exponent}, Way::built, true);
    if (terms_.signature.takes_roots) add_extraction(power, rest, {exponent}, Way::unmasked, false);
    is_blurred = is_blurred || theory_.is_open(exponent) || terms_.op(exponent) == Op::inv ||
                 std::ranges::any_of(inverses, [&](TermId one) { return theory_.may_cancel(one, exponent); });
    add_suspicion({inside(exponent), impure});
    for (const TermId goal : goals_) {
      rules.push_back({{words_.has(goal, exponent)}, {impure}});
      add_suspicion({inside(base), words_.has(goal, exponent)});
      add_suspicion({words_.tainted(goal, exponent)});
    }
  }
  for (const TermId goal : goals_)
    for (const TermId term : {power, base}) rules.push_back({{words_.tainted(goal, term)}, {inside(term)}});
  for (const TermId inverse : inverses)
    if (std::ranges::any_of(exponents, [&](TermId one) { return theory_.may_cancel(inverse, one); }))
      append_all(parts, mapped(exponents, [&](TermId one) { return theory_.inverse(one); }));
  add_blur(power, parts, is_blurred);
}

// The rules can name the instance in which the intruder has filled the shape with its own name, as
// aenc(s, pk(i)) is of aenc(s, X). That is the likeliest attack, and a search for nothing but attacks need
// not cover the rest.
void OfflineSteps::add_own_instance(TermId term, const Opening& opening, const TermList& inverses) {
  const TermList written = variables_of(terms_, {term});
  Substitution shapes;
  for (const auto [variable, shape] : opening.narrowing) {
    Substitution own;
    for (const TermId part : variables_of(terms_, {shape}))
      if (!contains(written, part)) own.bind(part, intruder_name);
    if (terms_.is_variable(variable) && shapes.find(variable) == no_term)
      shapes.bind(variable, own.apply(terms_, shape));
  }
  const TermId instance = theory_.normal(shapes.apply(terms_, term));
  if (variables_of(terms_, {instance}).size() < written.size()) add_steps(instance, inverses);
}

void OfflineSteps::add_steps(TermId term, const TermList& inverses) {
  if (terms_.is_variable(term)) return;
  rules.push_back({{}, {words_.written(term)}});
  add_key_pairs(term);
  const TermList parts(terms_.args(term).begin(), terms_.args(term).end());
  add_building(term);
  if (terms_.op(term) == Op::pair)
    for (const TermId half : parts) add_extraction(term, half, {}, Way::taken_out, true);
  for (const Opening& opening : theory_.openings(term)) {
    const TermList keys = mapped(opening.needs, [&](TermId key) { return theory_.normal(key); });
    const bool may_fail =
        terms_.is(term, sym::scrypt)
            ? wrong_key_ == WrongKey::fails
            : !never_fails(terms_, terms_.signature.deconstructions[opening.deconstruction].destructor);
    // A key or a part that depends on the shape of a variable cannot be named in a rule. If the destructor
    // may fail, that does no harm: with a tainted argument it is a test, which checks.hpp finds.
    const TermList written = variables_of(terms_, {term});
    if (variables_of(terms_, keys, variables_of(terms_, {opening.part}, written)) == written) {
      // Two rules that never fail may take one value out of one message, and give different noise.
      const TermId step = is_cipher(terms_, term) || may_fail
                              ? term
                              : words_.note(formatted("opened{}", opening.deconstruction), term);
      add_extraction(term, opening.part, keys, Way::taken_out, may_fail, step);
      if (!is_cipher(terms_, term)) add_unwritten(keys, term);
    } else if (!may_fail || is_cipher(terms_, term)) {
      for (const TermId goal : goals_) add_suspicion({words_.got(goal, term)});
      if (!suspects_) add_own_instance(term, opening, inverses);
    }
  }
  if (terms_.op(term) == Op::xor_) add_sum(term);
  if (terms_.op(term) == Op::exp) add_power(term, inverses);
}

}  // namespace sate::symbolic
