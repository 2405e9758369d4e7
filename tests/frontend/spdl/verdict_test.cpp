// What each construct of SPDL means, shown by the verdicts of small models.
#include <filesystem>

#include "tests/frontend/spdl/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

struct Meaning {
  const char* verdicts;
  const char* declarations;
  const char* initiator;
  const char* responder = "";
};

void check_meanings(std::initializer_list<Meaning> rows) {
  for (const Meaning& row : rows) {
    const std::string text = two_roles(row.declarations, row.initiator, row.responder);
    INFO(text);
    CHECK(spdl_verdicts(text, {.runs = 3}) == row.verdicts);
  }
}

// clang-format off

TEST_CASE("a key that a variable or a role name holds has the inverse of its value") {
  const char* const agent_as_key = "const Alice: Agent; secret d, t: Nonce; inversekeys(Alice,d);";
  check_meanings({
      {"I1 fails", "usertype Key; secret f: Function; secret g: Key; inversekeys(f,g); const c: Data;",
       "send_!1(I,R,f(n),{c}g); claim(I,Secret,n);", "var v: Key; recv_!2(I,R,{c}v); send_!3(R,I,v);"},
      {"I1 fails", agent_as_key, "recv_!1(R,I,{{I}Alice}t); send_!2(I,R,n); claim(I,Secret,n);", "send_!3(R,I,{{I}R}t);"},
      {"I1 holds", agent_as_key, "match(R,Alice); send_!1(I,R,{n}R); claim(I,Secret,n);"},
      {"I1 holds", "hashfunction e, h; secret d: Function; inversekeyfunctions(e,d);",
       "var f: Function; recv_1(R,I,{f}k(I,R)); send_!2(I,R,{n}f(R),h(I)); claim(I,Secret,n);", "send_1(R,I,{e}k(I,R));"}});
}

TEST_CASE("a term hides a nonce unless the intruder has the inverse of its key") {
  struct Row {
    bool hides;
    const char* declarations;
    const char* message;
  };
  for (const Row& row : std::initializer_list<Row>{
           {true, "", "{n}pk(R)"},
           {false, "", "{n}sk(I)"},
           {false, "", "pk(n)"},
           {true, "", "sk(n)"},
           {true, "", "{n}k(I,R)"},
           {true, "", "{n}(m,I)"},
           {false, "", "{n}(m,I), m"},
           {false, "", "{n}pk(R), sk(R)"},
           {false, "const sk: Function;", "{n}pk(R)"},
           {false, "function pk, sk;", "{n}pk(R)"},
           {true, "hashfunction h;", "h(n), {n}h"},
           {false, "secret hashfunction h;", "{n}h(I)"},
           {false, "const f: Function;", "f(n)"},
           {true, "secret f: Function;", "f(n), {n}f(I)"},
           {false, "secret f: Function;", "f(n), f"},
           {false, "secret f: Function; compromised f;", "f(n)"},
           {true, "const e; secret d; inversekeys(e,d);", "{n}e"},
           {false, "const e; secret d; inversekeys(d,e);", "{n}d"},
           {false, "const e; secret d; inversekeys(e,d);", "{n}e, d"},
           {false, "const e; secret d; inversekeys(e,d);", "{n}e(R)"},
           {true, "const e; secret d; inversekeyfunctions(e,d);", "{n}e(R)"},
           {false, "const e; secret d; inversekeyfunctions(d,e);", "{n}d(R)"},
           {false, "inversekeys(pk,sk);", "{m}pk(R), {n}sk"},
           {true, "secret a, b, c; inversekeys(a,b); inversekeys(c,b);", "{n}a, a, c"},
           {false, "secret a, b, c; inversekeys(a,b); inversekeys(c,b);", "{n}a, b"},
           {false, "const Eve, Alice: Agent;", "{n}k(Eve,Alice)"},
           {true, "const Eve, Bob: Agent;", "{n}k(Eve,Bob)"},
           {false, "const Eve: Agent;", "{n}k(I,Eve)"},
           {true, "const i: Agent;", "{n}pk(i)"},
           {false, "const M: Agent; compromised sk(M);", "{n}pk(R)"},
           {true, "const M: Agent; compromised sk(M); untrusted M;", "{n}pk(R), {n}pk(I)"}}) {
    const std::string text = two_roles(row.declarations, std::string("send_1(I,R,") + row.message + "); claim(I,Secret,n);");
    INFO(text);
    CHECK(spdl_verdicts(text, {.runs = 1}) == (row.hides ? "I1 holds" : "I1 fails"));
  }
}

TEST_CASE("a variable that is used as a key encrypts as its value does") {
  const char* const uses = "var K; recv_1(R,I,{K}k(I,R)); send_2(I,R,{n}K); claim(I,Secret,n);";
  check_meanings({
      {"I1 holds", "", uses, "send_1(R,I,{pk(R)}k(I,R));"},
      {"I1 fails", "", uses, "send_1(R,I,{sk(R)}k(I,R));"},
      {"I1 fails", "", uses, "send_1(R,I,{pk(R)}k(I,R)); recv_2(I,R,{n}pk(R)); send_3(R,I,n);"},
      {"I1 holds", "hashfunction h;", uses, "send_1(R,I,{h}k(I,R));"},
      {"I1 fails", "hashfunction h;", uses, "send_1(R,I,{h(R)}k(I,R));"},
      {"I1 holds", "const e; secret d; inversekeys(e,d);", uses, "send_1(R,I,{e}k(I,R));"},
      {"I1 fails", "const e, d: Data; inversekeys(e,d);",
       "var K: Data; recv_1(R,I,{K}k(I,R)); send_2(I,R,{n}K); claim(I,Secret,n);", "send_1(R,I,{d}k(I,R));"},
      {"I1 holds", "", "var F: Function; recv_1(R,I,{F}k(I,R)); send_2(I,R,{n}F(R)); claim(I,Secret,n);",
       "send_1(R,I,{pk}k(I,R));"},
      {"I1 holds", "", "var K; match(K,pk(R)); send_2(I,R,{n}K); claim(I,Secret,n);"}});
}

TEST_CASE("a variable takes the values of its types") {
  const char* const atom = "send_!1(I,R,{n}k(I,R)); claim(I,Secret,n);";
  const char* const pair = "send_!1(I,R,{n,m}k(I,R)); claim(I,Secret,n);";
  const char* const opens_data = "var x: Data; recv_!1(I,R,{x}k(I,R)); send_2(R,I,x);";
  check_meanings({
      {"I1 holds", "", atom, opens_data},
      {"I1 fails", "", atom, "var x: Data, Nonce; recv_!1(I,R,{x}k(I,R)); send_2(R,I,x);"},
      {"I1 holds", "", pair, "var x: Data, Nonce; recv_!1(I,R,{x}k(I,R)); send_2(R,I,x);"},
      {"I1 fails", "", pair, "var x: Ticket; recv_!1(I,R,{x}k(I,R)); send_2(R,I,x);"},
      {"I1 holds", "usertype message;", pair, "var x: message; recv_!1(I,R,{x}k(I,R)); send_2(R,I,x);"},
      {"I1 fails", "", atom, "var x: Data; recv_!1(I,R,{x}k(I,R)); send_2(R,I,x); var x: Nonce;"},
      {"I1 fails", "option \"--match=1\";", atom, opens_data},
      {"I1 holds", "option \"-m1\";", pair, opens_data},
      {"I1 fails", "option \"--match 2\";", pair, opens_data},
      {"I1 holds", "option \"--untyped\";", atom, "recv_!1(I,R,{I}k(R,R)); send_2(R,I,I);"}});
  CHECK(spdl_verdicts(two_roles("", pair, opens_data), {.untyped = true}) == "I1 fails");
}

TEST_CASE("a run may stop after any event") {
  check_meanings({
      {"I1 fails", "", "claim(I,Secret,n); send_1(I,R,n); match(n,m);"},
      {"I1 holds", "", "claim(I,Secret,n); match(n,m); send_1(I,R,n);"},
      {"I1 unreached", "", "match(n,m); claim(I,Secret,I);"},
      {"I1 unreached", "", "recv_!1(R,I,n); claim(I,Reachable);"},
      {"R1 holds", "", "claim(I,Running,R,n); send_1(I,R,{R,n}sk(I));", "recv_1(I,R,{R,n}sk(I)); claim(R,Commit,I,n);"},
      {"R1 fails", "", "send_1(I,R,{R,n}sk(I)); claim(I,Running,R,n);", "recv_1(I,R,{R,n}sk(I)); claim(R,Commit,I,n);"},
      {"I2 fails", "", "match(I,R); claim(I,Empty); claim(I,Commit,I,n); claim(I,Running,I,n);"},
      {"R1 fails", "", "send_1(I,R,{R,n}sk(I)); send_2(I,R,I);", "recv_1(I,R,{R,n}sk(I)); recv_2(I,R,I); claim(R,Niagree);"}});
}

TEST_CASE("each kind of authentication asks for more than the one before") {
  check_meanings({
      {"R1 fails", "", "send_1(I,R,{n}pk(R));", "recv_1(I,R,{n}pk(R)); claim(R,Alive);"},
      {"R1 holds, R2 fails", "", "send_1(I,R,{n}sk(I));", "recv_1(I,R,{n}sk(I)); claim(R,Alive); claim(R,Weakagree);"},
      {"R1 holds, R2 fails", "", "send_1(I,R,m,{R}sk(I));", "recv_1(I,R,m,{R}sk(I)); claim(R,Weakagree); claim(R,Niagree);"},
      {"R1 holds, R2 fails", "", "send_1(I,R,I); send_2(I,R,{R,n}sk(I));",
       "recv_1(I,R,I); recv_2(I,R,{R,n}sk(I)); claim(R,Niagree); claim(R,Nisynch);"},
      {"R1 holds", "", "send_!1(I,R,m); send_2(I,R,{R,n}sk(I));", "recv_!1(I,R,m); recv_2(I,R,{R,n}sk(I)); claim(R,Nisynch);"},
      {"R1 fails", "", "send_!1(I,R,m);", "recv_!1(I,R,m); claim(R,Niagree);"},
      {"R1 holds, R2 holds", "", "", "claim(R,Niagree); claim(R,Alive,R);"},
      {"R1 holds", "", "claim(I,Running,R,m,n); send_1(I,R,{R,n,m}sk(I));", "recv_1(I,R,{R,n,m}sk(I)); claim(R,Commit,I,n,m);"},
      {"R1 holds", "", "claim(I,Running,R,n,m); send_1(I,R,{R,n,m}sk(I));", "var x; recv_1(I,R,{R,x}sk(I)); claim(R,Commit,I,x);"},
      {"R1 fails", "", "claim(I,Running,R,n,m); send_1(I,R,m,{R,n}sk(I));", "recv_1(I,R,m,{R,n}sk(I)); claim(R,Commit,I,n,m);"}});
}

// The claim needs two runs of R, and either could be its partner. I must receive message 1 before the late run
// sends it, and send message 2 only after the early run has received it. The tickets force the late run's
// send before the early run's recv, so both fall between I's recv and its send.
TEST_CASE("other runs may act between a recv and the send after it") {
  const std::string text = R"(
    const ticket, begun, done, hello: Data;
    protocol p(I,R) {
      singular role I {
        fresh early, late, mine: Nonce;
        send_!a(I,R, {ticket,early,late}k(I,R), {ticket,late,mine}k(I,R));
        recv_1(R,I, {hello}k(I,R));
        send_2(I,R, I);
        send_!b(I,R, {begun,mine}k(I,R));
        recv_!c(R,I, {done,early}k(I,R), {done,late}k(I,R));
        recv_3(R,I, R);
        claim(I,Nisynch);
      }
      role R {
        var own, awaited: Nonce;
        recv_!d(I,R, {ticket,own,awaited}k(I,R));
        send_1(R,I, {hello}k(I,R));
        send_!e(R,I, {begun,own}k(I,R));
        recv_!f(I,R, {begun,awaited}k(I,R));
        recv_2(I,R, I);
        send_3(R,I, R);
        send_!g(R,I, {done,own}k(I,R));
      }
    })";
  CHECK(spdl_verdicts(text, {.runs = 3}) == "I1 fails");
  CHECK(spdl_verdicts(replaced(text, "Nisynch", "Niagree"), {.runs = 3}) == "I1 holds");
}

TEST_CASE("protocols run side by side, and a helper makes nobody alive") {
  const char* const waits = "recv_!1(I,R,{R}sk(I)); not match(I,R); claim(R,Alive);";
  check_meanings({{"R2 holds", "protocol q(A,B) { role A { send_1(A,B,{B}sk(A)); } }", "", waits},
                  {"R2 fails", "protocol @q(A,B) { role A { send_1(A,B,{B}sk(A)); } }", "", waits}});
}

TEST_CASE("singular and the switches limit the runs") {
  const std::string twice = two_roles("", "send_!1(I,R,{{n}k(I,I)}k(I,I)); claim(I,Secret,n);",
                                      "var x; recv_!1(I,R,{x}k(R,R)); send_2(R,I,x);");
  CHECK(spdl_verdicts(twice) == "I1 fails");
  CHECK(spdl_verdicts(replaced(twice, "role R", "singular role R")) == "I1 holds");
  CHECK(spdl_verdicts("option \"--one-role-per-agent\"" + twice) == "I1 holds");
  CHECK(spdl_verdicts("option \"--max-runs=2\"" + twice) == "I1 holds");
  CHECK(spdl_verdicts("option \"--max-runs=2\"" + twice, {.runs = 3}) == "I1 fails");
}

TEST_CASE("claims get the labels that Scyther prints") {
  check_meanings({{"I2 holds, x holds, I3 holds, I5 holds", "",
                   "claim(I,Empty); claim(I,Reachable); claim_x(I,Reachable); claim_x(I,Reachable); claim(I,Reachable);"}});
}

TEST_CASE("a macro holds from its place on, with the names of the place where it is used") {
  check_meanings({{"I1 holds", "macro body = n; macro sealed = {body}pk(R); macro body = m;",
                   "send_1(I,R,sealed,body); claim(I,Secret,n);"}});
}

// clang-format on

TEST_CASE("each shipped SPDL model has the verdict on its first line, and no warning") {
  for (const auto& entry : std::filesystem::directory_iterator("protocols/spdl")) {
    const std::string text = file_text(entry.path().string());
    const std::string verdicts = spdl_verdicts(text);
    INFO(entry.path() << ": " << verdicts);
    CHECK(text.starts_with(mentions(verdicts, "fails") ? "// verdict: attack\n" : "// verdict: no-attack\n"));
    CHECK_FALSE((mentions(verdicts, "unreached") || mentions(verdicts, "is open")));
    CHECK(spdl_diagnostics(text).empty());
  }
  CHECK(spdl_verdicts(file_text("protocols/spdl/nspk.spdl")) ==
        "I1 holds, I2 holds, R1 fails, R2 holds, R3 fails");
  CHECK(spdl_verdicts(replaced(file_text("protocols/spdl/signed-order.spdl"), "hash(B, ", "hash(")) ==
        "B1 fails, B2 fails");
}

}  // namespace
}  // namespace sate::testing
