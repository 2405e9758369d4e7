#include <sstream>

#include "tests/app/expect.hpp"
#include "tests/support/script.hpp"

namespace sate::testing {

TEST_CASE_METHOD(Inputs, "an attack is the first line, then its messages and the goal that they break") {
  const Ran ran = expect_exit(*this, "sate leak.hlpsl", 1);
  CHECK(ran.output.starts_with("leak.hlpsl: ATTACK on secrecy_of_sec\n"));
  expect_text(ran.output, "a -> i");
  expect_text(ran.output, ": a, S\n  breaks secrecy_of_sec");
  CHECK(ran.errors.empty());
}

TEST_CASE_METHOD(Inputs, "no attack comes with its scope, bounds and assumptions") {
  const Ran ran = expect_exit(*this, "sate check --strict --no-prover safe.hlpsl", 0);
  CHECK(ran.output.starts_with("safe.hlpsl: no attack in this scenario (exhaustive)\n  bounds: "));
  expect_text(ran.output, "typed");
  const Ran bounded = expect_exit(*this, "sate check --steps 1 rooms.sate", 0);
  expect_text(bounded.output, "not exhaustive");
  expect_text(bounded.output, "steps 1 (reached)");
}

TEST_CASE_METHOD(Inputs, "a proof comes with what it covers, in the text and in the JSON") {
  const Ran ran = expect_exit(*this, "sate safe.hlpsl", 0);
  CHECK(ran.output.starts_with(
      "safe.hlpsl: no attack in any number of copies of these sessions (proved)\n  proofs: "));
  expect_text(ran.output, "proved  secrecy_of_sec");
  const Json proved = expect_json(*this, "sate safe.hlpsl", 0);
  CHECK(proved["verdict"] == "no-attack");
  CHECK(proved["goals"][0]["verdict"] == "no-attack");
  CHECK(proved["goals"][0]["proved"] == true);
  CHECK(proved["proof_scope"] ==
        "any number of copies of the scenario's sessions, and of loop turns, if the intruder makes no key "
        "pairs; not for other sessions, even of the same agents");
  CHECK(proved["goals"][0]["engine"] == "prover");
  CHECK(expect_json(*this, "sate --no-prover safe.hlpsl", 0)["goals"][0]["proved"] == false);
}

TEST_CASE_METHOD(Inputs, "--prove settles each goal, or says what stood in the way") {
  write("twice.hlpsl", script_model({"RCV(start) => SND({{s}_k1}_k1)", "RCV({X'}_k1) => SND(X')"}));
  expect_exit(*this, "sate twice.hlpsl", 0);
  expect_text(expect_exit(*this, "sate --prove twice.hlpsl", 1).output, "lies beyond these bounds");
  expect_text(expect_exit(*this, "sate --prove safe.hlpsl", 0).output, "(proved)");
  write("sets.hlpsl", script_model({"RCV(start) => SND({L}_k1)"}));
  expect_text(expect_exit(*this, "sate --prove sets.hlpsl", 3).output,
              "secrecy_of_sec stays open: a set that");
}

TEST_CASE_METHOD(Inputs, "a transition that never fires is named right under the verdict") {
  const Ran ran = expect_exit(*this, "sate stuck.hlpsl", 0);
  expect_text(ran.output, "(proved)\n  but 1 transition never fires");
  expect_text(ran.output, "stuck.hlpsl:14:5: warning: transition 1 of role receiver never fires");
  expect_text(ran.output, "waits for:");
  expect_text(ran.output, "nearest sent:");
  expect_text(expect_exit(*this, "sate --strict stuck.hlpsl", 2).errors,
              "--strict: 1 transition never fires");
}

TEST_CASE_METHOD(Inputs, "JSON gives the verdict, the replayed trace and the dead transitions") {
  const Json attack = expect_json(*this, "sate leak.hlpsl", 1);
  CHECK(attack["verdict"] == "attack");
  CHECK(attack["replayed"] == true);
  CHECK(attack["trace"].back()["goal"] == true);
  CHECK(attack["goals"][0]["name"] == "secrecy_of_sec");
  CHECK(attack["goals"][0]["trace"] == attack["trace"]);
  const Json stuck = expect_json(*this, "sate stuck.hlpsl", 0);
  CHECK(stuck["verdict"] == "no-attack");
  CHECK(stuck["dead_transitions"].size() == 1);
  CHECK(stuck["dead_transitions"][0]["line"] == 14);
}

TEST_CASE_METHOD(Inputs, "the AVISPA format has the standard sections in order") {
  const std::string unsafe = expect_exit(*this, "sate --format avispa leak.hlpsl", 1).output;
  CHECK(unsafe.starts_with(
      "SUMMARY\n  UNSAFE\n\nDETAILS\n  ATTACK_FOUND\n  TYPED_MODEL\n\nPROTOCOL\n  leak.hlpsl\n\n"
      "GOAL\n  secrecy_of_sec\n\nBACKEND\n  sate\n"));
  expect_text(unsafe, " seconds\n\nATTACK TRACE\n  i -> (a,");
  expect_text(unsafe, ") -> i: a.S\n");
  const std::string safe = expect_exit(*this, "sate --format avispa --untyped stuck.hlpsl", 0).output;
  CHECK(safe.starts_with("SUMMARY\n  SAFE\n\nDETAILS\n  BOUNDED_NUMBER_OF_SESSIONS\n  UNTYPED_MODEL\n"));
  expect_text(safe, "line 14: transition 1 of role receiver never fires");
}

TEST_CASE_METHOD(Inputs, "several errors are reported in one run, each with its line, a caret and a hint") {
  write("typos.hlpsl", one_message("A.S'.Kk", "\tA.S'.Bb"));
  const Ran ran = expect_exit(*this, "sate typos.hlpsl", 2);
  expect_text(ran.errors, "typos.hlpsl:6:47: error: ");
  expect_text(ran.errors,
              "   14 |     1. State = 0 /\\ Rcv(    A.S'.Bb) =|> State' := 1\n"
              "      |                                  ^~\n");
  const Json json = expect_json(*this, "sate typos.hlpsl", 2);
  CHECK(json["verdict"] == "error");
  CHECK(json["errors"].size() == 2);
}

TEST_CASE_METHOD(Inputs, "simulate shows the honest run, and fails for a model that cannot run") {
  expect_text(expect_exit(*this, "sate simulate safe.hlpsl", 0).output, "a -> b : {a, S}k");
  expect_text(expect_exit(*this, "sate simulate leak.hlpsl", 0).output, "a -> b : a, S");
  expect_text(expect_exit(*this, "sate simulate stuck.hlpsl", 1).output, "never fires");
}

TEST_CASE_METHOD(Inputs, "standard input is read, and its language told, without a name") {
  CHECK(expect_exit(*this, "cat leak.hlpsl | sate -", 1).output.starts_with("<stdin>: ATTACK"));
}

TEST_CASE_METHOD(Inputs, "a file saved another way gives the same answer, in every language") {
  expect_exit(*this, "sate translate leak.hlpsl --to if -o leak.if", 0);
  const std::string command =
      GENERATE("check - <leak.hlpsl", "check - <leak.if", "check - <protocols/aviss/nspk.if",
               "check - <rooms.sate", "plan - <lamp.sas", "plan - <bit.dimspec");
  const std::size_t split = command.find('<');
  const Ran clean = run("sate " + command);
  REQUIRE(clean.exit < 2);
  for (const char* change :
       {R"(sed 's/$/\r/')", R"(tr '\n' '\r')", "iconv -f utf-8 -t utf-16", "iconv -f utf-8 -t utf-16be",
        R"(sed '1s/^/\xef\xbb\xbf/')", R"(sed "s/'/\xe2\x80\x99/g; s/ /\xc2\xa0/g")",
        R"(LC_ALL=C sed "s/'/\x92/g; s/ /\xa0/g")", "head -c -1"}) {
    const std::string script =
        formatted("{} {} | sate {}", change, command.substr(split), command.substr(0, split));
    CHECK(expect_exit(*this, script, clean.exit).output == clean.output);
  }
}

TEST_CASE_METHOD(Inputs, "the same input gives the same trace every time") {
  const std::string first = expect_exit(*this, "sate protocols/nspk.hlpsl", 1).output;
  CHECK(run("sate protocols/nspk.hlpsl").output == first);
}

TEST_CASE_METHOD(Inputs, "many files give a summary, go on past a bad one, and exit with the gravest code") {
  const Ran ran = expect_exit(*this,
                              "sate leak.hlpsl absent.hlpsl stuck.hlpsl safe.hlpsl | sed -E 's/ +[0-9.]+ s / "
                              "/'; exit ${PIPESTATUS[0]}",
                              2);
  CHECK(ran.output.starts_with("leak.hlpsl    attack  secrecy_of_sec\nabsent.hlpsl  error  cannot read"));
  expect_text(ran.output, "stuck.hlpsl   no attack  1 transition never fires");
  CHECK(ran.output.ends_with("\n\n4 files: 1 attack, 1 error, 2 no attack\n"));
  expect_text(ran.errors, "absent.hlpsl: error: cannot read the file");
  expect_exit(*this, "sate safe.hlpsl leak.hlpsl", 1);
  expect_text(expect_exit(*this, "sate -v safe.hlpsl stuck.hlpsl", 0).output, "waits for:");
}

TEST_CASE_METHOD(Inputs, "many files give one JSON object each, in the order given") {
  // The third file is opened only when the second is done, and the first is still waiting then.
  expect_exit(*this,
              "mkfifo first third; sate plan -j2 --format json first lamp.sas third -o all.json &\n"
              "exec 9>third; kill -TERM $!; wait $!",
              3);
  std::istringstream lines(read("all.json"));
  std::vector<std::string> answers;
  for (std::string line; std::getline(lines, line);)
    answers.push_back(Json::parse(line).value("file", "") + " " + Json::parse(line).value("verdict", ""));
  CHECK(answers == std::vector<std::string>{"first inconclusive", "lamp.sas plan", "third inconclusive"});
}

TEST_CASE_METHOD(Inputs, "the verdict names the sessions that --sessions dropped") {
  const std::string note = "--sessions 1 dropped 2 of the file's 3 sessions: session 2 at line ";
  for (const char* more :
       {"", "--strict", "--encoding exists", "--format json", "--format avispa", "safe.hlpsl"})
    expect_text(expect_exit(*this, formatted("sate protocols/nspk.hlpsl --sessions 1 {}", more), 0).output,
                note);
  expect_text(run("sate protocols/nspk.hlpsl --sessions 2").output, "session(i, b, ki, kb)");
  expect_text(run("sate translate protocols/nspk.hlpsl --sessions 1 --to if").errors, note);
  for (const char* enough : {"3", "4"})
    CHECK_FALSE(
        mentions(run(formatted("sate protocols/nspk.hlpsl --sessions {}", enough)).output, "dropped"));
}

TEST_CASE_METHOD(Inputs, "bad input gets a block in the AVISPA format too") {
  write("typo.hlpsl", one_message("A.S'.Kk", "A.S'"));
  for (const char* files : {"typo.hlpsl", "typo.hlpsl safe.hlpsl"}) {
    const Ran ran = expect_exit(*this, formatted("sate --format avispa {}", files), 2);
    CHECK(ran.output.starts_with(
        "SUMMARY\n  INCONCLUSIVE\n\nDETAILS\n  NOT_SUPPORTED\n\nPROTOCOL\n  typo.hlpsl\n"));
    expect_text(ran.output, "COMMENTS\n  error: line 6: ");
    expect_text(ran.errors, "typo.hlpsl:6:47: error: ");
  }
}

}  // namespace sate::testing
