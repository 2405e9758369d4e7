#include "frontend/proverif/syntax/queries.hpp"

#include <algorithm>
#include <set>

#include "frontend/limits.hpp"
#include "frontend/proverif/syntax/functions.hpp"
#include "frontend/proverif/syntax/parse.hpp"
#include "frontend/proverif/syntax/terms.hpp"
#include "frontend/spelling.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

// Each binder of the main process that has this name, in the order of the tree.
std::vector<const Tree*> binders_named(const Context& context, const std::string& key) {
  std::vector<const Tree*> found;
  for_each_tree(context.program.process, [&](const Tree& tree) {
    context.budget.poll();
    if ((tree.kind == Tree::Kind::fresh || tree.kind == Tree::Kind::bind) &&
        context.program.variables[tree.id].name == key)
      found.push_back(&tree);
  });
  return found;
}

// Whether the target is in the tree. If so, `scope` gains the variables that are bound on the way there.
bool find_scope(const Tree& tree, const Tree& target, std::vector<VariableId>& scope) {
  if (&tree == &target) return true;
  for (std::size_t position = 0; position < tree.children.size(); ++position) {
    if (!find_scope(tree.children[position], target, scope)) continue;
    const auto add = [&](const Tree& part) {
      if (part.kind == Tree::Kind::bind) scope.push_back(part.id);
    };
    if (tree.kind == Tree::Kind::fresh) scope.push_back(tree.id);
    if (tree.kind == Tree::Kind::input && position == 2) for_each_tree(tree.children[1], add);
    if ((tree.kind == Tree::Kind::let || tree.kind == Tree::Kind::get) && position == 2)
      for_each_tree(tree.children[0], add);
    return true;
  }
  return false;
}

void report_missing_binder(Context& context, const Node& name, std::string_view what) {
  const auto names =
      mapped(context.program.variables, [](const Variable& variable) { return written(variable.name); });
  const Meaning* const global = context.find(name);
  context.error(name, about("'{}' is {} of the main process", name.text, what),
                global != nullptr && global->sort == Meaning::Sort::term
                    ? Hint(formatted("for the global '{0}', ask attacker({0})", name.text))
                    : did_you_mean(name.text, names));
}

std::vector<VariableId> secret_binders(Context& context, const Node& name) {
  const std::string key = context.key_of(name);
  if (const auto inner = context.bound_in_terms.find(key); inner != context.bound_in_terms.end())
    context.error(name, about("'{}' is bound inside a term, where a query cannot follow it", name.text)
                            .related_to(inner->second));
  const std::vector<const Tree*> binders = binders_named(context, key);
  if (binders.empty()) report_missing_binder(context, name, "no name or variable");
  return mapped(binders, &Tree::id);
}

bool is_fact(const Formula& formula) {
  using enum Formula::Kind;
  return formula.kind == event || formula.kind == attacker || formula.kind == message ||
         formula.kind == table;
}

bool has_injective_event(const Formula& formula) {
  return formula.is_injective || std::ranges::any_of(formula.parts, has_injective_event);
}

class FormulaChecker {
 public:
  explicit FormulaChecker(Context& context) : context_(context), assertion_(*context.assertion) {}

  void read(const Node& whole) {
    const Node& node = inside_lets(context_, whole);
    assertion_.is_lone_fact = node.kind != Kind::implies;
    Formula& formula = assertion_.formula = made(node, Formula::Kind::implies);
    formula.parts.push_back(premise(assertion_.is_lone_fact ? node : node[0]));
    formula.parts.push_back(assertion_.is_lone_fact ? made(node, Formula::Kind::any) : conclusion(node[1]));
    if (assertion_.obstacle.empty()) check_injectivity(node, formula);
  }

 private:
  Formula made(const Node& node, Formula::Kind kind) const {
    return {.kind = kind, .place = context_.place(node.text)};
  }
  bool is_query() const { return assertion_.kind == Assertion::Kind::query; }

  Formula premise(const Node& node) {
    Formula all = made(node, Formula::Kind::all);
    add_premises(node, all.parts);
    check_variables_of_tests(node, all.parts);
    return all.parts.size() == 1 ? std::move(all.parts[0]) : std::move(all);
  }

  void add_premises(const Node& whole, std::vector<Formula>& parts) {
    const std::size_t outer = context_.locals.size();
    if (const Node& node = inside_lets(context_, whole); node.kind == Kind::conjunction) {
      for (const Node& part : node.children) add_premises(part, parts);
    } else {
      const Formula& part = parts.emplace_back(atom(node));
      if (part.kind == Formula::Kind::equal)
        context_.error(node, "a premise cannot be an equality", "write the same term in both places");
      if (!is_fact(part) && !part.terms.empty() && part.terms[0].kind == Tree::Kind::variable &&
          context_.program.variables[part.terms[0].id].type == time_type)
        context_.error(node, "times can be compared only after '==>'");
    }
    context_.locals.resize(outer);
  }

  void check_variables_of_tests(const Node& node, const std::vector<Formula>& premises) {
    if (!assertion_.obstacle.empty()) return;
    std::set<VariableId> known;
    for (const bool are_facts : {true, false})
      for (const Formula& part : premises) {
        if (is_fact(part) != are_facts) continue;
        for (const Tree& term : part.terms)
          for_each_tree(term, [&](const Tree& inner) {
            if (inner.kind == Tree::Kind::variable && known.insert(inner.id).second && !are_facts)
              context_.error(node, about("'{}' is only compared: it must also occur in a fact of the premise",
                                         written(context_.program.variables[inner.id].name)));
          });
      }
    if (std::ranges::none_of(premises, is_fact))
      context_.error(node, "a premise needs a fact, such as an event");
  }

  Formula conclusion(const Node& whole) {
    const std::size_t outer = context_.locals.size();
    const Node& node = inside_lets(context_, whole);
    Formula formula;
    if (node.kind == Kind::conjunction || node.kind == Kind::disjunction) {
      formula = made(node, node.kind == Kind::conjunction ? Formula::Kind::all : Formula::Kind::any);
      for (const Node& part : node.children) formula.parts.push_back(conclusion(part));
    } else if (node.kind == Kind::implies) {
      if (!is_query()) context_.error(node, "only a query can have a second '==>'");
      formula = made(node, Formula::Kind::implies);
      formula.parts.push_back(atom(without_brackets(node[0])));
      if (formula.parts[0].kind != Formula::Kind::event)
        context_.error(node[0], "only an event can stand before a nested '==>'");
      formula.parts.push_back(conclusion(node[1]));
    } else if (node.text == "true" || node.text == "false") {
      formula = made(node, node.text == "true" ? Formula::Kind::all : Formula::Kind::any);
    } else {
      formula = atom(node);
    }
    context_.locals.resize(outer);
    return formula;
  }

  Formula atom(const Node& node) {
    switch (node.kind) {
      case Kind::equal: return comparison(node, Formula::Kind::equal);
      case Kind::unequal: return comparison(node, Formula::Kind::unequal);
      case Kind::less:
      case Kind::greater: return comparison(node, Formula::Kind::less);
      case Kind::at_most:
      case Kind::at_least: return comparison(node, Formula::Kind::at_most);
      case Kind::in_phase: return in_phase(node);
      case Kind::at_time: return at_time(node);
      case Kind::name:
      case Kind::call: return fact(node);
      case Kind::choice: context_.refuse_equivalence(node);
      default:
        context_.error(node, "expected a fact, such as event(e(x)) or attacker(M)",
                       node.kind == Kind::negation ? "a lone fact already asks that it never comes about"
                       : node.kind == Kind::disjunction
                           ? "'||' can stand only after '==>'; ask one query for each case"
                           : "");
        return made(node, Formula::Kind::event);
    }
  }

  Formula comparison(const Node& node, Formula::Kind kind) {
    Checked left = check_term(context_, node[0]);
    Checked right = check_term(context_, node[1], left.type);
    if ((kind == Formula::Kind::less || kind == Formula::Kind::at_most) && left.type != time_type)
      context_.expect_type(node[0], left.type, nat_type);
    if (node.kind == Kind::greater || node.kind == Kind::at_least) std::swap(left, right);
    Formula formula = made(node, kind);
    formula.terms = {std::move(left.tree), std::move(right.tree)};
    return formula;
  }

  Formula in_phase(const Node& node) {
    Formula formula = atom(node[0]);
    if (!is_fact(formula) || formula.kind == Formula::Kind::event)
      context_.error(node, "only 'attacker', 'mess' and 'table' can have a phase");
    formula.phase = context_.number(node[1], limits::items, "phase");
    context_.program.last_phase = std::max(context_.program.last_phase, formula.phase.value_or(0));
    return formula;
  }

  Formula at_time(const Node& node) {
    Formula formula = atom(node[0]);
    if (!is_fact(formula))
      context_.error(node, "only events, 'attacker', 'mess' and 'table' can have a time");
    if (!is_query()) context_.error(node[1], "only a query can speak of times");
    if (const Meaning* const time = context_.find(node[1], {Meaning::Sort::variable}, "a variable")) {
      context_.expect_type(node[1], time->result, time_type);
      formula.time = time->id;
    }
    return formula;
  }

  Formula fact(const Node& node) {
    const std::string_view name = callee(node).text;
    const auto with_terms = [&](Formula::Kind kind, std::vector<TypeId> types) {
      Formula formula = made(node, kind);
      const Meaning meaning{.parameters = std::move(types)};
      for (Checked& term : check_arguments(context_, node, &meaning))
        formula.terms.push_back(std::move(term.tree));
      return formula;
    };
    if (name == "attacker") return with_terms(Formula::Kind::attacker, {any_type});
    if (name == "mess") return with_terms(Formula::Kind::message, {channel_type, any_type});
    if (name == "is_nat") return with_terms(Formula::Kind::is_nat, {nat_type});
    if (name == "event" || name == "inj-event" || name == "table") return record(node, name);
    if (name == "subterm") {
      with_terms(Formula::Kind::all, {any_type, any_type});
      context_.unsupported(node, "sate does not model 'subterm'");
      return made(node, Formula::Kind::all);
    }
    if (const Meaning* const event = context_.find(callee(node));
        event != nullptr && event->sort == Meaning::Sort::event) {
      const std::string mended = formatted("event({})", node.text);
      context_.error(node, about("'{}' is an event, not a fact", name),
                     {formatted("write {}", excerpt(mended)), {std::string(node.text), mended}});
    }
    check_arguments(context_, node, context_.find(callee(node), {Meaning::Sort::predicate}, "a fact"));
    context_.unsupported(node, "sate does not model predicates that are defined by clauses");
    return made(node, Formula::Kind::all);
  }

  Formula record(const Node& node, std::string_view name) {
    const bool is_table = name == "table";
    Formula formula = made(node, is_table ? Formula::Kind::table : Formula::Kind::event);
    formula.is_injective = name == "inj-event";
    if (formula.is_injective && !is_query())
      context_.error(node[0], "only a query can have an injective event");
    if (node.arguments().size() != 1)
      context_.error(node[0], wrong_argument_count(name, 1, node.arguments().size()));
    else
      formula.terms.push_back(check_record(context_, without_brackets(node[1]),
                                           is_table ? Meaning::Sort::table : Meaning::Sort::event)
                                  .tree);
    return formula;
  }

  // Witnesses are distinct for distinct executions of an event, so it must be clear of which.
  void check_injectivity(const Node& node, const Formula& formula) {
    const Formula& before = formula.parts[0];
    if (!has_injective_event(formula.parts[1]) || has_injective_event(before) ||
        before.kind == Formula::Kind::event)
      return;
    if (std::ranges::count(before.parts, Formula::Kind::event, &Formula::kind) != 1)
      context_.error(node[0], "an 'inj-event' after '==>' needs one before it");
  }

  Context& context_;
  Assertion& assertion_;
};

void read_private_name(Context& context, const Node& name) {
  const Meaning* const meaning = context.find(name, {Meaning::Sort::term}, "a free name");
  if (meaning == nullptr) return;
  const Declaration& symbol = context.program.symbols[meaning->id];
  if (symbol.kind != Declaration::Kind::name || !symbol.is_private)
    context.error(name, about("'{}' is not a private free name", name.text),
                  formatted("declare it as in 'free {}: bitstring [private].'", name.text));
  context.assertion->weak_name = meaning->id;
}

void read_secret(Context& context, const Node& claim) {
  context.assertion->kind = Assertion::Kind::secret;
  context.assertion->binders = secret_binders(context, claim[0]);
  if (has_option(claim[2], "real_or_random") || has_option(claim[2], "pv_real_or_random"))
    context.unsupported(claim, "'real_or_random' asks for an equivalence, which sate does not support");
  for (const Node& option : claim[2].children)
    if (!option.text.starts_with("cv_"))
      check_options(
          context, {.children = {&option, 1}},
          "reachability pv_reachability real_or_random pv_real_or_random proveAll induction noInduction "
          "noneSat noneVerif discardSat discardVerif fullSat fullVerif instantiateSat instantiateVerif");
}

// What sate cannot state is an open question if ProVerif would answer it. If it is only trusted, it is left
// out, which can cost a proof but makes none wrong. A restriction takes runs away, so no attack holds
// without.
void add_assertion(Context& context, Assertion assertion) {
  using enum Assertion::Kind;
  if (!assertion.obstacle.empty()) {
    if (assertion.kind == restriction) {
      context.program.unsupported.push_back({assertion.obstacle, assertion.place});
      return;
    }
    if (assertion.kind == axiom || assertion.kind == assumption) {
      context.log.warn(assertion.place, "ignored-assumption",
                       formatted("this is not used, as {}", assertion.obstacle));
      return;
    }
    assertion = {.kind = unsupported,
                 .text = assertion.text,
                 .obstacle = assertion.obstacle,
                 .place = assertion.place};
  }
  context.program.assertions.push_back(std::move(assertion));
}

Assertion::Kind kind_of_assertion(Kind declaration) {
  switch (declaration) {
    case Kind::lemma: return Assertion::Kind::lemma;
    case Kind::axiom: return Assertion::Kind::axiom;
    case Kind::restriction: return Assertion::Kind::restriction;
    case Kind::assumption: return Assertion::Kind::assumption;
    case Kind::weak_secret: return Assertion::Kind::weak_secret;
    default: return Assertion::Kind::query;
  }
}

void read_claim(Context& context, const Node& declaration, const Node& claim) {
  if (declaration.kind == Kind::weak_secret) {
    read_private_name(context, declaration[0]);
    return;
  }
  context.bind_all(declaration[0], false);
  if (declaration.kind == Kind::noninterference) {
    for (const Node& secret : declaration[1].children) {
      read_private_name(context, secret[0]);
      for (const Node& value : secret.arguments()) check_term(context, value);
    }
    context.unsupported(claim, "'noninterf' asks for an equivalence, which sate does not support");
    return;
  }
  if (claim.kind == Kind::secret)
    read_secret(context, claim);
  else
    FormulaChecker(context).read(claim[0]);
  if (claim.size() == 1 || claim[1].text.empty()) return;
  for (const Node& name : claim[1].children) secret_binders(context, name);
  if (context.assertion->obstacle.empty()) context.unsupported(claim, "sate does not model 'public_vars'");
}

}  // namespace

void add_assertions(Context& context, const Node& declaration) {
  const bool is_one_claim =
      declaration.kind == Kind::weak_secret || declaration.kind == Kind::noninterference;
  context.mode = Context::Mode::query;
  for (const Node& claim : is_one_claim ? std::span(&declaration, 1) : declaration[1].children) {
    if (claim.kind == Kind::ignored) continue;
    Assertion assertion{.kind = kind_of_assertion(declaration.kind),
                        .text = on_one_line(claim.text),
                        .place = context.place(claim.text)};
    context.locals.clear();
    context.assertion = &assertion;
    read_claim(context, declaration, claim);
    context.assertion = nullptr;
    // A restriction with `for` concerns only queries that sate cannot state.
    if (declaration.kind != Kind::restriction || claim.size() == 1)
      add_assertion(context, std::move(assertion));
  }
}

Checked check_bound_name(Context& context, const Node& node) {
  const Node& name = node[0];
  const std::vector<const Tree*> binders =
      filtered(binders_named(context, context.key_of(name)),
               [](const Tree* binder) { return binder->kind == Tree::Kind::fresh; });
  if (binders.empty()) {
    report_missing_binder(context, name, "made by no 'new'");
    return {};
  }
  if (binders.size() > 1)
    context.error(
        name,
        about("'{}' is ambiguous: {} restrictions make a name so called", name.text,
              Detail{std::to_string(binders.size())})
            .related_to(binders[0]->place)
            .related_to(binders[1]->place),
        formatted("each call of a macro has its own; rename one, or ask 'query secret {}'", name.text));
  const TypeId type = context.program.variables[binders[0]->id].type;
  Assertion::BoundName bound{context.new_variable(name, type), binders[0]->id};
  std::vector<VariableId> scope;  // the innermost comes first
  find_scope(context.program.process, *binders[0], scope);
  for (std::size_t position = 1; position < node.size(); position += 2) {
    const Node& variable = node[position];
    Checked value = check_term(context, node[position + 1]);
    const auto found = std::ranges::find(scope, context.key_of(variable),
                                         [&](VariableId id) { return context.program.variables[id].name; });
    if (variable.kind == Kind::number) {
      context.unsupported(variable, "sate does not number the copies of a replication");
    } else if (found == scope.end()) {
      context.error(variable, about("'{}' is not bound at 'new {}'", variable.text, name.text));
    } else {
      context.expect_type(node[position + 1], value.type, context.program.variables[*found].type);
      bound.scope.emplace_back(*found, std::move(value.tree));
    }
  }
  context.assertion->names.push_back(std::move(bound));
  return context.make(node, Tree::Kind::variable, context.assertion->names.back().value, type);
}

}  // namespace sate::proverif::reading
