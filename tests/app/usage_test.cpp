#include <sstream>

#include "api/commands.hpp"
#include "command/line/flags.hpp"
#include "command/line/parse.hpp"
#include "tests/app/expect.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

Request parsed(std::vector<std::string> arguments) {
  return std::get<Request>(parse_command_line(std::move(arguments)));
}

}  // namespace

TEST_CASE("options may stand anywhere, and check is the default command") {
  const Request request =
      parsed({"--goal", "g", "a.hlpsl", "--loops=2", "--goal", "h", "-j3", "--no-symmetry"});
  CHECK(request.command == Command::check);
  CHECK(request.files == std::vector<std::string>{"a.hlpsl"});
  CHECK(request.options.goals == std::vector<std::string>{"g", "h"});
  CHECK(request.options.loops == 2U);
  CHECK(request.options.jobs == 3);
  CHECK_FALSE(request.options.uses(Reduction::symmetry));
  CHECK(request.options.uses(Reduction::relevance));
  CHECK(parsed({"--", "--steps"}).files == std::vector<std::string>{"--steps"});
}

TEST_CASE("each file is searched with one job unless it is alone and more are asked for") {
  CHECK(parsed({"a"}).options.jobs == 1);
  CHECK(parsed({"a", "b", "--jobs", "4"}).options.jobs == 1);
}

TEST_CASE("each name of a choice picks its own enumerator") {
  for (const auto& [name, encoding] : {std::pair{"auto", Encoding::automatic},
                                       {"classical", Encoding::classical},
                                       {"explanatory", Encoding::explanatory},
                                       {"forall", Encoding::forall},
                                       {"exists", Encoding::exists},
                                       {"causal", Encoding::causal}})
    CHECK(parsed({"a", "--encoding", name}).options.encoding == encoding);
  for (const auto& [name, schedule] :
       {std::pair{"S", Schedule::sequential}, {"A", Schedule::fixed}, {"B", Schedule::geometric}})
    CHECK(parsed({"a", "--schedule", name}).options.schedule == schedule);
  for (const auto& [name, stage] : {std::pair{"if", Stage::avispa_if},
                                    {"pif", Stage::pif},
                                    {"sate", Stage::sate},
                                    {"dimacs", Stage::dimacs},
                                    {"dimspec", Stage::dimspec}})
    CHECK(parsed({"translate", "a", "--to", name}).stage == stage);
  CHECK(parsed({"a", "--solver", "minisat"}).options.solver == SolverKind::minisat);
  CHECK(parsed({"a", "--solver", "auto"}).options.solver == SolverKind::automatic);
}

TEST_CASE_METHOD(Inputs,
                 "two encodings or two solvers are refused, and of any other option the last counts") {
  expect_refusal(*this, "sate rooms.sate --encoding classical --encoding explanatory",
                 "--encoding is given as both classical and explanatory");
  expect_refusal(*this, "sate plan lamp.sas --solver minisat --solver=cadical", "--solver is given as both");
  CHECK(parsed({"a", "--encoding", "exists", "--encoding=exists"}).options.encoding == Encoding::exists);
  CHECK(parsed({"a", "--timeout", "1", "--timeout", "2"}).limits.seconds == 2);
}

TEST_CASE_METHOD(Inputs, "bad usage is refused with what was expected") {
  expect_refusal(*this, "sate", "Usage: sate");
  expect_refusal(*this, "sate check", "no input file");
  expect_refusal(*this, "sate chekc leak.hlpsl", "did you mean 'check'?");
  expect_refusal(*this, "sate -v plan lamp.sas", "the command 'plan' must come first");
  expect_refusal(*this, "sate --stpes 3 leak.hlpsl", "did you mean --steps?");
  expect_refusal(*this, "sate leak.hlpsl --steps", "--steps");
  expect_refusal(*this, "sate --steps -1 leak.hlpsl", "--steps takes a whole number from 0 to");
  expect_refusal(*this, "sate --loops 99999999999 leak.hlpsl", "--loops takes a whole number from 1 to");
  expect_refusal(*this, "sate --timeout nan leak.hlpsl", "--timeout takes a number of seconds");
  expect_refusal(*this, "sate --solver z3 leak.hlpsl", "one of cadical, minisat, auto, not 'z3'");
  expect_refusal(*this, "sate --to if leak.hlpsl", "--to is not an option of check, but of translate");
  expect_refusal(*this, "sate translate leak.hlpsl", "translate needs --to");
  expect_refusal(*this, "sate decode lamp.sas", "decode takes FILE ANSWER, but 1 file was given");
  expect_refusal(*this, "sate plan --format avispa lamp.sas", "only for check");
  expect_refusal(*this, "sate - -", "only once");
}

TEST_CASE_METHOD(Inputs, "a command or an option that does not suit the language is refused") {
  expect_refusal(*this, "sate lamp.sas", "use 'sate plan'");
  expect_refusal(*this, "sate plan leak.hlpsl", "use 'sate check'");
  expect_refusal(*this, "sate simulate rooms.sate", "cannot simulate SATE");
  expect_refusal(*this, "sate translate lamp.sas --to if", "cannot make AVISPA IF of SAS+");
  expect_refusal(*this, "sate --sessions 2 rooms.sate", "--sessions does not apply to SATE");
  expect_refusal(*this, "sate plan --encoding causal lamp.sas", "--encoding causal does not apply to SAS+");
  expect_refusal(*this, "sate --goal nothing leak.hlpsl", "nothing");
  expect_text(expect_exit(*this, "sate --steps 3 safe.hlpsl", 0).output,
              "--steps has no effect on the causal encoding");
}

TEST_CASE_METHOD(Inputs, "help has examples, and a command's help has its own options") {
  expect_text(expect_exit(*this, "sate --help", 0).output, "Examples:\n  sate check");
  const std::string help = expect_exit(*this, "sate translate -h", 0).output;
  expect_text(help, "--to if|pif|sate|dimacs|dimspec|clauses");
  CHECK_FALSE(mentions(help, "--strict"));
  CHECK(expect_exit(*this, "sate help translate", 0).output == help);
  CHECK_THAT(expect_exit(*this, "sate --version", 0).output,
             Catch::Matchers::Matches("sate " SATE_VERSION R"(( \(commit [0-9a-f]{12,}\))?\n)"));
}

TEST_CASE("every example in the help is a valid command line") {
  for (const CommandEntry& entry : command_table())
    for (const Example& example : entry.examples) {
      std::istringstream words{std::string(example.line.substr(0, example.line.find('<')))};
      std::vector<std::string> arguments{std::istream_iterator<std::string>(words), {}};
      arguments.erase(arguments.begin());
      CHECK(parsed(arguments).command == entry.command);
    }
}

TEST_CASE_METHOD(Inputs, "the manual names every command, option and JSON key") {
  const std::string manual =
      file_text("docs/cli.md") + file_text("docs/json.md") + file_text("docs/compare.md");
  const auto names = [&](const std::string& word) {
    INFO(word);
    CHECK((mentions(manual, "`" + word + "`") || mentions(manual, "`" + word + " ")));
  };
  for (const CommandEntry& entry : command_table()) names(std::string(entry.name));
  for (const FlagGroup& group : flag_table())
    for (const Flag& flag : group.flags) names(flag.name);

  std::vector<Json> pending{
      expect_json(*this, "sate leak.hlpsl", 1), expect_json(*this, "sate stuck.hlpsl", 0),
      expect_json(*this, "sate compare --each 600 lamp.sas", 0), expect_json(*this, "sate absent", 2)};
  while (!pending.empty()) {
    const Json value = pending.back();
    pending.pop_back();
    for (const auto& [key, part] : value.items()) {
      if (value.is_object()) names(key);
      if (part.is_structured() && key != "statistics" && key != "families") pending.push_back(part);
    }
  }
}

TEST_CASE_METHOD(Inputs, "an empty or forgotten value is refused, and the next word is not taken for it") {
  for (const FlagGroup& group : flag_table())
    for (const Flag& flag : group.flags) {
      CAPTURE(flag.name);
      for (const CommandEntry& entry : command_table())
        CHECK_THROWS_AS(parsed({std::string(entry.name), flag.name + "=", "1", "b"}), UsageError);
    }
  expect_refusal(*this, "sate --report= leak.hlpsl safe.hlpsl", "--report takes a name, not ''");
  expect_refusal(*this, "sate -o '' leak.hlpsl", "--output takes a name, not ''");
  expect_refusal(*this, "sate --svg --strict leak.hlpsl", "--svg needs a value");
  expect_refusal(*this, "sate --strict=no leak.hlpsl", "--strict takes no value");
}

TEST_CASE_METHOD(Inputs, "names of files and values are taken as they are written") {
  for (const std::string name : {"[a,b]", "[]", "[a]", "{}", "++", "a=b", "%%", "'a'"}) {
    const Request request = parsed({name, "-vo", name, "--goal=" + name});
    CHECK(request.files == std::vector{name});
    CHECK(request.output_file == name);
    CHECK(request.options.goals == std::vector{name});
  }
  expect_exit(*this, "cp leak.hlpsl '[a,b]'; sate '[a,b]'", 1);
}

TEST_CASE_METHOD(Inputs, "an option that only steers a stage which does not run is accepted with a warning") {
  for (const auto& [command, option] : {std::pair{"plan lamp.sas", "--no-symmetry"},
                                        {"plan lamp.sas", "--no-reachability"},
                                        {"plan bit.dimspec", "--no-layers"},
                                        {"plan bit.dimspec --schedule S", "--jobs=2"},
                                        {"plan rooms.sate", "--no-message-sorts"},
                                        {"safe.hlpsl", "--no-mutexes"},
                                        {"compare lamp.sas", "--no-forwarding"},
                                        {"translate safe.hlpsl --to if", "--untyped"},
                                        {"translate lamp.sas --to dimspec", "--steps=2"}}) {
    const Ran ran = expect_exit(*this, formatted("sate {} {}", command, option), 0);
    const std::string_view name(option, std::string_view(option).find_last_not_of("=2") + 1);
    expect_text(ran.output + ran.errors, formatted("warning: {} has no effect", name));
  }
  for (const char* line :
       {"plan lamp.sas -j2 --no-mutexes --no-layers --no-relevance",
        "safe.hlpsl -j1 --no-symmetry --no-forwarding", "safe.hlpsl --encoding forall -j2 --no-mutexes",
        "safe.hlpsl -j2 --no-mutexes", "safe.hlpsl safe.hlpsl -j2",
        "plan rooms.sate --no-reachability --no-approximation --no-small-first"})
    expect_exit(*this, formatted("sate {} --strict", line), 0);
}

}  // namespace sate::testing
