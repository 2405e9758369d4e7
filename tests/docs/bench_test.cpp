// bench/run does what bench/README.md says. Shell scripts stand in for the peers.
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

constexpr std::string_view bench_setup = R"(
  bench() { protocols/../bench/run --sate sate --repeats 1 --timeout 600 --out out "$@"; }
  peer() { printf '#!/bin/sh\n%s\n' "$2" >"$1"; chmod +x "$1"; }
  mkdir set; cp protocols/nspk.hlpsl protocols/nsl.hlpsl set
)";

Ran run_bench(const Scratch& scratch, const std::string& script) {
  return scratch.run(std::string(bench_setup) + script);
}

}  // namespace

TEST_CASE("the benchmark runs each row's command, and gives a wrong peer no ratio") {
  const Scratch scratch;
  const Ran ran = run_bench(scratch, R"(
    printf 'file\tcommand\texpect\nnspk.hlpsl\tcheck\tattack\nnsl.hlpsl\tcheck\tno-attack\n' >set/expected.tsv
    printf 'nspk.hlpsl\tcheck --goal secrecy_of_na\tno-attack\n' >>set/expected.tsv
    peer translator 'echo SAFE >model.if'; peer checker 'echo SUMMARY; cat "$1"'
    bench set --hlpsl2if ./translator --ofmc ./checker >/dev/null
    cut -d , -f 2,5,6,11 out.csv | sed 's/[0-9.]*[0-9]$/N/')");
  CHECK(ran.output ==
        "file,tool,verdict,ratio_to_sate\n"
        "nspk.hlpsl,sate,attack,N\nnspk.hlpsl,OFMC,no-attack,\n"
        "nsl.hlpsl,sate,no-attack,N\nnsl.hlpsl,OFMC,no-attack,N\n"
        "nspk.hlpsl,sate,no-attack,N\n");
  CHECK(mentions(scratch.read("out.md"), "| OFMC | 1 of 2 | 1 | 0 |"));
  CHECK(mentions(scratch.read("out.svg"), "<title>nsl.hlpsl</title>"));
}

TEST_CASE("the benchmark asks OFMC 2024 and Scyther the row's question, and reads their answers") {
  const Scratch scratch;
  const Ran ran = run_bench(scratch, R"sh(
    touch set/p.AnB set/p.spdl
    printf 'file\tcommand\n' >set/expected.tsv
    printf '%s\tcheck %s\n' p.AnB '' p.AnB '--sessions 3' p.AnB '--runs 3' p.spdl '' p.spdl '--runs 2' >>set/expected.tsv
    peer ours 'echo "{\"verdict\": \"attack\"}"'
    peer ofmc 'echo SUMMARY:; case "$2 $3" in "--numSess 2") echo NO_ATTACK_FOUND;; "--numSess 3") echo ATTACK_FOUND;; esac'
    peer scyther 'case "$2 $3" in "--max-runs 5") c=Secret;; "--max-runs 2") c=Reachable;; *) exit;; esac
      printf "claim\tp,R\t${c}_r1\t-\tFail\t[]\n"'
    bench set --sate ./ours --ofmc-2024 ./ofmc --scyther ./scyther >/dev/null
    tail -n +2 out.csv | cut -d , -f 3,5,6 | grep -v ,sate,)sh");
  CHECK(ran.output ==
        "check,OFMC 2024,no-attack\ncheck --sessions 3,OFMC 2024,attack\n"
        "check,Scyther,attack\ncheck --runs 2,Scyther,no-attack\n");
}

TEST_CASE("the benchmark fails when sate's verdict is not the expected one") {
  const Scratch scratch;
  CHECK(
      run_bench(scratch,
                R"(printf 'file\tcommand\texpect\nnsl.hlpsl\tcheck\tattack\n' >set/expected.tsv; bench set)")
          .exit == 1);
  CHECK(mentions(scratch.read("out.md"), "no-attack (wrong)"));
}

TEST_CASE("the benchmark counts a time-out as the limit, and adds no sessions after it") {
  const Scratch scratch;
  const Ran ran = run_bench(scratch, R"(peer slow 'sleep 60'
    bench set/nsl.hlpsl --sate ./slow --sessions 4,8 --timeout 0.1 >/dev/null; tail -n +2 out.csv | cut -d , -f 3,6,7)");
  CHECK(ran.output == "check --sessions 4,timeout,0.100000\n");
}

TEST_CASE("the benchmark shows the clauses for each number of sessions") {
  const Scratch scratch;
  const Ran ran = run_bench(
      scratch, R"(bench set/nsl.hlpsl --sessions 3,9 --extra='--no-approximation --no-prover' >/dev/null
    clauses=($(tail -n +2 out.csv | cut -d , -f 10)); ((0 < clauses[0] && clauses[0] < clauses[1])))");
  CHECK(ran.exit == 0);
}

}  // namespace sate::testing
