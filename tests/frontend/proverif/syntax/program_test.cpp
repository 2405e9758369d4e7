// The Program that a ProVerif text gives.
#include <algorithm>
#include <array>
#include <functional>

#include "sate/lists.hpp"
#include "tests/frontend/proverif/syntax/reading.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

using namespace proverif;

Program program_of(std::string_view text, const Libraries& libraries = {}) {
  Reading reading = read_pv(text, libraries);
  INFO(text << "\n" << reading.diagnostics);
  REQUIRE_FALSE(mentions(reading.diagnostics, " error: "));
  return std::move(reading.program);
}

// A variable is written with a prime for each earlier one of its name.
class TreeWriter {
 public:
  explicit TreeWriter(const Program& program) : program_(program) {}

  std::string operator()(const Tree& tree) {
    std::string head = head_of(tree);
    if (tree.children.empty()) return head;
    return formatted("{}({})", head, joined(tree.children, " ", std::ref(*this)));
  }

  std::string operator()(const Formula& formula) {
    constexpr std::array names{"event", "attacker", "mess",   "table", "=",   "<>",
                               "<",     "<=",       "is_nat", "all",   "any", "==>"};
    const std::string terms = joined(formula.terms, " ", std::ref(*this));
    return formatted("{}{}({}{}){}{}", formula.is_injective ? "inj-" : "",
                     names.at(static_cast<std::size_t>(formula.kind)), terms,
                     joined(formula.parts, " ", std::ref(*this)),
                     formula.phase ? formatted("/{}", *formula.phase) : "",
                     formula.time ? "@" + program_.variables[*formula.time].name : "");
  }

 private:
  std::string head_of(const Tree& tree) {
    constexpr std::array names{"",       "",      "fail", "=", "<>", "<",    "<=",  "is_nat", "minus",
                               "&&",     "||",    "not",  "?", "is", "new ", "let", "if",     "get",
                               "insert", "event", "0",    "|", "!",  "in",   "out", "phase",  ""};
    std::string name = names.at(static_cast<std::size_t>(tree.kind));
    switch (tree.kind) {
      case Tree::Kind::apply: return tree.id == successor_symbol ? "succ" : program_.symbols[tree.id].name;
      case Tree::Kind::call: return program_.macros[tree.id];
      case Tree::Kind::minus:
      case Tree::Kind::phase: return name + std::to_string(tree.id);
      case Tree::Kind::variable:
      case Tree::Kind::bind:
      case Tree::Kind::fresh: {
        const std::string& variable = program_.variables[tree.id].name;
        add_once(seen_[variable], tree.id);
        return name + variable + repeated("'", position_of(seen_[variable], tree.id));
      }
      default: return name;
    }
  }

  const Program& program_;
  std::map<std::string, std::vector<VariableId>> seen_;
};

using Rows = std::initializer_list<std::pair<const char*, const char*>>;

void check_processes(std::string_view declarations, Rows rows) {
  for (const auto& [process, tree] : rows) {
    const Program program = program_of(formatted("{} process {}", declarations, process));
    INFO(process);
    CHECK(TreeWriter(program)(program.process) == tree);
  }
}

// clang-format off

TEST_CASE("what follows ';', 'in', 'then' or 'else' extends over '|', and what follows '!' does not") {
  check_processes("let P = 0. let Q = 0.", {
      {"!P | Q", "|(!(P(0)) Q(0))"},
      {"!new n: key; P | Q", "!(new n(|(P(0) Q(0))))"},
      {"!in(c, x: key) | Q", "|(!(in(c ?x 0)) Q(0))"},
      {"out(c, a); out(c, s) | Q", "out(c a |(out(c s 0) Q(0)))"},
      {"if true then P | Q else Q | P", "if(true |(P(0) Q(0)) |(Q(0) P(0)))"},
      {"module [k > file] { out(c, a) }; P | Q", "out(c a |(P(0) Q(0)))"},
      {"(let x = a in P) | Q", "|(let(?x a P(0) 0) Q(0))"}});
}

TEST_CASE("an 'else' joins the nearest statement that has none") {
  check_processes("let P = 0. let Q = 0.", {
      {"if true then let x = a in 0 else P", "if(true let(?x a 0 P(0)) 0)"},
      {"if true then new n: key; let x = a in 0 else P else Q", "if(true new n(let(?x a 0 P(0))) Q(0))"},
      {"if true then (if false then 0) else P", "if(true if(false 0 0) P(0))"},
      {"if true then !if false then 0 else P else Q", "if(true !(if(false 0 P(0))) Q(0))"},
      {"if true then 0 else if false then 0 else P", "if(true 0 if(false 0 P(0)))"},
      {"if true then x <- a; 0 else P", "if(true let(?x a 0 0) P(0))"},
      {"get t(x) else P", "get(t(?x) true 0 P(0))"},
      {"if true then out(c, if false then a) else P", "if(true out(c if(false a fail) 0) P(0))"}});
}

TEST_CASE("a variable is in scope after its pattern, and not in the 'else'") {
  check_processes("", {
      {"in(c, x: bitstring); let (x: bitstring, =x) = x in out(c, x) else out(c, x)",
       "in(c ?x let((?x' is(x)) x out(c x' 0) out(c x 0)))"},
      {"in(c, x: key); get t(x) suchthat x = a in 0", "in(c ?x get(t(?x') =(x' a) 0 0))"},
      {"(new a: key; out(c, a)) | out(c, h(a))", "|(new a(out(c a 0)) out(c h(a) 0))"},
      {"new key: key; new k: key; new in': key; new clé: key", "new key(new k(new in'(new clé(0))))"}});
}

TEST_CASE("operators bind as in ProVerif, and numbers become successors") {
  check_processes("", {
      {"if true || a = a && a <> s && not(false) then 0", "if(||(true &&(=(a a) &&(<>(a s) not(false)))) 0 0)"},
      {"in(c, n: nat); if 1 + n - 2 > 0 then 0", "in(c ?n if(<(0 minus2(succ(n))) 0 0))"},
      {"in(c, n + 2); if n >= 1 then 0", "in(c succ(succ(?n)) if(<=(succ(0) n) 0 0))"}});
}

TEST_CASE("a type converter is the identity unless types count") {
  check_processes("", {{"new k: key; let bits(x) = bits(k) in 0", "new k(let(?x k 0 0))"}});
  check_processes("set ignoreTypes = false.", {{"new k: key; let bits(x) = bits(k) in 0", "new k(let(bits(?x) bits(k) 0 0))"}});
  const auto tuples = [](std::string_view setting) {
    return std::ranges::count(program_of(formatted("{} process out(c, ((a, c), (c, a)))", setting)).symbols,
                              Declaration::Kind::tuple, &Declaration::kind);
  };
  CHECK(tuples("") == 1);
  CHECK(tuples("set ignoreTypes = false.") == 3);
}

TEST_CASE("each call of a macro has variables of its own") {
  check_processes("letfun g() = new r: key; r. letfun twice(x: bitstring) = (x, x). letfun lax(x: bitstring or fail) = twice(x)."
                  "let P(x: bitstring) = new n: key; out(c, x).", {
      {"out(c, (g(), g))", "out(c (new r(r) new r'(r')) 0)"},
      {"P(a) | P(s)", "|(P(let(?x a new n(out(c x 0)) 0)) P(let(?x' s new n'(out(c x' 0)) 0)))"},
      {"out(c, twice(h(a)))", "out(c let(?x h(a) (x x) fail) 0)"},
      {"in(c, y: bitstring); out(c, twice(y))", "in(c ?y out(c (y y) 0))"},
      {"out(c, lax(a))", "out(c let(?x a let(?x' x (x' x') fail) fail) 0)"}});
}

TEST_CASE("each expansion of a 'def' has names of its own, and sees only what came before the 'def'") {
  check_processes("def Tagged(wrap) { const tag: bitstring. letfun wrap(x: bitstring) = (h(tag), x). }"
                  "free tag: key. expand Tagged(one). expand Tagged(two).",
                  {{"in(c, y: bitstring); out(c, (one(y), two(y), tag))", "in(c ?y out(c ((h(tag@1) y) (h(tag@2) y) tag) 0))"}});
  CHECK(read_pv("def D() { letfun g = late. } const late: key. expand D(). process 0").diagnostics.starts_with("2:22 error: 'late' is not declared"));
}

TEST_CASE("a query becomes a formula") {
  for (const auto& [query, formula] : Rows{
           {"attacker(s) phase 1", "==>(attacker(s)/1 any())"},
           {"event(e(x)) && attacker(x) && x <> a ==> false", "==>(all(event(e(x)) attacker(x) <>(x a)) any())"},
           {"inj-event(e(x)) ==> (inj-event(f(x)) ==> event(e(a))) || x = a && true",
            "==>(inj-event(e(x)) any(==>(inj-event(f(x)) event(e(a))) all(=(x a) all())))"},
           {"event(e(x))@i ==> mess(c, x)@j && i > j", "==>(event(e(x))@i all(mess(c x)@j <(j i)))"},
           {"let y = h(x) in table(t(y)) ==> let z = (y, a) in event(e(z))", "==>(table(t(h(x))) event(e((h(x) a))))"}}) {
    const Program program = program_of(formatted("query x: bitstring, i, j: time; {}. process 0", query));
    REQUIRE(program.assertions.size() == 1);
    CHECK(TreeWriter(program)(program.assertions[0].formula) == formula);
    CHECK(program.assertions[0].text == query);
    CHECK(program.assertions[0].is_lone_fact == !mentions(query, "==>"));
  }
}

// clang-format on

TEST_CASE("there is an assertion for each query in order, and the lemmas come last") {
  using enum Assertion::Kind;
  const Program program = program_of(
      "lemma event(e(a)). query attacker( (* the *)\n late); putbegin event: e; secret n. pred p(key).\n"
      "noninterf s. weaksecret s. query secret n [real_or_random]; attacker(s) public_vars n.\n"
      "query k: key; p(k). not attacker(s). free late: key. process new n: key; in(c, n: key)");
  CHECK(mapped(program.assertions, &Assertion::kind) == std::vector{query, secret, unsupported, weak_secret,
                                                                    unsupported, unsupported, unsupported,
                                                                    assumption, lemma});
  CHECK(program.assertions[0].text == "attacker( late)");
  CHECK(program.assertions[1].binders.size() == 2);
  for (const Assertion& assertion : program.assertions)
    CHECK(assertion.obstacle.empty() == (assertion.kind != unsupported));
  CHECK(program.unsupported.empty());
}

TEST_CASE("'new n[x = M]' in a query names the binder, and the x that is in scope there") {
  const Program program = program_of(
      "query attacker(new n[x = a]). process in(c, x: key); in(c, x: bitstring); let x = c in 0 else new n: "
      "key");
  const Assertion::BoundName& name = program.assertions.at(0).names.at(0);
  const Tree& second_input = program.process.children[2];
  CHECK(name.binder == second_input.children[2].children[3].id);
  CHECK(name.scope.at(0).first == second_input.children[1].id);
  CHECK(program.assertions[0].formula.parts[0].terms[0].id == name.value);
}

TEST_CASE("what changes the meaning and has no place in the tree is unsupported") {
  for (const auto& [text, what] :
       Rows{{"set privateCommOnPublicTerms = false. process 0", "privateComm"},
            {"process sync 1 [tag]; out(c, s)", "'sync'"},
            {"pred p(key). process let k: key suchthat p(k) in out(c, k)", "predicates"},
            {"pred p(bitstring). restriction event(e(a)) ==> p(a). process 0", "predicates"}})
    CHECK(mentions(program_of(text).unsupported.at(0).what, what));
  const Program program =
      program_of("set keyCompromise = strict. set attacker = passive. set keyCompromise = none. process 0");
  CHECK(program.unsupported.empty());
  CHECK(program.has_passive_attacker);
  CHECK(program.key_compromise == proverif::KeyCompromise::none);
}

TEST_CASE("a destructor has its rules, and 'otherwise' orders them") {
  const Program program = program_of(
      "fun pick(bitstring): bitstring reduc forall x: bitstring; pick(h(x)) = fail\n"
      "otherwise forall x: bitstring or fail; pick(x) = x [private]. process 0");
  const Declaration& pick = program.symbols.back();
  CHECK((pick.kind == Declaration::Kind::destructor && pick.is_private));
  CHECK(mapped(pick.rules, &Rule::is_otherwise) == std::vector{false, true});
  CHECK(pick.rules[0].result.kind == Tree::Kind::fail);
  CHECK(program.variables[pick.rules[1].result.id].may_fail);
}

TEST_CASE("what comes from a library has the place of the call") {
  const Program program =
      program_of("process\n  Leak(s)",
                 {{"first", "free d: channel."}, {"second", "let Leak(x: bitstring) =\n\n\n\n out(d, x)."}});
  const Tree& output = program.process.children.at(0).children.at(2);
  CHECK(output.kind == Tree::Kind::output);
  CHECK(output.place == Place{3, 3, 7});
  CHECK(program_of("process\n  out(c, a); 0").process.place == Place{3, 3, 9});
}

TEST_CASE("the fuzzer's seed with every construct is read") {
  const Source source("m.pv", file_text("tests/fuzz/seeds/constructs.pv"));
  DiagnosticLog log(source);
  Budget budget;
  CHECK(read_program(source, {}, log, budget).assertions.size() == 11);
}

}  // namespace
}  // namespace sate::testing
