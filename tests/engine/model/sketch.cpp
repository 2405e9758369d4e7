#include "tests/engine/model/sketch.hpp"

#include <sstream>

#include "frontend/protocol/templates.hpp"
#include "sate/format.hpp"
#include "sate/query.hpp"
#include "tests/support/rows.hpp"
#include "tests/support/searched.hpp"
#include "tests/support/terms.hpp"

namespace sate::testing {
namespace {

Transition step_of(Terms& terms, const std::string& words, std::string label) {
  Transition step{.label = std::move(label)};
  std::istringstream stream(words);
  for (std::string word; stream >> word;) {
    const std::string rest = word.substr(word.find(':') + 1);
    if (word.starts_with("phase:")) step.phase = static_cast<unsigned>(std::stoul(rest));
    if (word.starts_with("in:")) step.guard.known.push_back(term_of(terms, rest));
    if (word.starts_with("out:")) step.sends.push_back(term_of(terms, rest));
    if (word.starts_with("new:")) step.fresh.push_back(term_of(terms, rest));
    if (!word.starts_with("event:")) continue;
    const TermId event = term_of(terms, rest);
    const TermId occurrence = terms.variable(formatted("O#{}", terms.size()), terms.constant("occurrence"));
    step.fresh.push_back(occurrence);
    step.adds.push_back(terms.make(terms.head(event), {terms.arg(event, 0), occurrence}));
  }
  step.recipients.assign(step.sends.size(), no_term);
  return step;
}

Goal goal_of(Terms& terms, Asked asked, unsigned last_phase) {
  const std::string name = formatted("goal{}", static_cast<int>(asked));
  const bool is_secrecy = asked == Asked::secrecy;
  Goal goal{name, is_secrecy ? Goal::Kind::secrecy : Goal::Kind::weak_authentication, terms.constant(name)};
  Query& query = goal.queries.emplace_back(Query{name});
  query.premises = {.present = {term_of(terms, is_secrecy ? "claim(M,MO)" : "accepted(M,MO)")},
                    .last_phase = last_phase};
  if (is_secrecy)
    query.premises.known = {term_of(terms, "M")};
  else
    query.alternatives = {{.events = {term_of(terms, "offered(M,MP)")}}};
  if (asked == Asked::injective_agreement) query.alternatives[0].injective = {0};
  compile_queries(terms, goal);
  return goal;
}

}  // namespace

void add_roles(Protocol& protocol, const std::vector<RoleSketch>& roles) {
  std::vector<protocol::RoleDraft> drafts;
  for (const auto& [steps, multiplicity, parent] : roles) {
    protocol::RoleDraft draft{{.name = formatted("r{}", drafts.size()),
                               .session_template = Template{term_of(protocol.terms, "a")},
                               .multiplicity = multiplicity,
                               .parent = parent}};
    for (const std::string& words : steps)
      draft.steps.push_back({step_of(protocol.terms, words, formatted("s{}", draft.steps.size()))});
    drafts.push_back(std::move(draft));
  }
  protocol::add_templates(protocol, std::move(drafts));
}

Protocol Sketch::with_sessions(unsigned sessions) const {
  Protocol protocol;
  protocol.terms = store_with_rows(rows);
  add_roles(protocol, roles);
  protocol::add_instances(protocol, {}, {.sessions = sessions});
  for (const std::string& message : knowledge) protocol.knowledge.push_back(term_of(protocol.terms, message));
  for (const Asked goal : asked) protocol.goals.push_back(goal_of(protocol.terms, goal, last_phase));
  return protocol;
}

bool is_proved(const Protocol& protocol, std::size_t goal, const Options& options) {
  return prove(protocol, {goal}, options, efforts::proof, Budget()).at(0).outcome ==
         ProofAttempt::Outcome::proved;
}

void expect_proof(const Protocol& protocol) {
  const GoalResult goal = searched(protocol, {}).goals.at(0);
  CHECK(goal.verdict == Verdict::no_attack);
  CHECK(goal.exercised);
  CHECK(is_proved(protocol));
}

std::vector<std::string> expect_attack(const Protocol& protocol) {
  const Result result = searched(protocol, {});
  REQUIRE(result.goals.at(0).verdict == Verdict::attack);
  CHECK(joined(result.caveats, "\n").find("the search missed") == std::string::npos);
  std::vector<std::string> steps = mapped(result.goals[0].trace.steps, &Step::action);
  steps.pop_back();
  return steps;
}

}  // namespace sate::testing
