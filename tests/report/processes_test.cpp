// What the reports say about a file of processes.
#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace sate::testing {
namespace {

const std::string exchange_of_processes = R"(type key. type G. const g: G.
free c: channel. free d: channel [private]. free s: bitstring [private]. free k': key.
fun exp(G, key): G. equation forall x: key, y: key; exp(exp(g, x), y) = exp(exp(g, y), x).
fun senc(bitstring, key): bitstring. reduc forall m: bitstring, x: key; sdec(senc(m, x), x) = m.
table seen(bitstring, nat). event done(G). event never.
let client = new a: key; new b: key; out(d, (senc(s, k'), exp(exp(g, a), b))).
let server = in(d, (m: bitstring, y: G)); insert seen(m, 2); event done(y); out(c, m).
)";

Ran run_on_processes(const std::string& rest, const std::string& command) {
  const Scratch scratch;
  scratch.write("m.pv", exchange_of_processes + rest);
  return scratch.run(command);
}

TEST_CASE("a trace names processes, channels, events and rows as the file does") {
  const std::string rest = "query attacker(s). process client | server";
  const Ran ran = run_on_processes(rest, "sate check m.pv");
  CHECK(ran.exit == 1);
  CHECK_THAT(ran.output, Catch::Contains("1. client -d-> server : (senc(s, k'), exp(exp(g, "));
  CHECK_THAT(ran.output, Catch::Contains("2. server inserts seen(senc(s, k'), 2)"));
  CHECK_THAT(ran.output, Catch::Contains("3. server executes event done(exp(exp(g, "));
  CHECK_THAT(ran.output, Catch::Contains("4. server -c-> i      : senc(s, k')"));
  CHECK_THAT(ran.output,
             !Catch::Contains("#") && !Catch::Contains("key pair") && !Catch::Contains("untyped"));

  const auto first =
      nlohmann::json::parse(run_on_processes(rest, "sate check --format json m.pv").output)["trace"][0];
  CHECK(first["agent"] == "server");
  CHECK(first["line"] == 7);
  CHECK(first["messages"][0]["from"] == "client");

  const std::string page = run_on_processes(rest, "sate check --report m.html m.pv >log; cat m.html").output;
  CHECK_THAT(page,
             Catch::Contains("client sends to server, on the channel d") && Catch::Contains("apply sdec to"));
}

TEST_CASE("an event that is only asked about is reachable or unreachable, and no flaw") {
  const std::string rest = "query y: G; event(done(y)). query event(never). process client | server";
  const Ran ran = run_on_processes(rest, "sate check m.pv");
  CHECK(ran.exit == 1);
  CHECK_THAT(ran.output,
             Catch::Contains("m.pv: no attack in any number of sessions (proved); 1 event is reachable"));
  CHECK_THAT(ran.output, Catch::Contains("unreachable  event(never)") &&
                             Catch::Contains("A run that reaches event(done(y))"));
  CHECK_THAT(ran.output, !Catch::Contains("ATTACK") && !Catch::Contains("breaks"));
  CHECK(nlohmann::json::parse(run_on_processes(rest, "sate check --format json m.pv").output)["verdict"] ==
        "attack");
  CHECK_THAT(run_on_processes(rest, "sate check --report m.html m.pv >log; cat m.html").output,
             Catch::Contains("The goal is reached") && !Catch::Contains("Attack on"));
}

TEST_CASE("the diagnosis names the statement that can never run, and what is in its way") {
  const Ran ran = run_on_processes(R"(query attacker(s).
let gate = in(c, x: bitstring);
  if x = s then (out(c, x);
  event never) else out(c, g).
process gate)",
                                   "sate check m.pv");
  CHECK_THAT(ran.output, Catch::Contains("2 statements can never run"));
  CHECK_THAT(
      ran.output,
      Catch::Contains("m.pv:10:18: warning: this statement of process gate can never run: no run gets"));
  CHECK_THAT(ran.output,
             Catch::Contains("so 1 more statement can never run") && !Catch::Contains("transition"));
}

}  // namespace
}  // namespace sate::testing
