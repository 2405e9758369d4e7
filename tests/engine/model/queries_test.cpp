// The compiler of queries, and injectivity in the searches and the prover.
#include "sate/query.hpp"
#include "sate/replay/protocol/eavesdrop.hpp"
#include "tests/engine/model/sketch.hpp"
#include "tests/support/narration.hpp"
#include "tests/support/script.hpp"
#include "tests/support/searched.hpp"
#include "tests/support/terms.hpp"
#include "tests/support/text.hpp"
#include "tests/support/translated_if.hpp"

namespace sate::testing {
namespace {

// Whether the acceptances from `next` on can each have an offer of their own, which fits in either argument.
bool has_matching(const std::vector<std::pair<int, int>>& accepted, std::size_t next,
                  const std::vector<std::pair<int, int>>& offered) {
  if (next == accepted.size()) return true;
  for (std::size_t offer = 0; offer < offered.size(); ++offer)
    if ((offered[offer].first == accepted[next].first || offered[offer].second == accepted[next].second) &&
        has_matching(accepted, next + 1, without(offered, offer)))
      return true;
  return false;
}

TEST_CASE("An injective query is broken exactly if its occurrences have no matching") {
  std::set<std::size_t> occurrences;  // of the attack states that were needed
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    narration::Dice dice(seed);
    Protocol protocol;
    Terms& terms = protocol.terms;
    const auto some = [&](std::string_view event, std::size_t count) {
      std::vector<std::pair<int, int>> values;
      while (values.size() < count) {
        const int first = static_cast<int>(dice.below(3));
        const int second = values.emplace_back(first, dice.below(3)).second;
        protocol.facts.push_back(
            term_of(terms, formatted("{}(x{},y{},o{})", event, first, second, protocol.facts.size())));
      }
      return values;
    };
    const auto accepted = some("accepted", most_occurrences);
    const auto offered = some("offered", 1 + dice.below(4));
    Goal& goal = protocol.goals.emplace_back();
    goal.queries = {{"q",
                     {.present = {term_of(terms, "accepted(X,Y,O)")}},
                     {{.events = {term_of(terms, "offered(X,M,MP)")}, .injective = {0}},
                      {.events = {term_of(terms, "offered(M,Y,MP)")}, .injective = {0}}}}};
    compile_queries(terms, goal);
    const Budget budget;
    Algebra algebra(protocol.terms, false);
    Execution start(protocol, algebra, {}, budget);
    const std::optional<Violation> violation = violation_of(protocol, 0, start, algebra, budget);
    CHECK(violation.has_value() != has_matching(accepted, 0, offered));
    CHECK_FALSE((violation && is_proved(protocol)));
    occurrences.insert(violation ? goal.attacks[violation->attack].occurrences : 0);
  }
  CHECK(occurrences == std::set<std::size_t>{0, 1, 2, 3});
}

TEST_CASE("A message without a challenge gives agreement, but not injective agreement") {
  Sketch sketch{{{{"new:N event:offered(N) out:scrypt(k,N)"}}, {{"in:scrypt(k,T) event:accepted(T)"}}},
                {Asked::agreement}};
  expect_proof(sketch.with_sessions(2));
  sketch.asked = {Asked::injective_agreement};
  CHECK_FALSE(is_proved(sketch.with_sessions(1)));
  CHECK(expect_attack(sketch.with_sessions(2)) == std::vector<std::string>{"r0.s0", "r1.s0", "r1.s0"});
}

// AVISPA's replay protection would call the second of two equal acceptances a replay.
TEST_CASE("A challenge gives injective agreement, even on a value that is the same each time") {
  const std::string value = GENERATE("T", "c");
  const std::string theirs = value == "c" ? "c" : "N";
  const Sketch sketch{{{{"in:T event:offered(" + value + ") out:scrypt(k,T)"}},
                       {{"new:N out:N", "in:scrypt(k,N) event:accepted(" + theirs + ")"}}},
                      {Asked::injective_agreement}};
  CHECK(searched(sketch.with_sessions(3), {}).exhaustive);
  expect_proof(sketch.with_sessions(3));
}

TEST_CASE("Two acceptances of one instance need two offers") {
  const Sketch sketch{{{{"in:T event:offered(T) out:scrypt(k,T)"}},
                       {{"new:N out:N", "in:scrypt(k,N) event:accepted(N)", "event:accepted(N)"}}},
                      {Asked::injective_agreement}};
  CHECK(expect_attack(sketch.with_sessions(1)).size() == 4);
}

// Each parent makes a number of offers, and then lets any number of children accept.
Sketch offering(std::size_t offers) {
  return {{{std::vector<std::string>(offers, "event:offered(c)"), Multiplicity::once},
           {{"event:accepted(c)"}, Multiplicity::many, Parent{0, offers - 1}}},
          {Asked::injective_agreement}};
}

TEST_CASE("Three acceptances break a query although any two of them have offers") {
  CHECK(searched(offering(2).with_sessions(2), {}).verdict == Verdict::no_attack);
  CHECK_FALSE(is_proved(offering(2).with_sessions(2)));
  CHECK(expect_attack(offering(2).with_sessions(3)).size() == 5);
}

TEST_CASE("A search with more occurrences than the attack states count is not exhaustive") {
  CHECK(searched(offering(most_occurrences).with_sessions(most_occurrences), {}).exhaustive);
  const Protocol beyond = offering(most_occurrences).with_sessions(most_occurrences + 1);
  Budget budget;
  for (const Result& result : {searched(beyond, {}), check(beyond, {}, budget)}) {
    CHECK_FALSE(result.exhaustive);
    CHECK_FALSE(result.goals.at(0).proved);
    CHECK_THAT(joined(result.caveats, "\n"), Catch::Contains("injectivity was checked for 3 occurrences"));
  }
}

TEST_CASE("The prover refuses an alternative in which one fact could be two injective events") {
  Protocol protocol =
      Sketch{{{{"new:N event:offered(N) event:accepted(N)"}}}, {Asked::injective_agreement}}.with_sessions(1);
  expect_proof(protocol);
  Goal& goal = protocol.goals[0];
  goal.queries[0].alternatives[0].events.push_back(term_of(protocol.terms, "offered(M,MQ)"));
  goal.queries[0].alternatives[0].injective.push_back(1);
  compile_queries(protocol.terms, goal);
  expect_attack(protocol);
}

TEST_CASE("The standard attack states of an IF file are read as the queries that they come from") {
  const std::string text = file_text("protocols/nsl.hlpsl");
  const std::vector<Goal> stated = protocol_of(text).goals;
  const std::vector<Goal> spelt_out = protocol_of(translated_if(text)).goals;
  const auto shapes = [](const Goal& goal) {
    return mapped(goal.queries, [](const Query& query) {
      return formatted("{} {} {}", query.name, query.alternatives.size(), query.other_instance != no_term);
    });
  };
  CHECK(mapped(spelt_out, shapes) == mapped(stated, shapes));
  CHECK(std::ranges::any_of(spelt_out, has_replay_protection));
}

}  // namespace
}  // namespace sate::testing
