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

struct Occurrence {
  bool is_offer = false;
  std::size_t first = 0;
  std::size_t second = 0;
};

// Whether the acceptances from `next` on can each have an earlier offer of their own, which fits in either
// argument.
bool has_matching(const std::vector<Occurrence>& run, std::size_t next = 0) {
  if (next == run.size()) return true;
  if (run[next].is_offer) return has_matching(run, next + 1);
  for (std::size_t offer = 0; offer < next; ++offer)
    if (run[offer].is_offer &&
        (run[offer].first == run[next].first || run[offer].second == run[next].second) &&
        has_matching(without(run, offer), next))
      return true;
  return false;
}

// A protocol that starts with the facts of the run.
Protocol after(std::span<const Occurrence> run) {
  Protocol protocol;
  Terms& terms = protocol.terms;
  for (const auto [is_offer, first, second] : run)
    protocol.facts.push_back(term_of(terms, formatted("{}(x{},y{},o{})", is_offer ? "offered" : "accepted",
                                                      first, second, protocol.facts.size())));
  Goal& goal = protocol.goals.emplace_back();
  goal.queries = {{"q",
                   {.present = {term_of(terms, "accepted(X,Y,O)")}},
                   {{.events = {term_of(terms, "offered(X,M,MP)")}, .injective = {0}},
                    {.events = {term_of(terms, "offered(M,Y,MP)")}, .injective = {0}}}}};
  compile_queries(terms, goal);
  return protocol;
}

// Those of the first attack state that the run comes to, or 0.
std::size_t occurrences_that_break(const std::vector<Occurrence>& run) {
  for (std::size_t length = 1; length <= run.size(); ++length) {
    Protocol protocol = after(std::span(run).first(length));
    const Budget budget;
    Algebra algebra(protocol.terms, false);
    Execution start(protocol, algebra, {}, budget);
    if (const std::optional<Violation> violation = violation_of(protocol, 0, start, algebra, budget))
      return protocol.goals[0].attacks[violation->attack].occurrences;
  }
  return 0;
}

TEST_CASE("An injective query is broken exactly if its occurrences have no matching") {
  std::set<std::size_t> occurrences;  // of the attack states that were needed
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    narration::Dice dice(seed);
    std::vector<Occurrence> run(most_occurrences + 1 + dice.below(4));
    for (Occurrence& one : run) one = {true, dice.below(3), dice.below(3)};
    for (Occurrence& late : std::span(run).last(most_occurrences)) late.is_offer = false;
    CHECK_FALSE((!has_matching(run) && is_proved(after(run))));
    // The last offer comes after none, one or two of the acceptances.
    for (auto offer = run.end() - most_occurrences - 1; offer + 1 != run.end(); ++offer) {
      CHECK((occurrences_that_break(run) == 0) == has_matching(run));
      occurrences.insert(occurrences_that_break(run));
      std::iter_swap(offer, offer + 1);
    }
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
