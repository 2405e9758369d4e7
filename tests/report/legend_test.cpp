#include "report/text/legend.hpp"

#include <random>

#include "sate/format.hpp"
#include "tests/report/examples.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

std::string random_message(std::mt19937& random, std::size_t depth) {
  if (depth == 0) return formatted("N{}", random() % 3);
  const std::string left = random_message(random, random() % depth);
  const std::string right = random_message(random, depth - 1);
  switch (random() % 4) {
    case 0: return formatted("{}, {}", left, right);
    case 1: return formatted("{{{}}}inv({})", right, left);
    case 2: return formatted("{{{}, {}}}k", left, right);
    default: return formatted("xor({}, {})", left, right);
  }
}

// A definition uses only earlier names, and a longer name such as α2 comes after α.
std::string expanded(std::string text, const Legend& legend) {
  const std::vector<Legend::Entry> last_first(legend.entries().rbegin(), legend.entries().rend());
  for (const Legend::Entry& entry : last_first)
    for (std::size_t at = 0; (at = text.find(entry.name)) != std::string::npos;)
      text.replace(at, entry.name.size(), entry.definition);
  return text;
}

}  // namespace

TEST_CASE("short messages are left alone") {
  const Trace trace = sending({"{Na, Nb, a}ka", "{Na, Nb, a}ka"});
  CHECK(Legend({&trace}, {}).entries().empty());
}

TEST_CASE("a ticket that is passed along has one name everywhere") {
  const Trace trace = sending({"{c, s, Kcs}kgs, {s, Kcs, N2}Kcg", "{c, s, Kcs}kgs, T"});
  const Legend legend({&trace}, {});
  REQUIRE(legend.entries().size() == 1);
  CHECK(legend.entries()[0].definition == "{c, s, Kcs}kgs");
  CHECK(legend.shortened("{c, s, Kcs}kgs, T") == "α, T");
  CHECK(legend.shortened("{c, s, Kcs}kgs2, T") == "{c, s, Kcs}kgs2, T");
}

TEST_CASE("the bars of a symmetric cipher stay with its braces") {
  const Trace trace =
      sending({"{|h(Na, Nb, Nc, Nd, a, b)|}k1, Na, Nb", "{|h(Na, Nb, Nc, Nd, a, b)|}k2, Na, Nb"});
  const Legend legend({&trace}, {});
  REQUIRE(legend.entries().size() == 1);
  CHECK(legend.entries()[0].definition == "h(Na, Nb, Nc, Nd, a, b)");
  CHECK(legend.shortened("{|h(Na, Nb, Nc, Nd, a, b)|}k1") == "{|α|}k1");
}

TEST_CASE("a term goes by the variable that holds it, unless the trace has that word already") {
  Trace trace = sending({"{c, s, Kcs}kgs, {s, Kcs, N2, N3, N4, N5, N6}Kcg, {c, s, Kcg}kag"});
  trace.names = {{"{c, s, Kcs}kgs", "Ticket"}, {"{c, s, Kcg}kag", "N2"}};
  CHECK(Legend({&trace}, {}).shortened(trace.steps[0].arrows[0].message) == "Ticket, α, N2_2");
}

TEST_CASE("the legend gives back every message that it shortened") {
  std::mt19937 random(1);
  std::size_t shortened = 0;
  for (int round = 0; round < 100; ++round) {
    std::vector<std::string> messages(5);
    for (std::string& message : messages) message = random_message(random, 1 + random() % 7);
    const Trace trace = sending(messages);
    const Legend legend({&trace}, {});
    for (const std::string& message : messages) {
      REQUIRE(expanded(legend.shortened(message), legend) == message);
      shortened += legend.shortened(message) != message ? 1 : 0;
    }
  }
  CHECK(shortened > 200);
}

TEST_CASE("brackets that do not match lose no text") {
  for (const std::string message :
       {")))} a long message, (((with {no, end} to it at all", "h(((((((((((((((((((((((((((((((("}) {
    const Trace trace = sending({message});
    const Legend legend({&trace}, {});
    CHECK(expanded(legend.shortened(message), legend) == message);
  }
}

}  // namespace sate::testing
