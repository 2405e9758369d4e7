// No run replaces or removes a file that it reads, or any other model.
#include "tests/app/expect.hpp"

namespace sate::testing {

TEST_CASE_METHOD(Inputs, "output never goes over the input, by whatever name") {
  const std::string original = read("leak.hlpsl");
  run("ln -s leak.hlpsl soft; ln leak.hlpsl hard");
  for (const char* name : {"leak.hlpsl", "./leak.hlpsl", "soft", "hard"})
    expect_refusal(*this, formatted("sate translate leak.hlpsl --to if -o {}", name), "it is the input");
  expect_refusal(*this, "sate - -o leak.hlpsl <leak.hlpsl", "it is the input");
  expect_refusal(*this, "sate leak.hlpsl --svg leak.hlpsl", "it is the input");
  expect_refusal(*this, "sate leak.hlpsl --svg page --report ./page", "it is named for two outputs");
  CHECK(read("leak.hlpsl") == original);
}

TEST_CASE_METHOD(Inputs, "no report, chart or verdict replaces a model that is not the input") {
  run("cp leak.hlpsl plain; iconv -f utf-8 -t utf-16 leak.hlpsl >wide; echo 'rol a' >typo.hlpsl; ln -s "
      "typo.hlpsl link");
  for (const char* model :
       {"leak.hlpsl", "plain", "wide", "typo.hlpsl", "link", "rooms.sate", "lamp.sas", "bit.dimspec"}) {
    const std::string original = read(model);
    for (const char* use : {"-o", "--svg", "--report", "translate --to if -o"})
      expect_refusal(*this, formatted("sate {} {} safe.hlpsl", use, model), "it is a model");
    CHECK(read(model) == original);
  }
  expect_refusal(*this, "sate -o *.hlpsl", "it is a model");
  expect_refusal(*this, "sate --certificate leak.hlpsl safe.hlpsl", "it is not a directory");
}

TEST_CASE_METHOD(Inputs, "an earlier report or translation is replaced") {
  run("cp safe.hlpsl role.hlpsl");
  for (const char* line :
       {"role.hlpsl -v -o out --svg chart --report page", "translate safe.hlpsl --to if -o out.if",
        "translate safe.hlpsl --to sate -o stage", "translate lamp.sas --to dimspec -o stage"})
    expect_exit(*this, formatted("sate {0} && sate {0}", line), 0);
}

TEST_CASE_METHOD(Inputs, "a model is kept whatever its name, and whatever it opens with") {
  for (const char* making :
       {"cat protocols/anb/nspk.AnB", "cat protocols/spdl/nspk.spdl", "cat protocols/aviss/nspk.if",
        "grep -v '^#' protocols/anb/nspk.AnB", "echo '// one'; cat protocols/spdl/nspk.spdl",
        "echo '/* one'; echo 'two */'; cat rooms.sate", "echo 'const c;'; cat protocols/spdl/nspk.spdl",
        "echo 'My homework'; cat leak.hlpsl", "yes '% licence' | head -n 50000; cat leak.hlpsl"}) {
    run(formatted("({}) >notes.txt", making));
    const std::string original = read("notes.txt");
    CAPTURE(making);
    expect_refusal(*this, "sate -o notes.txt safe.hlpsl", "it is a model");
    CHECK(read("notes.txt") == original);
  }
}

TEST_CASE_METHOD(Inputs, "no kind of report on any kind of model is taken for a model") {
  run("cp stuck.hlpsl role.hlpsl; cp protocols/spdl/nspk.spdl protocol.spdl; cp protocols/anb/nspk.AnB "
      "Protocol.AnB");
  for (const char* model : {"role.hlpsl", "protocol.spdl", "Protocol.AnB", "rooms.sate",
                            "protocols/aviss/nspk.if", "protocols/nspk.hlpsl --sessions 1 --insiders"})
    for (const char* format : {"text", "json", "avispa"}) {
      const std::string line =
          formatted("sate {} -v --format {} -o out --svg chart --report page", model, format);
      CAPTURE(line);
      CHECK(run(line).errors.empty());
    }
}

TEST_CASE_METHOD(Inputs, "no output replaces an included file, by whatever name") {
  // Neither included file would be recognised as a model.
  run("mkdir lib; echo 'include \"lib/outer\";' | cat - protocols/spdl/nspk.spdl >model.spdl\n"
      "echo 'const c; include \"inner\";' >lib/outer; echo 'const d;' >lib/inner\n"
      "ln -s lib/inner soft; ln lib/inner hard");
  for (const char* name : {"lib/outer", "lib/inner", "soft", "hard"})
    for (const char* use : {"-o", "--svg", "--report", "--format json -o", "safe.hlpsl -o", "simulate -o",
                            "compare --report", "translate --to dimacs -o"}) {
      const std::string original = read(name);
      expect_refusal(*this, formatted("sate {} {} model.spdl", use, name),
                     formatted("cannot write {}: the model includes it", name));
      CHECK(read(name) == original);
    }
  expect_refusal(*this, "echo '(' >>model.spdl; sate model.spdl --format json -o soft",
                 "the model includes it");
  expect_refusal(*this, "sate model.spdl --insiders --format json -o soft", "the model includes it");
  expect_refusal(*this, R"(sed -i '1i include "typo";' model.spdl; sate model.spdl --format json -o soft)",
                 "the model includes it");
  CHECK(read("lib/inner") == "const d;\n");
}

TEST_CASE_METHOD(Inputs, "a certificate replaces and removes nothing but a certificate") {
  const std::string original = read("bit.dimspec");
  for (const char* name : {"goal.cnf", "goal.drat"})
    for (const char* making : {"cp bit.dimspec", "ln -s bit.dimspec", "ln bit.dimspec"}) {
      run(formatted("{} {}", making, name));
      for (const std::string input : {name, "bit.dimspec --steps 0", "- <bit.dimspec", "lamp.sas"})
        expect_refusal(*this, formatted("sate plan {} --certificate .", input), "it is not a certificate");
      CHECK(read(name) == original);
      run(formatted("rm {}", name));
    }
  expect_refusal(*this, "cp safe.hlpsl secrecy_of_sec.cnf; sate secrecy_of_sec.cnf --certificate .",
                 "it is not a certificate");
  CHECK(read("secrecy_of_sec.cnf") == read("safe.hlpsl"));
  expect_exit(*this, "cp bit.dimspec task.cnf; sate plan task.cnf --steps 0 --certificate .", 1);
  CHECK(read("task.cnf") == original);
  CHECK(read("goal.cnf").starts_with("p cnf"));
}

}  // namespace sate::testing
