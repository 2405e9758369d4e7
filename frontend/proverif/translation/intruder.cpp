// A rule whose result is a tuple is one rule for each part. Each of these is then, in this order:
//
//   a subterm rule    dec(enc(m, k), k) -> m
//   needless          verify(sign(m, k), pk(k)) -> true, since its result can be built from its arguments
//   a construction    exp(exp(g, x), y) -> dh(x, y), since nothing comes out of its result again
//   a role            unblind(sign(blind(m, r), k), r) -> sign(m, k)
//
// The intruder may see whether a rule applies, even if it gives nothing new. So it is also one of the
// signature's `checks`, unless a row says all that it does.
#include "frontend/proverif/translation/intruder.hpp"

#include <algorithm>
#include <span>

#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/openings.hpp"
#include "sate/subterms.hpp"
#include "sate/transform/rule_role.hpp"

namespace sate::proverif {
namespace {

class IntruderRules {
 public:
  IntruderRules(Protocol& protocol, const Program& program, const Theory& theory, Splitter& splitter)
      : protocol_(protocol), program_(program), theory_(theory), splitter_(splitter) {}

  void add() {
    for (SymbolId symbol = 0; symbol < program_.symbols.size(); ++symbol) add_symbol(symbol);
    for (SymbolId symbol = 0; symbol < program_.symbols.size(); ++symbol)
      if (!program_.symbols[symbol].is_private) add_rules(symbol);
    for (const auto& [rule, differences] : others_) {
      const bool needless = is_needless(rule);
      if (!needless && differences.empty() && is_construction(rule)) {
        add_construction(rule);
        continue;
      }
      terms_.signature.checks.push_back(rule);
      if (needless) continue;
      add_rule_role(protocol_, rule);
      for (Transition& turn : protocol_.roles.back().transitions) turn.guard.unequal = differences;
    }
  }

 private:
  // Where an equation does not apply, it gives noise. That tells nothing until a second function that should
  // give the same term gives other noise.
  void add_construction(const Destructor& rule) {
    const Symbol builder = builders_.try_emplace(terms_.head(rule.result), rule.head).first->second;
    if (!never_fails(terms_, rule.head) || builder != rule.head) terms_.signature.checks.push_back(rule);
    declare(terms_, Construction{rule.result, rule.arguments});
  }

  void add_symbol(SymbolId symbol) {
    const Declaration& declared = program_.symbols[symbol];
    const TermId term = theory_.symbols[symbol];
    if (declared.kind >= Declaration::Kind::destructor) return;
    if (theory_.is_public(term)) protocol_.knowledge.push_back(term);
    if (!declared.is_data && declared.kind != Declaration::Kind::tuple) return;
    data_.insert(terms_.head(term));
    for (std::size_t position = 0; position < terms_.args(term).size(); ++position)
      declare(terms_, Destructor{terms_.symbol(formatted("{}-proj-{}#", position + 1,
                                                         declared.name.empty() ? "tuple" : declared.name)),
                                 {term},
                                 terms_.arg(term, position)});
  }

  // The intruder may pass a failure, and so get past the rules that take none.
  void add_rules(SymbolId symbol) {
    const std::vector<Rewrite>& rules = theory_.rewrites(symbol);
    std::size_t earlier = 0;  // the rules that have priority
    for (std::size_t position = 0; position < rules.size(); ++position) {
      if (rules[position].is_otherwise) earlier = position;
      std::vector<Rewrite> uses{rules[position]};
      for (const TermId lenient : earlier == 0 ? TermList() : rules[position].may_fail)
        for (Rewrite use : std::vector(uses)) {
          std::ranges::replace(use.arguments, lenient, theory_.failure);
          if (occurs(terms_, lenient, use.result)) use.result = theory_.failure;
          uses.push_back(std::move(use));
        }
      for (const Rewrite& use : uses) add_rule(symbol, use, std::span(rules).first(earlier));
    }
  }

  void add_rule(SymbolId symbol, const Rewrite& use, std::span<const Rewrite> earlier) {
    // Its placeholders become variables, so that the difference from an earlier rule can speak of them.
    Substitution names;
    const auto rename = [&](TermId term) {
      return full_instance(terms_, term, names,
                           [&](TermId old) { return splitter_.new_variable(terms_.stem(old)); });
    };
    Destructor rule{terms_.symbol(marked(program_.symbols[symbol].name)), mapped(use.arguments, rename)};
    Assumptions unmatched;
    const auto differs = [&](const Rewrite& other) {
      return !theory_.agrees_on_failures(other, rule.arguments) ||
             splitter_.add_difference(unmatched, splitter_.listed(rule.arguments),
                                      splitter_.listed(other.arguments));
    };
    if (!std::ranges::all_of(earlier, differs)) return;
    std::erase(rule.arguments, theory_.failure);
    rule.result = rename(use.result);
    TermList results;
    if (use.result != theory_.failure) split(rule.result, results);
    if (results != TermList{rule.result}) terms_.signature.checks.push_back(rule);
    for (const TermId result : results) {
      rule.result = result;
      if (unmatched.differences.empty() && is_subterm_rule(terms_, rule) && !contains(parts_of(rule), result))
        declare(terms_, rule);
      else
        others_.emplace_back(rule, unmatched.differences);
    }
  }

  // To know a tuple is to know its parts.
  void split(TermId term, TermList& parts) const {
    if (!data_.contains(terms_.head(term)) || !terms_.is_composable(term)) return void(add_once(parts, term));
    for (const TermId part : terms_.args(term)) split(part, parts);
  }

  TermList parts_of(const Destructor& rule) const {
    TermList parts;
    for (const TermId argument : rule.arguments) split(argument, parts);
    return parts;
  }

  bool can_build(TermId term, const TermList& known) const {
    return contains(known, term) || theory_.is_public(term) ||
           (terms_.is_composable(term) &&
            std::ranges::all_of(terms_.args(term), [&](TermId part) { return can_build(part, known); }));
  }

  // The variables of the rule stay as they are, so what the subterm rules give here, they give for all
  // values.
  bool is_needless(const Destructor& rule) {
    TermList known = parts_of(rule);
    for (std::size_t before = 0; before != known.size() && !can_build(rule.result, known);) {
      before = known.size();
      for (const TermId term : TermList(known))
        for (const Opening& opening : openings_of(terms_, term))
          if (opening.narrowing.empty() &&
              std::ranges::all_of(opening.needs, [&](TermId need) { return can_build(need, known); }))
            split(opening.part, known);
    }
    return can_build(rule.result, known);
  }

  // Whether building a term that has this symbol may call for one with that, by the constructions so far.
  bool leads_to(TermId term, Symbol head) const {
    return has_subterm(terms_, term, [&](TermId part) {
      return terms_.is(part, head) ||
             std::ranges::any_of(terms_.signature.constructions, [&](const Construction& way) {
               return terms_.is(part, terms_.head(way.result)) &&
                      std::ranges::any_of(way.needs, [&](TermId need) { return leads_to(need, head); });
             });
    });
  }

  bool is_construction(const Destructor& rule) const {
    const std::span<const TermId> parts = terms_.args(rule.result);
    const TermList variables = variables_of(terms_, {rule.result});
    const Symbol head = terms_.head(rule.result);
    for (std::size_t position = 0; position < parts.size(); ++position)
      if (may_reveal(terms_, head, position)) return false;
    return !parts.empty() && is_on_distinct_variables(terms_, rule.result) &&
           variables_of(terms_, rule.arguments, variables) == variables &&
           std::ranges::none_of(rule.arguments, [&](TermId need) { return leads_to(need, head); });
  }

  Protocol& protocol_;
  Terms& terms_ = protocol_.terms;
  const Program& program_;
  const Theory& theory_;
  Splitter& splitter_;
  IdSet<Symbol> data_;
  IdMap<Symbol, Symbol> builders_;  // by constructor, the function of its first construction
  std::vector<std::pair<Destructor, std::vector<Comparison>>> others_;  // with where each applies
};

}  // namespace

void add_intruder(Protocol& protocol, const Program& program, const Theory& theory, Splitter& splitter) {
  IntruderRules(protocol, program, theory, splitter).add();
}

}  // namespace sate::proverif
