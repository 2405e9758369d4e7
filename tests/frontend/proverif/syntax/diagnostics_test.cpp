// The errors, warnings and limits of the ProVerif reader.
#include "frontend/language.hpp"
#include "tests/frontend/proverif/syntax/reading.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

// Each row has a text, with '$' at the place of its only diagnostic, and a part of that.
void check_diagnostics(std::initializer_list<std::pair<std::string, const char*>> rows) {
  for (const auto& [marked, report] : rows) {
    const std::string found = read_pv(replaced(marked, "$", "")).diagnostics;
    INFO(marked << "\n" << found);
    CHECK(found.starts_with(formatted("2:{} ", marked.find('$') + 1)));
    CHECK(mentions(found, report));
    CHECK_FALSE(mentions(found, "\n"));
  }
}

// clang-format off

TEST_CASE("a syntax error in a ProVerif file is reported once, at its place") {
  check_diagnostics({
      {"free b: key$ process 0", "a '.' is missing here"},
      {"free b: key$; process 0", "does not end a declaration"},
      {"$fre b: key. process 0", "did you mean 'free'?"},
      {"free $secret: key. process 0", "'secret' is a reserved word"},
      {"fun g$/2. process 0", "untyped language"},
      {"$// a note\nprocess 0", "(* like this *)"},
      {"$(* a (* note *) process 0", "never closed"},
      {"free b: key$.", "is a library, for --lib"},
      {"process out(c, a)$ out(c, a)", "a ';' is missing here"},
      {"let P = out(c, a)$ event e(a). process P", "a ';' is missing here"},
      {"let P = let x = a$ let y = a in 0. process P", "an 'in' is missing here"},
      {"let P = out(c, a)$\nlet Q = 0. process P", "a '.' is missing here"},
      {"$#define N 2\nprocess 0", "preprocessor"},
      {"process out(c, a)$;", "remove the last one"},
      {"process out(c, a)$.", "does not follow the main process"},
      {"process out(c, h(a)$; 0", "so out is not closed"},
      {"process let x = a$; 0", "write 'in'"},
      {"process if a = s$ out(c, a)", "a 'then' is missing"},
      {"process if a $== s then 0", "write '='"},
      {"process if a $!= s then 0", "write '<>'"},
      {"process if true $and true then 0", "'&&'"},
      {"process (if true then 0) $else 0", "no 'if', 'let' or 'get' is open"},
      {"process out(c, a) $|| 0", "write '|'"},
      {"process out(c, a $xor s)", "declare a function"},
      {"let P = 0. process P$; 0", "nothing can follow"},
      {"query event(e(a)) $=> event(f(a)). process event e(a); event f(a)", "'==>'"},
      {"nounif x: key; attacker(x)$ query attacker(s). process out(c, s)", "a '.' is missing here"}});
}

TEST_CASE("a file that breaks a rule of ProVerif is refused") {
  check_diagnostics({
      {"free b: $kee. process 0", "'kee' is not declared [did you mean 'key'?]"},
      {"const $h: key. process 0", "'h' is already declared on line 1"},
      {"type $time. process 0", "already a reserved word"},
      {"fun g(key): $bool. process 0", "only a destructor"},
      {"fun g(key): key [$privat]. process 0", "did you mean 'private'?"},
      {"fun g(key): key $[data, private]. process 0", "cannot be 'data'"},
      {"fun $g(key, key): key [typeConverter]. process 0", "takes one argument"},
      {"reduc g($a) = true. process 0", "is a free name"},
      {"reduc forall x: bitstring, k: key; g($dec(x, k)) = x. process 0", "is a destructor"},
      {"reduc forall x, y: key; g(x) = $y. process 0", "not in its arguments"},
      {"reduc g(true) = true; $other(true) = true. process 0", "must be for 'g'"},
      {"reduc g(true) = true; g($0) = true. process 0", "has the type nat, but bool"},
      {"reduc forall x: key; $x = x. process 0", "has the form"},
      {"reduc g(true) = $fail. process 0", "can stand only"},
      {"fun g(bitstring): bool reduc forall x: bitstring or fail; g($h(x)) = true. process 0", "may fail"},
      {"equation forall x: key, y: bitstring; h(y) = $x. process 0", "has the type key"},
      {"let P = $P. process P", "must be complete"},
      {"let P(x: key, $x: key) = 0. process 0", "declared twice"},
      {"let P = phase 1. process phase 1; $P", "must rise"},
      {"process phase 2; $phase 1", "must rise"},
      {"process out($a, a)", "but channel is expected"},
      {"process new k: key; out(c, h($k))", "['bits' converts it]"},
      {"process out(c, $h(a, a))", "takes 1 argument, not 2"},
      {"process out(c, $e(a))", "is an event, not a term"},
      {"process out(c, $a())", "is not a function"},
      {"process out(c, if true then a else $c)", "but bitstring is expected"},
      {"process if $a then 0", "but bool is expected"},
      {"process in(c, ($a, x: key))", "write '=a'"},
      {"process in(c, (x: key, =$x))", "'x' is not declared"},
      {"process let $h(x) = a in 0", "[data]"},
      {"process new n: $nat", "no name can have"},
      {"process in(c, n: nat); out(c, $n + n)", "must be a number"},
      {"process get t(x) suchthat $event e(x); true in 0", "can have no"},
      {"set attacker = $pasive. process 0", "did you mean 'passive'?"},
      {"expand $D(key). process 0", "--lib"},
      {"def D() { expand $D(). } expand D(). process 0", "comes before"}});
}

TEST_CASE("a query that breaks a rule of ProVerif is refused") {
  check_diagnostics({
      {"query k: key; attacker($dec(a, k)). process 0", "is a destructor"},
      {"query $e(a). process 0", "[write event(e(a))]"},
      {"query attacker(new $n). let P = new n: key. process P | P", "ambiguous"},
      {"query attacker(new $s). process 0", "ask attacker(s)"},
      {"query attacker(new n[$x = a]). process (in(c, x: bitstring)) | new n: key", "not bound at"},
      {"query secret $s. process 0", "ask attacker(s)"},
      {"query secret $n. process new n: key; out(c, new n: key; n)", "inside a term"},
      {"query x: bitstring; attacker(x) && $x = a. process 0", "cannot be an equality"},
      {"query x: bitstring; $attacker(s) && x <> a. process 0", "only compared"},
      {"query $attacker(s) ==> inj-event(e(a)). process 0", "needs one before it"},
      {"query event(e(a)) ==> ($attacker(a) ==> false). process 0", "only an event"},
      {"query $event(e(a)) phase 1. process 0", "can have a phase"},
      {"query i: key; event(e(a))@$i. process 0", "but time is expected"},
      {"axiom event(e(a)) ==> $inj-event(f(a)). process 0", "only a query"},
      {"weaksecret $a. process 0", "not a private free name"}});
}

TEST_CASE("equivalence is refused by name") {
  check_diagnostics({{"process out(c, $choice[a, s])", "equivalence is not supported"},
                     {"process in(c, $diff[x: key, y: key])", "equivalence is not supported"},
                     {"$equivalence out(c, a) out(c, s)", "equivalence is not supported"}});
}

TEST_CASE("a query that holds or fails for no reason of the protocol's gets a warning") {
  check_diagnostics({
      {"query $attacker(s). let Unused = out(c, s). process 0", "unused-secret"},
      {"$weaksecret s. process 0", "unused-secret"},
      {"query $attacker(s). process new s: key; out(c, s)", "hidden-secret: this asks about the global 's', which no process uses"},
      {"query $attacker(s). process out(c, h(s)); new s: key; out(c, s)", "hidden-secret: this asks about the global 's', and not"},
      {"query $attacker(a). process 0", "public-secret"},
      {"query event(e(a)) ==> $event(f(a)). process event e(a)", "unused-event"},
      {"process get t($a) in 0", "rebound-name"},
      {"set $ignoretypes = false. process 0", "did you mean 'ignoreTypes'?"},
      {"pred p. axiom $event(e(a)) ==> p. process 0", "ignored-assumption"}});
  for (const char* const text : {"const k: key [private]. reduc reveal(true) = k. query attacker(k). process 0",
                                 "query event(e(a)) ==> attacker(a). process event e(a); let a = s in get t(=a) in 0"})
    CHECK(read_pv(text).diagnostics.empty());
}

// clang-format on

TEST_CASE("one run reports the errors of many declarations") {
  const auto lines = [](std::string_view text) {
    std::string numbers;
    const std::string found = '\n' + read_pv(text).diagnostics;
    for (std::size_t start = 0; start != std::string::npos; start = found.find('\n', start + 1))
      numbers += found[start + 1];
    return numbers;
  };
  CHECK(lines("free b key.\nfun g(key: key\nfree d: key.\nlet P = out(c; 0.\nprocess in(c)") == "2356");
  CHECK(lines("free b: kee.\nlet P = out(c, h(b, x)).\nquery attacker(y).\nprocess P | Q") == "23345");
}

TEST_CASE("a mistake in a library is reported with that file's name and line") {
  CHECK(read_pv("process 0", {{"lib", "type a.\ntype"}}).diagnostics.starts_with("0:0 error: in lib.pvl:2:"));
  CHECK(read_pv("process 0", {{"lib", "\nfree b: kee."}})
            .diagnostics.starts_with("0:0 error: in lib.pvl:2:9: 'kee'"));
  CHECK(read_pv("\nexpand D(a). process 0", {{"lib", "def D(t) { const b: t. }"}})
            .diagnostics.starts_with("3:1 error: in lib.pvl:1:21:"));
}

TEST_CASE("a long process is read, and what would exhaust the stack or the memory is refused") {
  const auto report = [](const std::string& text) { return read_pv(text).diagnostics; };
  const std::string steps = repeated("out(c, a);\n", 1'500);
  CHECK(report("process " + steps + "0").empty());
  CHECK(mentions(report("process " + steps + steps + "0"), "the limit is 2000"));
  CHECK(mentions(report("let P = " + steps + "0. process " + steps + "P"), "the limit is 2000"));
  for (const char* const opening : {"(", "!", "out(c, h(", "in(c, (", "if true then 0 else "})
    CHECK(mentions(report("process " + std::string(opening) +
                          repeated(std::string_view(opening).ends_with('(') ? "(" : opening, 5'000)),
                   "levels of nesting"));
  CHECK(mentions(report("process out(c, 99999999999999999999)"), "the limit is 500"));
  std::string doubling = "let P0 = 0.";
  for (int level = 1; level <= 40; ++level)
    doubling += formatted("let P{0} = P{1} | P{1}.", level, level - 1);
  CHECK(mentions(report(doubling + "process 0"), "once the macros are expanded"));
}

TEST_CASE("a ProVerif file is told by its code, whatever its comments say") {
  const auto told = [](const char* name, const char* text) { return language_of(Source(name, text)).name; };
  CHECK(told("-", "(* Protocol: NSL (* nested *)\nrole alice(A)\n*)\ntype key.\nfree c: channel.") ==
        "ProVerif");
  CHECK(told("m.pv", "(*\nprotocol p(I,R)\n*) set attacker = passive.") == "ProVerif");
  CHECK(told("-", "% free c: channel. (*\nrole alice(A)") == "HLPSL");
}

TEST_CASE("the outline has each name in its scope, and nested comments") {
  const Source source("m.pv",
                      "(* a (* b *) c *) free x: channel.\nlet P(y: bitstring) = in(x, x': bitstring); "
                      "out(x, (x', y)).\nprocess P(y)");
  const Outline outline = outline_of(source);
  const auto declaration_at = [&](std::string_view context, std::size_t length) {
    const Outline::Name* const name =
        outline.meaning_of(source.text().substr(source.text().find(context), length));
    return name != nullptr ? name->declaration : "none";
  };
  CHECK(outline.tokens_of(source.text()).at(0).text == "(* a (* b *) c *)");
  CHECK(declaration_at("x, (", 1) == "free x: channel");
  CHECK(declaration_at("x', y", 2) == "x': bitstring");
  CHECK(declaration_at("y)).", 1) == "y: bitstring");
  CHECK(declaration_at("P(y)", 1) == "let P(y: bitstring)");
  CHECK(declaration_at("y)\n", 1) == "none");
}

}  // namespace
}  // namespace sate::testing
