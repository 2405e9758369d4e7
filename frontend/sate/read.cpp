// From the assertions of a SATE file to a problem. Declarations are read first, wherever they stand.
#include "frontend/sate/read.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "frontend/limits.hpp"
#include "frontend/prolog_names.hpp"
#include "frontend/sate/problem_draft.hpp"
#include "frontend/spelling.hpp"
#include "frontend/wording.hpp"
#include "sate/lists.hpp"
#include "sate/logic/conjuncts.hpp"
#include "sate/logic/rewriting.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace spec {
namespace {

using Literals = std::vector<ProblemDraft::Literal>;

constexpr std::array<std::string_view, 8> assertion_names{
    "sort", "super_sort", "constant", "invariant", "facts", "goal", "action", "simplification"};

// Prolog code is passed over. A fact of a predicate without code would say something, so it is refused.
// Tells whether the file is SATMC's.
bool skip_prolog(ProblemDraft& draft) {
  std::set<std::string_view> predicates{"triple_step_action", "on_the_fly_conditions"};
  for (const Node* rule : draft.assertions(Part::prolog_rule)) predicates.insert(rule->name());
  for (const Node* fact : draft.assertions(Part::prolog_fact)) {
    if (predicates.contains(fact->name())) continue;
    draft.error(*fact, about("'{}' does not start an assertion of SATE here", fact->name()),
                did_you_mean(fact->name(), {assertion_names.begin(), assertion_names.end()}));
  }
  return predicates.contains("init_sate");
}

// A sort needs no declaration of its own if something is declared to be of it.
void read_signature(ProblemDraft& draft, bool checks_names) {
  Terms& terms = draft.problem.terms;
  SortDeclarations& signature = draft.problem.signature;
  std::set<std::string_view> known{"fluent", "action"};
  std::vector<const Node*> used;
  const auto define = [&](const Node& sort) { return terms.symbol(*known.insert(sort.name()).first); };
  const auto use = [&](const Node& sort) { return terms.symbol(used.emplace_back(&sort)->name()); };
  for (const Node* assertion : draft.assertions(Part::sort)) define((*assertion)[0]);
  for (const Node* assertion : draft.assertions(Part::super_sort))
    signature.super_sorts.push_back({define((*assertion)[0]), use((*assertion)[1])});
  for (const Node* assertion : draft.assertions(Part::constant)) {
    const Node& arity = (*assertion)[0];
    const Symbol name = terms.symbol(arity.name());
    const Symbol sort = define((*assertion)[1]);
    signature.constants.push_back({name, mapped(arity.children, use), sort});
    if (arity.size() == 0) draft.constants.insert(name);
  }
  for (const Node* sort : used) {
    if (!checks_names || known.contains(sort->name())) continue;
    Speller speller(sort->name());
    for (const std::string_view name : known) speller.consider(name);
    draft.error(*sort, about("the sort '{}' is not declared", sort->name()), speller.suggestion());
  }
}

class AssertionReader {
 public:
  AssertionReader(ProblemDraft& draft, bool is_satmc)
      : draft_(draft), terms_(draft.problem.terms), checker_(draft, is_satmc) {}

  void read_invariant(const Node& assertion) {
    const Node& body = bare(assertion[0]);
    const std::span<const Node> parts = body.children;
    Invariant invariant{.place = draft_.place(assertion)};
    if (body.kind == Part::term) {
      invariant.left = fluent(body, {});
    } else if (body.kind == Part::negation) {
      invariant = {Invariant::Kind::never, fluent(parts[0], {}), no_term, invariant.place};
    } else if (body.kind == Part::relation && parts[1].kind == Part::equivalent) {
      invariant = {Invariant::Kind::equivalent, fluent(parts[0], {}), fluent(parts[2], {}), invariant.place};
    } else if (body.kind == Part::relation && parts[1].kind == Part::equal) {
      checker_.check_declared(parts[0]);
      checker_.check_declared(parts[2]);
      invariant = {Invariant::Kind::equal, draft_.term(parts[0]), draft_.term(parts[2]), invariant.place};
    } else {
      return draft_.error(body, "an invariant is p, ~p, p <=> q or s = t");
    }
    if (invariant.right != no_term) check_equation(assertion, invariant);
    draft_.problem.invariants.push_back(invariant);
  }

  void read_facts(const Node& assertion, Rewriter& rewriter) {
    for (const Node& element : assertion[0].children) {
      const TermId fact = fluent(element, {});
      for_each_variable(bare(element), [&](const Node& variable, TermId) {
        draft_.error(variable, about("the initial state cannot hold the variable {}", variable.name()));
      });
      if (rewriter.truth(rewriter.normal(fact)) == false)
        draft_.error(element, "an invariant says that this fluent never holds");
      draft_.problem.initial.push_back(fact);
    }
  }

  Rule read_rule(const Node& assertion) {
    const std::span<const Node> parts = assertion.children;
    const Node& pre = parts[parts.size() - 3];
    Rule rule{draft_.term(parts[0]), draft_.place(parts[0])};
    checker_.check(parts[0], sorts().action(), {});
    VariableSorts variables;
    sorts().infer(rule.action, sorts().action(), variables);

    Literals literals;
    if (assertion.kind == Part::action) rule.condition.parts.push_back(draft_.formula(parts[1], literals));
    for (const ProblemDraft::Literal& literal : literals)
      if (literal.right == nullptr)
        draft_.error(*literal.left, "a condition compares terms with = and \\=",
                     "a fluent belongs in the list of preconditions");
    for (const Node& element : pre.children)
      read_premise(element, assertion.kind == Part::action, rule, literals);
    limits::require(rule.pre.size(), limits::nesting, "preconditions", rule.place);
    const auto effect = [&](const Node& element) {
      literals.push_back({&bare(element)});
      return fluent(element, variables);
    };
    rule.add = mapped(parts[parts.size() - 2].children, effect);
    rule.del = mapped(parts.back().children, effect);
    check_sorts(literals, variables);
    check_proviso(literals, rule);
    if (assertion.kind != Part::simplification) return rule;
    const std::vector<TermId> matched = variables_of(terms_, rule.pre);
    if (rule.pre.empty() || variables_of(terms_, {rule.action}, matched) != matched)
      draft_.error(parts[0], "a simplification needs premises that hold all its variables");
    return rule;
  }

  // goal(Formula), goal(Name,Formula) or goal(Name,Condition,Formula).
  ProblemGoal read_goal(const Node& assertion, std::string name) {
    std::span<const Node> parts = assertion.children;
    if (parts.size() > 1) {
      if (bare(parts[0]).kind != Part::term) draft_.error(parts[0], "expected the name of the goal");
      name = bare(parts[0]).name();
      parts = parts.subspan(1);
    }
    ProblemGoal goal{std::move(name), draft_.place(assertion)};
    Literals literals;
    for (const Node& part : parts)
      if (Formula formula = draft_.formula(part, literals);
          formula.kind != Formula::Kind::all || !formula.parts.empty())
        goal.formula.parts.push_back(std::move(formula));
    if (goal.formula.parts.size() == 1) goal.formula = Formula(goal.formula.parts.front());
    check_sorts(literals, {});
    check_goal_variables(literals, goal.place);
    limits::require(linked_fluents(goal.formula), limits::nesting, "variables in a goal", goal.place);
    return goal;
  }

 private:
  Sorts& sorts() { return checker_.sorts(); }

  template <class Visit>
  void for_each_variable(const Node& node, Visit visit) {
    if (node.kind == Part::term && node.size() == 0 && terms_.is_variable(draft_.term(node)))
      visit(node, draft_.term(node));
    for (const Node& child : node.children) for_each_variable(child, visit);
  }

  TermId fluent(const Node& wrapped, const VariableSorts& variables) {
    const Node& node = bare(wrapped);
    if (node.kind != Part::term) {
      draft_.error(node, "expected a fluent, found a formula");
      return terms_.constant("fluent");
    }
    checker_.check(node, sorts().fluent(), variables);
    return draft_.term(node);
  }

  void read_premise(const Node& element, bool may_be_negative, Rule& rule, Literals& literals) {
    const Formula premise = draft_.formula(element, literals);
    if (premise.kind == Formula::Kind::present)
      rule.pre.push_back(premise.left);
    else if (premise.kind == Formula::Kind::absent && may_be_negative)
      rule.absent.push_back(premise.left);
    else if (premise.right != no_term && may_be_negative)
      rule.condition.parts.push_back(premise);
    else
      draft_.error(element, may_be_negative ? "a precondition is a fluent, a negated fluent or a comparison"
                                            : "the premise of a simplification is a fluent");
  }

  void check_sorts(const Literals& literals, const VariableSorts& variables) {
    for (const ProblemDraft::Literal& literal : literals)
      if (literal.right != nullptr) {
        checker_.check_declared(*literal.left);
        checker_.check_declared(*literal.right);
      } else if (literal.left->kind == Part::term) {
        checker_.check(*literal.left, sorts().fluent(), variables);
      }
  }

  // Only a variable that is marked as standing for every value is free of the proviso.
  void check_proviso(const Literals& literals, const Rule& rule) {
    const std::vector<TermId> parameters = variables_of(terms_, {rule.action});
    limits::require(parameters.size(), limits::nesting, "variables in an action", rule.place);
    check_open_variables(
        literals, IdSet<TermId>(parameters.begin(), parameters.end()),
        [&](const ProblemDraft::Literal& literal, const Node& variable) {
          if (literal.kind == Formula::Kind::present || !variable.name().starts_with('_'))
            draft_.error(
                variable,
                about("the variable {} is not an argument of the action {}", variable.name(),
                      terms_.name(rule.action)),
                "every variable of the condition and of the three lists must occur in the action's own term");
        });
  }

  // The most fluents with variables that have to be matched together.
  std::size_t linked_fluents(const Formula& formula) const {
    std::size_t most = formula.kind == Formula::Kind::present && !terms_.is_ground(formula.left) ? 1 : 0;
    if (formula.kind == Formula::Kind::any)
      for (const Formula& part : formula.parts) most = std::max(most, linked_fluents(part));
    if (formula.kind != Formula::Kind::all) return most;
    for (const Conjuncts& group : independent_groups(terms_, {&formula}, {})) {
      std::size_t sum = 0;
      for (const Formula* conjunct : group) sum += linked_fluents(*conjunct);
      most = std::max(most, sum);
    }
    return most;
  }

  void check_goal_variables(const Literals& literals, Place place) {
    IdSet<TermId> valued;
    for (const ProblemDraft::Literal& literal : literals) {
      if (literal.kind != Formula::Kind::present) continue;
      const std::vector<TermId> variables = variables_of(terms_, {draft_.term(*literal.left)});
      limits::require(variables.size(), limits::nesting, "variables in a goal", place);
      valued.insert(variables.begin(), variables.end());
    }
    check_open_variables(literals, valued, [&](const ProblemDraft::Literal& literal, const Node& variable) {
      if (literal.right != nullptr && !variable.name().starts_with('_'))
        draft_.error(variable, about("no fluent of the goal gives {} a value", variable.name()));
    });
  }

  template <class Check>
  void check_open_variables(const Literals& literals, const IdSet<TermId>& valued, Check check) {
    IdMap<TermId, const Node*> owners;
    for (const ProblemDraft::Literal& literal : literals) {
      const auto visit = [&](const Node& node, TermId variable) {
        if (valued.contains(variable)) return;
        check(literal, node);
        if (owners.emplace(variable, literal.left).first->second != literal.left)
          draft_.error(node, about("{} stands for every value, so it cannot link two literals", node.name()));
      };
      for_each_variable(*literal.left, visit);
      if (literal.right != nullptr) for_each_variable(*literal.right, visit);
    }
  }

  // Values are kept in normal form, so rewriting must be possible and must lose no sort.
  void check_equation(const Node& assertion, const Invariant& invariant) {
    const std::size_t left = variables_of(terms_, {invariant.left}).size();
    const std::size_t right = variables_of(terms_, {invariant.right}).size();
    const std::size_t all = variables_of(terms_, {invariant.left, invariant.right}).size();
    if (left < all && right < all)
      return draft_.error(assertion, "each side of this invariant has a variable that the other lacks");
    if (all > 0 || invariant.kind != Invariant::Kind::equal) return;
    const bool left_stays = TermOrder(terms_).precedes(invariant.left, invariant.right);
    const TermId smaller = left_stays ? invariant.left : invariant.right;
    for (const Symbol sort : sorts().of(left_stays ? invariant.right : invariant.left))
      if (!sorts().has(smaller, sort))
        return draft_.error(assertion, about("{} lacks the sort {} of the term that it replaces",
                                             terms_.show(smaller), terms_.name(sort)));
  }

  ProblemDraft& draft_;
  Terms& terms_;
  SortChecker checker_;
};

}  // namespace
}  // namespace spec

Problem read_sate(const Source& source, const Options& /*options*/, Budget& budget) {
  using spec::Part;
  spec::ProblemDraft draft(source, budget);
  Problem& problem = draft.problem;
  const bool is_satmc = spec::skip_prolog(draft);
  spec::read_signature(draft, !is_satmc);

  spec::AssertionReader reader(draft, is_satmc);
  for (const spec::Node* assertion : draft.assertions(Part::invariant)) reader.read_invariant(*assertion);
  Rewriter rewriter(problem.terms, problem.invariants, budget);
  for (const spec::Node* assertion : draft.assertions(Part::facts)) reader.read_facts(*assertion, rewriter);
  for (const spec::Node* assertion : draft.assertions(Part::action))
    problem.rules.push_back(reader.read_rule(*assertion));
  for (const spec::Node* assertion : draft.assertions(Part::simplification))
    problem.simplifications.push_back(reader.read_rule(*assertion));
  const std::vector<const spec::Node*> goals = draft.assertions(Part::goal);
  UniqueNames names;
  for (const spec::Node* assertion : goals) {
    ProblemGoal goal = reader.read_goal(
        *assertion, goals.size() == 1 ? "goal" : formatted("goal_{}", problem.goals.size() + 1));
    goal.name = names.claim(goal.name);
    problem.goals.push_back(std::move(goal));
  }
  draft.throw_errors();
  return std::move(problem);
}

void outline_sate(const Source& source, Budget& budget, Outline& outline) {
  using namespace spec;
  using enum Outline::Kind;
  outline.line_comments = {"%"};
  outline.block_comment_start = "/*";
  outline.block_comment_end = "*/";
  outline.predefine(keyword, {assertion_names.begin(), assertion_names.end()});
  const ProblemDraft draft(source, budget);
  for (const Node* sort : draft.assertions(Part::sort))
    outline.declare({(*sort)[0].name(), Outline::Kind::type, std::string(sort->text)});
  for (const Node* symbol : draft.assertions(Part::constant))
    outline.declare(
        {(*symbol)[0].name(), (*symbol)[0].size() == 0 ? constant : function, std::string(symbol->text)});
}

}  // namespace sate
