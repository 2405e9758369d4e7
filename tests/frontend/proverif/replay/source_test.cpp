// The model is made of one file, and the program is then changed under it. So the model has an attack that
// the program has not, as it would after a fault in the translation.
#include <functional>
#include <memory>

#include "engine/portfolio/check.hpp"
#include "engine/portfolio/settle.hpp"
#include "frontend/proverif/syntax/check.hpp"
#include "frontend/proverif/translation/translate.hpp"
#include "sate/format.hpp"
#include "tests/support/catch.hpp"

namespace sate::proverif {
namespace {

using Change = std::function<void(Program&)>;
using Statement = Tree::Kind;

const std::string declarations = R"(
type key. free c: channel. free d: channel [private]. free a, b: bitstring. free s: bitstring [private].
free k: key [private]. free j: key. fun h(bitstring): bitstring. fun enc(bitstring, key): bitstring.
reduc forall m: bitstring, x: key; dec(enc(m, x), x) = m.
table t(bitstring). event e(bitstring). event f(bitstring).
)";

Protocol changed_under(const std::string& text, const Change& change) {
  const Source source("model.pv", declarations + text);
  Budget budget;
  DiagnosticLog log(source);
  const auto program = std::make_shared<Program>(read_program(source, {}, log, budget));
  Protocol protocol = translate(program, {}, log, budget);
  if (change) change(*program);
  return protocol;
}

Result checked(const Protocol& protocol, const Options& options = {}) {
  Budget budget(Polls{1'000'000});
  return check(protocol, options, budget);
}

void expect_rejection(const std::string& text, const std::string& reason, const Change& change) {
  INFO(text);
  REQUIRE(checked(changed_under(text, {})).goals.at(0).verdict == Verdict::attack);
  const GoalResult goal = checked(changed_under(text, change)).goals.at(0);
  CHECK(goal.verdict == Verdict::inconclusive);
  CHECK_THAT(goal.obstacle, Catch::Contains(reason));
  CHECK(goal.trace.steps.empty());
}

SymbolId id_of(const Program& program, std::string_view name) {
  return static_cast<SymbolId>(position_of(mapped(program.symbols, &Declaration::name), name));
}

Change hiding(std::string_view name) {
  return [name](Program& program) { program.symbols.at(id_of(program, name)).is_private = true; };
}

void for_each_tree(Tree& tree, Statement kind, const std::function<void(Tree&)>& visit) {
  if (tree.kind == kind) visit(tree);
  for (Tree& child : tree.children) for_each_tree(child, kind, visit);
}

Change at_each(Statement kind, const std::function<void(Tree&)>& visit) {
  return [=](Program& program) { for_each_tree(program.process, kind, visit); };
}

// In the processes only.
Change replacing(std::string_view old_name, std::string_view new_name) {
  return [=](Program& program) {
    for_each_tree(program.process, Statement::apply, [&](Tree& term) {
      if (term.id == id_of(program, old_name)) term.id = id_of(program, new_name);
    });
  };
}

void ask_second_query(Program& program) { program.assertions[0] = program.assertions.at(1); }

const std::string secrecy = "query attacker(s). process ";

TEST_CASE("the replay on the source executes the file's own tests and terms") {
  expect_rejection(secrecy + "in(c, x: bitstring); if x = a then out(c, s)", "is not reached",
                   replacing("a", "b"));
  expect_rejection(secrecy + "out(c, (s, a))", "has another message", replacing("a", "b"));
  expect_rejection(secrecy + "event e(a); out(c, s)", "has another argument", replacing("a", "b"));
  expect_rejection(secrecy + "out(c, s)", "has another channel", replacing("c", "d"));
  expect_rejection(secrecy + "let x = dec(enc(a, k), j) in 0 else out(c, s)", "is not reached",
                   replacing("j", "k"));
}

TEST_CASE("the intruder of the replay has only the file's public symbols and equations") {
  expect_rejection(secrecy + "in(c, =h(a)); out(c, s)", "cannot compute", hiding("h"));
  expect_rejection(secrecy + "out(c, enc(s, j))", "the query holds", hiding("dec"));
  expect_rejection(secrecy + "out(c, s)", "a channel that the intruder does not know", hiding("c"));
  expect_rejection(secrecy + "in(c, =a); out(c, s)", "who is passive",
                   [](Program& program) { program.has_passive_attacker = true; });
  const Change drop_equations = [](Program& program) {
    program.equations.clear();
    hiding("dec")(program);
  };
  expect_rejection(
      "fun open(bitstring, key): bitstring. equation forall m: bitstring, x: key; open(enc(m, x), x) = m." +
          secrecy + "out(c, enc(s, j))",
      "the query holds", drop_equations);
  expect_rejection("free w: bitstring [private]. weaksecret w. process out(c, h(w))",
                   "no function of the file", hiding("h"));
}

TEST_CASE("the replay on the source heeds replication, phases and tables") {
  expect_rejection(secrecy + "out(c, enc(enc(s, k), k)) | !in(c, x: bitstring); out(c, dec(x, k))",
                   "is not replicated",
                   at_each(Statement::replication, [](Tree& tree) { tree.kind = Statement::call; }));
  expect_rejection(secrecy + "(phase 1; out(c, k)) | (phase 2; in(c, =k); out(c, s))",
                   "after phase 2 has begun",
                   at_each(Statement::phase, [](Tree& tree) { tree.id = 3 - tree.id; }));
  const Change ask_for_b = [](Program& program) {
    for_each_tree(program.process, Statement::equal_to,
                  [&](Tree& tree) { tree.children[0].id = id_of(program, "b"); });
  };
  expect_rejection(secrecy + "insert t(b); get t(=a) in 0 else out(c, s)", "although a row fits", ask_for_b);
  expect_rejection(secrecy + "insert t(a); get t(=a) in out(c, s)", "does not fit", ask_for_b);
}

TEST_CASE("the replay on the source refuses a message of the wrong type") {
  expect_rejection(secrecy + "out(c, enc(a, k)) | in(c, x: bitstring); let y = dec(x, k) in out(c, s)",
                   "is not reached", [](Program& program) {
                     program.ignores_types = false;
                     program.symbols[id_of(program, "a")].result = bool_type;
                     program.symbols[id_of(program, "enc")].parameters[0] = bool_type;
                   });
}

TEST_CASE("the replay on the source decides the query as the file states it") {
  const auto expect_to_hold = [](std::string_view broken, std::string_view kept, std::string_view process) {
    expect_rejection(formatted("query x: bitstring, y: bitstring; {}. query x: bitstring, y: bitstring, u: "
                               "time, v: time; {}. process {}",
                               broken, kept, process),
                     "the query holds", ask_second_query);
  };
  expect_to_hold("inj-event(f(x)) ==> inj-event(e(x))", "event(f(x)) ==> event(e(x))",
                 "event e(a); !event f(a)");
  expect_to_hold("event(f(x))", "inj-event(f(x)) ==> inj-event(e(x))", "!event e(a); event f(a)");
  expect_to_hold("event(f(x))", "event(f(x)) ==> (event(e(b)) ==> event(e(a)))",
                 "event e(a); event e(b); event f(a)");
  expect_to_hold("event(f(x))", "event(f(x))@u ==> event(e(y))@v && v < u && x <> y",
                 "event e(b); event f(a)");
  expect_to_hold("attacker(new m)", "attacker(new n)",
                 "new m: bitstring; new n: bitstring; out(c, (m, h(n)))");
  expect_to_hold("attacker(s)", "attacker(s) phase 0", "phase 1; out(c, s)");
  expect_rejection("query secret m. query secret n. process new m: key; new n: key; out(c, m)",
                   "the query holds", ask_second_query);
  expect_rejection(
      "query attacker(s). query x: bitstring; event(e(x)) ==> event(f(x)). process event e(a); out(c, s)",
      "the restriction in line 6 excludes it",
      [](Program& program) { program.assertions[1].kind = Assertion::Kind::restriction; });
}

TEST_CASE("attacks that hinge on order, on a number or on a rule that gives a tuple replay on the source") {
  const std::string text = GENERATE(
      std::string("event g. query event(f(a)) ==> (event(g) ==> event(e(a))). process event g; "
                  "event e(a); event f(a)"),
      secrecy + "(out(d, a); out(c, k)) | (in(d, x: bitstring); in(c, =k); out(c, s))",
      "reduc forall m: bitstring, x: key; both(enc(m, x)) = (x, m). " + secrecy + "out(c, enc(enc(s, k), k))",
      "fun seal(bitstring): bitstring. reduc forall m: bitstring; unseal(seal(m)) = (m, m). " + secrecy +
          "out(c, seal(s))",
      secrecy + "insert t(a) | get t(x) in 0 else get t(y) in out(c, s)",
      secrecy + "in(c, (x: bitstring, n: nat)); if 0 >= n then out(c, s)");
  INFO(text);
  CHECK(checked(changed_under(text, {})).verdict == Verdict::attack);
}

TEST_CASE("the search goes on to another attack once the source has rejected one") {
  const std::string text = secrecy + "(in(c, =a); out(c, s)) | (in(c, =b); out(c, enc(s, j)))";
  for (const char* const name : {"a", "b"})
    CHECK(checked(changed_under(text, [name](Program& program) {
            for_each_tree(program.process, Statement::equal_to, [&](Tree& tree) {
              if (tree.children[0].id == id_of(program, name)) tree.children[0].id = id_of(program, "s");
            });
          })).verdict == Verdict::attack);
}

TEST_CASE("a rejected attack and a goal that cannot be stated stay open in every schedule") {
  Protocol protocol = changed_under(
      "query attacker(s). query attacker(k). query attacker(d). query attacker(b). process out(c, (s, a))",
      replacing("a", "b"));
  protocol.goals.pop_back();
  protocol.goals[2] = {.name = "unstated", .obstacle = "it is too odd"};
  const auto expect_open = [](const Result& result) {
    CHECK(result.verdict == Verdict::inconclusive);
    CHECK(result.trace.steps.empty());
    CHECK(mapped(result.goals, &GoalResult::verdict) ==
          std::vector{Verdict::inconclusive, Verdict::no_attack, Verdict::inconclusive});
    CHECK_THAT(result.goals.at(0).obstacle, Catch::Contains("does not replay on the file"));
    CHECK(result.goals.at(2).obstacle == "it is too odd");
  };
  Result result = checked(protocol);
  expect_open(result);
  Budget budget(Polls{1'000'000});
  settle_goals(protocol, {}, budget, result);
  expect_open(result);
  for (const Encoding encoding : {Encoding::causal, Encoding::forall}) {
    Options options;
    options.encoding = encoding;
    expect_open(checked(protocol, options));
  }
}

}  // namespace
}  // namespace sate::proverif
