// What each construct of ProVerif's language means, shown by the answers for small models.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

TEST_CASE("a term that fails selects the 'else' of a 'let', and neither branch of an 'if'") {
  check_leaks({
      {"attack", "process new k: key; in(c, x: bitstring); let y = dec(x, k) in 0 else out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); let y = dec(x, k) in out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); if dec(x, k) <> a then out(c, s) else out(c, s)"},
      {"attack", "process new k: key; in(c, x: bitstring); if x = a || dec(x, k) = a then out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); if dec(x, k) = a || x = a then out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); event e(dec(x, k)); out(c, s)"}});
}

TEST_CASE("the rules of a destructor with 'otherwise' are tried in order") {
  const std::string pick = "const yes: bitstring. fun pick(bitstring, bitstring): bitstring "
                           "reduc forall x: bitstring; pick(h(x), yes) = yes "
                           "otherwise forall x: bitstring, y: bitstring; pick(h(x), y) = x. ";
  check_leaks({{"attack", pick + "process out(c, h(s))"}});
  check_answers({{"attack", pick + "query event(e(a)). process event e(pick(h(a), a))"},
                 {"proved", pick + "query event(e(a)). process event e(pick(h(a), yes))"}});
}

TEST_CASE("the equations of the file hold, and no others") {
  const std::string group = "const g: bitstring. fun exp(bitstring, key): bitstring. fun kdf(bitstring): key. "
                            "equation forall x: key, y: key; exp(exp(g, x), y) = exp(exp(g, y), x). ";
  const std::string sum = "fun xor(bitstring, bitstring): bitstring. "
                          "equation forall x: bitstring, y: bitstring; xor(xor(x, y), y) = x. ";
  check_leaks({
      {"attack", group + "process new x: key; out(c, exp(g, x)); in(c, y: bitstring); out(c, enc(s, kdf(exp(y, x))))"},
      {"proved", group + "process new x: key; new y: key; out(c, (exp(g, x), exp(g, y), enc(s, kdf(exp(exp(g, x), y)))))"},
      {"attack", group + "process new x: key; new y: key; out(c, (exp(g, y), x, enc(s, kdf(exp(exp(g, x), y)))))"},
      {"proved", group + "process new x: key; new y: key; out(c, (exp(a, y), x, enc(s, kdf(exp(exp(a, x), y)))))"},
      {"attack", sum + "process out(c, xor(s, a))"},
      {"proved", sum + "process out(c, xor(a, s))"},
      {"open", "fun cat(bitstring, bitstring): bitstring. equation forall x: bitstring, y: bitstring, z: bitstring; "
               "cat(cat(x, y), z) = cat(x, cat(y, z)). process out(c, cat(s, a))"}});
}

TEST_CASE("the intruder applies a rule that builds a new term") {
  check_leaks({{"attack", "fun cat(bitstring, bitstring): bitstring. "
                          "reduc forall x: bitstring, y: bitstring; halves(cat(x, y)) = (x, y). process out(c, cat(a, s))"},
               {"attack", "fun blind(bitstring, key): bitstring. "
                          "reduc forall m: bitstring, r: key, k: key; unblind(enc(blind(m, r), k), r) = enc(m, k). "
                          "process new k: key; ((in(c, x: bitstring); if x <> a then out(c, enc(x, k))) | "
                          "(in(c, =enc(a, k)); out(c, s)))"}});
}

TEST_CASE("a private channel is a rendezvous, until it leaks") {
  const std::string own = "free d: channel [private]. process ";
  check_leaks({{"proved", own + "out(d, s) | in(d, x: bitstring); out(c, h(x))"},
               {"attack", own + "out(d, s) | in(d, x: bitstring); out(c, x)"},
               {"attack", own + "out(d, s) | out(c, d)"},
               {"attack", own + "(out(d, a); out(c, s)) | in(d, =h(a))"}});
  check_answers({{"attack proved attack proved",
                  "query mess(d, s); mess(d, a); mess(c, a); mess(c, s). " + own + "out(d, s)"}});
  for (const char* const waiting : {"out(d, a); in(d, x: bitstring); out(c, s)",
                                    "out(d, a) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)"})
    CHECK(checked_pv("query attacker(s). " + own + waiting).verdict == Verdict::no_attack);
}

TEST_CASE("a table is hidden, and the 'else' of a 'get' needs that no row fits") {
  check_leaks({{"proved", "process insert t(s) | get t(x) in out(c, h(x))"},
               {"attack", "process insert t(s) | get t(x) in out(c, x)"},
               {"attack", "process insert t(a) | get t(=a) in 0 else out(c, s)"}});
  CHECK(checked_pv("query attacker(s). process insert t(a); get t(=a) in 0 else out(c, s)").verdict == Verdict::no_attack);
}

TEST_CASE("a new phase stops the processes of the earlier ones, and keeps what the intruder knows") {
  check_answers({{"proved attack", "query attacker(s) phase 0; attacker(s). "
                                   "process new k: key; (out(c, enc(s, k)) | phase 1; out(c, k))"}});
  check_leaks({{"proved", "process new n: bitstring; ((in(c, =n); out(c, s)) | phase 1; out(c, n))"}});
}

TEST_CASE("a query about a fresh name covers the copies in which its scope has these values") {
  check_answers({{"attack proved attack",
                  "query attacker(new n); attacker(new n[x = a]); attacker(new n[x = h(new m)]). "
                  "process new m: bitstring; out(c, m); !in(c, x: bitstring); new n: bitstring; if x <> a then out(c, n) else out(c, h(n))"}});
}

TEST_CASE("a correspondence asks for a witness that comes no later than its premise") {
  const std::string query = "query x: bitstring; event(e(x)) ==> event(f(x)); inj-event(e(x)) ==> inj-event(f(x)). "
                            "process new k: key; (";
  const std::string accept = "!(in(c, y: bitstring); event e(dec(y, k))))";
  check_answers({
      {"proved attack", query + "!(new n: bitstring; event f(n); out(c, enc(n, k))) | " + accept},
      {"attack attack", query + "!(new n: bitstring; out(c, enc(n, k)); event f(n)) | " + accept},
      {"proved proved", query + "!(in(c, n: bitstring); event f(n); out(c, enc(n, k))) | "
                                "!(new n: bitstring; out(c, n); in(c, =enc(n, k)); event e(n)))"},
      {"idle idle", query + accept}});
}

TEST_CASE("a conclusion may compare values, and nest") {
  check_answers({
      {"proved attack", "query x: bitstring; event(e(x)) ==> x = a || event(f(x)); event(e(x)) ==> x <> a. "
                        "process in(c, x: bitstring); if x = a then event e(x) else (event f(x); event e(x))"},
      {"proved attack", "event z(bitstring). query x: bitstring; event(z(x)) ==> (event(e(x)) ==> event(f(x))); "
                        "event(z(x)) ==> (event(f(x)) ==> event(e(x))). process event f(a); event e(a); event z(a)"},
      {"proved attack", "query x: bitstring, y: bitstring, k: key; event(e(x)) ==> event(f(y)) && x = enc(y, k); "
                        "event(e(x)) ==> event(f(y)) && x = enc(h(y), k). "
                        "process new k: key; !in(c, y: bitstring); event f(y); event e(enc(y, k))"},
      {"idle", "query x: bitstring; event(e(x)) ==> x = a || x = h(a) && event(f(x)). "
               "process new n: bitstring; in(c, =n); event e(n)"}});
}

TEST_CASE("the later of two ordered events may come long before the next step of its process") {
  check_answers({{"attack", "event z. query event(z) ==> (event(e(a)) ==> event(f(a))). "
                            "process (event f(a); out(c, s)) | (event e(a); in(c, =s); event z)"}});
}

TEST_CASE("an injective query is not proved case by case, since the cases may share a witness") {
  check_answers({
      {"bounded", "query x: bitstring; inj-event(e(x)) ==> inj-event(f(a)) && (x = a || x = h(a)). "
                  "process event f(a); (event e(a) | event e(h(a)))"},
      {"bounded", "event z(bitstring). query x, y: bitstring; "
                  "inj-event(e(x)) ==> inj-event(f((y, y))) && (event(z(x)) || event(z((x, x)))). "
                  "process event z(a); event z((s, s)); event f((a, a)); event e(a); event e(s)"}});
}

TEST_CASE("a comparison of numbers does not bar the 'else' of a 'get'") {
  check_leaks({{"attack", "table u(nat). process insert u(5); get u(n) suchthat n <= 3 in 0 else out(c, s)"}});
}

TEST_CASE("no proof overlooks that the intruder may pass a failure to a rule") {
  const std::string rules = "query attacker(s). const no: bitstring. fun seal(bitstring): bitstring [private]. "
                            "fun peek(bitstring, bitstring): bitstring reduc forall x, y: bitstring; peek(seal(x), y) = no ";
  for (const char* const last : {"otherwise forall x: bitstring; peek(seal(x), fail) = x. ",
                                 "otherwise forall x: bitstring, y: bitstring or fail; peek(seal(x), y) = x. "})
    CHECK(checked_pv(rules + last + "process out(c, seal(s))").verdict != Verdict::no_attack);
}

TEST_CASE("a premise whose equation erases a variable of the conclusion cannot be stated") {
  check_answers({{"open", "const o: bitstring. fun p(bitstring): bitstring. equation forall x: bitstring; p(h(x)) = o. "
                          "query x: bitstring; event(e(p(x))) ==> event(f(x)). process event f(h(a)); event e(o)"}});
}

TEST_CASE("an event before one that a restriction blocks is not said never to run") {
  const Result result = checked_pv("event z. restriction event(e(a)) ==> event(f(a)). query attacker(s). "
                                "process\nevent z;\nevent e(a);\nout(c, s)");
  CHECK(mapped(result.dead_transitions, [](const DeadTransition& dead) { return dead.place.line; }) ==
        std::vector<std::uint32_t>{4, 5});
}

TEST_CASE("a restriction removes just the runs that break it") {
  const auto has_attack = [](std::string_view restriction, std::string_view process) {
    INFO(restriction << ' ' << process);
    const Verdict verdict = checked_pv(formatted("event z(bitstring, bitstring). query attacker(s). "
                                              "restriction x, y, w: bitstring; {}. process {}", restriction, process)).verdict;
    CHECK(verdict != Verdict::inconclusive);
    return verdict == Verdict::attack;
  };
  CHECK_FALSE(has_attack("event(e(x)) ==> x = a", "event e(h(a)); out(c, s)"));
  CHECK(has_attack("event(e(x)) ==> x = a", "in(c, x: bitstring); event e(x); out(c, s)"));
  CHECK(has_attack("event(e(x)) ==> x = a", "out(c, s); event e(h(a))"));
  CHECK_FALSE(has_attack("event(e(x)) ==> event(f(x))", "event f(a) | event e(h(a)); out(c, s)"));
  CHECK(has_attack("event(e(x)) ==> event(f(x))", "event f(a) | event e(a); out(c, s)"));
  CHECK_FALSE(has_attack("event(e(x)) && event(f(x)) ==> false", "event f(a); event e(a); out(c, s)"));
  CHECK(has_attack("event(e(x)) && event(f(x)) ==> false", "event f(h(a)); event e(a); out(c, s)"));
  const char* const one_value = "event(z(x, y)) && event(z(x, w)) ==> y = w";
  CHECK_FALSE(has_attack(one_value, "event z(a, a); event z(a, h(a)); out(c, s)"));
  CHECK(has_attack(one_value, "event z(a, a); event z(a, a); event z(h(a), h(a)); out(c, s)"));
}

TEST_CASE("an attack may take more copies of a process than the first scenario has") {
  const Result result = checked_pv("query attacker(s). process new k: key; "
                                "(out(c, enc(enc(enc(s, k), k), k)) | !in(c, x: bitstring); out(c, dec(x, k)))");
  CHECK(result.verdict == Verdict::attack);
}

TEST_CASE("a query that cannot be stated stays open, and the others are answered") {
  check_answers({{"open attack", "noninterf s. query attacker(s). process out(c, s)"}});
}

TEST_CASE("what the model cannot say of a query is left to the replay on the file") {
  const std::string row = "query x: bitstring; event(e(x)) ==> table(t(x)) || event(f(x)). process ";
  const std::string count = "event z(nat). query n: nat; event(z(n)) ==> n <= 2. process ";
  check_answers({{"attack", row + "event e(a)"},
                 {"proved", row + "event f(a); event e(a)"},
                 {"open", row + "insert t(a); event e(a)"},
                 {"attack", count + "event z(3)"},
                 {"open", count + "event z(2)"}});
  CHECK_THAT(checked_pv(count + "event z(2)").goals.at(0).obstacle, Catch::Contains("compares numbers"));
}

TEST_CASE("a conclusion may say that the intruder knows something by then") {
  const std::string excused = "free k: key [private]. query attacker(s) ==> attacker(k). process out(c, enc(s, k)); ";
  const std::string known = "query x: bitstring; event(e(x)) ==> attacker(x). process new n: bitstring; new k: key; ";
  check_answers({{"proved", excused + "(0 | in(c, =a); out(c, k))"},
                 {"attack", excused + "(out(c, k) | in(c, =a); out(c, s))"},
                 {"proved", known + "!(in(c, x: bitstring); event e(h(x)))"},
                 {"attack", known + "event e(n); out(c, n)"},
                 {"attack", known + "(out(c, n) | event e(n))"},
                 {"open", known + "out(c, enc(n, k)); out(c, k); event e(n); out(c, n)"}});
}

TEST_CASE("a conclusion may say that a value is a certain name") {
  const std::string query = "query x: bitstring; event(e(x)) ==> x = new n. process new k: key; ";
  const std::string accept = " | !(in(c, y: bitstring); event e(dec(y, k))))";
  check_answers({{"proved", query + "(!(new n: bitstring; out(c, enc(n, k)))" + accept},
                 {"proved", query + "new n: bitstring; (out(c, enc(n, k))" + accept},
                 {"attack", query + "(!(new n: bitstring; out(c, enc(n, k)); out(c, enc(a, k)))" + accept}});
}

TEST_CASE("the time at which the intruder knows something can be compared with that of an event") {
  const std::string query = "query i, j: time; event(e(a)) && attacker(s)@j ==> event(f(a))@i && i < j. process ";
  check_answers({{"proved", query + "event e(a) | event f(a); out(c, s)"},
                 {"attack", query + "out(c, s); event f(a); event e(a)"}});
}

TEST_CASE("an axiom is used last, and a proof that needs it says so") {
  const std::string axiom = "event z(bitstring, bitstring). query attacker(s). "
                            "axiom x, y, w: bitstring; event(z(x, y)) && event(z(x, w)) ==> y = w. ";
  const std::string counter = "fun mac(bitstring, key): bitstring. process new d: channel; new k: key; (out(d, a) | "
                              "!(in(d, x: bitstring); new n: bitstring; event z(x, n); out(c, mac(x, k)); out(d, h(x))) | "
                              "!(in(d, x: bitstring); new m: bitstring; event z(x, m); in(c, =mac(x, k)); out(c, s)))";
  check_answers({{"assumed", axiom + counter},
                 {"proved", axiom + "process event z(a, a); out(c, h(s))"},
                 {"attack", axiom + "process event z(a, a); event z(a, h(a)); out(c, s)"}});
  CHECK_THAT(checked_pv(axiom + counter).brief_proof_scope, Catch::Contains("axioms"));
}

TEST_CASE("under key compromise the names of old sessions leak, and the queries are about the others") {
  for (const std::string setting : {"set keyCompromise = strict. ", "set keyCompromise = approx. "}) {
    const std::string head = setting + "query attacker(new m). process new k: key; (";
    const std::string use = "new m: bitstring; out(c, enc(m, n))";
    check_answers({
        {"attack", head + "!(new n: key; out(c, enc((a, n), k))) | "
                          "!(in(c, x: bitstring); let (=a, n: key) = dec(x, k) in " + use + "))"},
        {"proved", head + "!(in(c, y: bitstring); new n: key; out(c, enc((y, n), k))) | "
                          "!(new y: bitstring; out(c, y); in(c, x: bitstring); let (=y, n: key) = dec(x, k) in " + use + "))"},
        {"proved", setting + "query x: bitstring; event(e(x)) ==> event(f(x)). process new k: key; "
                             "(!(new n: bitstring; event f(n); out(c, enc(n, k))) | !(in(c, y: bitstring); event e(dec(y, k))))"}});
    CHECK_THROWS_AS(checked_pv(setting + "process phase 1; 0"), InputError);
  }
}

TEST_CASE("only under 'approx' does a compromised session go on beside the others") {
  const std::string rest = "query attacker(new m). process new k: key; ("
                           "!(new n: key; in(c, y: bitstring); out(c, enc((y, n), k))) | "
                           "!(new y: bitstring; out(c, y); in(c, x: bitstring); let (=y, n: key) = dec(x, k) in "
                           "new m: bitstring; out(c, enc(m, n))))";
  check_answers({{"proved", "set keyCompromise = strict. " + rest}, {"attack", "set keyCompromise = approx. " + rest}});
}

TEST_CASE("three exponents commute if the file says so") {
  const std::string two = "const g: bitstring. fun exp(bitstring, key): bitstring. fun kdf(bitstring): key. "
                          "equation forall x, y: key; exp(exp(g, x), y) = exp(exp(g, y), x). ";
  const std::string three = "equation forall x, y, z: key; exp(exp(exp(g, x), y), z) = exp(exp(exp(g, y), z), x). ";
  const std::string start = "process new x: key; new y: key; new z: key; out(c, enc(s, kdf(exp(exp(exp(g, x), y), z)))); ";
  check_leaks({{"proved", two + start + "out(c, (exp(exp(g, z), y), x))"},
               {"attack", two + three + start + "out(c, (exp(exp(g, z), y), x))"},
               {"attack", two + three + start + "out(c, exp(exp(g, z), x)); in(c, w: bitstring); out(c, exp(w, y))"},
               {"proved", two + three + start + "out(c, (exp(exp(g, z), y), exp(exp(g, z), x), exp(exp(g, x), y), exp(g, x)))"}});
}

TEST_CASE("the equations of a trapdoor commitment have finitely many variants") {
  const std::string commitment =
      "fun com(bitstring, bitstring, key): bitstring. fun fake(bitstring, bitstring, key, key): key. fun td(key): bitstring. "
      "equation forall x, y: bitstring, t, r: key; com(y, td(t), fake(x, y, t, r)) = com(x, td(t), r); "
      "forall x, y, z: bitstring, t, r: key; fake(y, z, t, fake(x, y, t, r)) = fake(x, z, t, r). "
      "process new t: key; new r: key; out(c, r); ";
  const std::string open = "in(c, w: key); if com(h(a), td(t), w) = com(a, td(t), r) then out(c, s)";
  check_leaks({{"proved", commitment + "out(c, td(t)); " + open}, {"attack", commitment + "out(c, t); " + open}});
}

TEST_CASE("a search that the bound on an intruder's rule has cut off is not exhaustive") {
  const std::string text = "query attacker(s). fun crate(bitstring): bitstring [private]. "
                           "reduc forall m: bitstring; peel(crate(h(m))) = crate(m). "
                           "process out(c, crate(h(h(h(h(a)))))); in(c, =crate(a)); out(c, s)";
  const Result cut = checked_pv(text, {.sessions = 1});
  CHECK(cut.verdict == Verdict::no_attack);
  CHECK_FALSE(cut.exhaustive);
  Options further{.sessions = 1};
  further.loops = 4;
  CHECK(checked_pv(text, further).verdict == Verdict::attack);
}

TEST_CASE("in the honest run a process is told its partner") {
  Options options;
  options.explain = true;
  const Result result = checked_pv("query attacker(s). process new k: key; "
                                   "((in(c, (x: bitstring, y: bitstring)); if x = a then out(c, enc(y, k))) | "
                                   "(in(c, z: bitstring); event e(dec(z, k)); out(c, h(s))))", options);
  REQUIRE(result.honest_run);
  CHECK(result.honest_run.value_or(Trace()).steps.back().action == "out(c, h(s))");
}

TEST_CASE("what a process has sent counts although a restriction or an axiom forbids its next statement") {
  const std::string gate = "fun p(bitstring): bitstring [private]. query attacker(s). "
                           "process (in(c, =p(a)); in(c, =p(h(a))); out(c, s)) | !(in(c, y: bitstring); out(c, p(y)); ";
  check_answers({{"attack", "restriction x, y: bitstring; table(t(x)) && table(t(y)) ==> x = y. " + gate + "insert t(y))"},
                 {"attack", "restriction x, y: bitstring; event(e(x)) && event(e(y)) ==> x = y. " + gate + "event e(y))"},
                 {"attack", "axiom x, y: bitstring; event(e(x)) && event(e(y)) ==> x = y. " + gate + "event e(y))"}});
}

TEST_CASE("the first outputs of the main process come one after the other") {
  check_answers({{"open", "set ignoreTypes = false. free k: key [private]. query attacker(s) ==> attacker(k). "
                          "process out(c, s); out(c, k)"},
                 {"attack", "free k: key [private]. query event(e(a)) ==> attacker(k). "
                            "process (out(c, s); out(c, k)) | (in(c, =s); event e(a))"}});
}

TEST_CASE("a late compromised session breaks a conclusion that names the names of the others") {
  check_answers({{"attack", "set keyCompromise = approx. fun p(bitstring, bitstring): bitstring [private]. "
                            "event z(bitstring, bitstring). query y: bitstring; event(z(new m, y)) ==> y = new n. "
                            "process !(new m: bitstring; out(c, m)) | !(in(c, x: bitstring); new n: bitstring; out(c, (n, p(x, n)))) | "
                            "!(in(c, (x: bitstring, y: bitstring)); in(c, =p(x, y)); event z(x, y))"},
                 {"attack", "set keyCompromise = approx. query attacker(new n) phase 0. process !(new n: bitstring; out(c, n))"}});
}

TEST_CASE("two events do not happen at one time") {
  check_answers({{"attack", "query i: time; event(e(a))@i ==> event(f(a))@i. process event f(a); event e(a)"}});
}

TEST_CASE("a premise that happens is exercised, although it always meets the comparison") {
  check_answers({{"proved proved", "query x: bitstring; event(e(x)) ==> x = a; event(e(x)) ==> x <> s. process event e(a)"}});
}

TEST_CASE("where types count, a name of the intruder's has one, and a number need not be 0") {
  const std::string typed = "set ignoreTypes = false. free d: channel [private]. process ";
  check_leaks({{"open", typed + "(in(c, x: key); out(d, x)) | (in(d, y: bitstring); out(c, s))"},
               {"attack", typed + "(in(c, x: key); out(d, x)) | (in(d, y: key); out(c, s))"},
               {"attack", typed + "in(c, x: nat); if x <> 0 then out(c, s)"}});
}

TEST_CASE("'mess' is about one phase, by default the last") {
  check_answers({{"proved attack", "free d: channel [private]. query mess(d, s); mess(d, s) phase 0. "
                                 "process out(d, s) | in(d, x: bitstring) | phase 1; 0"}});
}

TEST_CASE("an event before a 'phase' is not put off into it") {
  check_leaks({{"attack", "free k, l: key [private]. process (event e(a); phase 1; out(c, k)) | "
                          "(event e(a); phase 1; out(c, l)) | (phase 1; in(c, =k); in(c, =l); out(c, s))"}});
}

TEST_CASE("a 'new' in the scope of another must fit too") {
  check_answers({{"attack", "query x: bitstring; event(e(x)) ==> x = new n[u = new m]. "
                            "process (new m: bitstring; out(c, m)) | (in(c, u: bitstring); new n: bitstring; event e(n))"}});
}

TEST_CASE("a file without a query gets a warning") {
  CHECK(mapped(checked_pv("process out(c, a)").warnings, &Diagnostic::code) == std::vector<std::string>{"no-goals"});
}

TEST_CASE("a secret that a 'new' hides is not called proved without a word") {
  const GoalResult goal = checked_pv("query attacker(s). process new s: bitstring; out(c, s)").goals.at(0);
  CHECK_FALSE(goal.exercised);
  CHECK_THAT(goal.why_unexercised, Catch::Contains("query secret s"));
}

// clang-format on

}  // namespace
}  // namespace sate::testing
