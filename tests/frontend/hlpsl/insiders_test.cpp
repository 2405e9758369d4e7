// --insiders: what an insider gets, what it does not, and what the user is told.
#include <regex>

#include "sate/format.hpp"
#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/searched.hpp"

namespace sate::testing {
namespace {

Result checked(const std::string& text, const Options& options = {}) {
  return searched(hlpsl(text, options), options);
}

Options with_insiders(Options options = {}) {
  options.insiders = true;
  return options;
}

InsiderReport report_on(const std::string& text, const Options& options = with_insiders()) {
  return hlpsl(text, options).notes.insiders;
}

std::string without_his_sessions(const std::string& text) {
  return std::regex_replace(text, std::regex(R"(/\\ session\((\w+, )*i,[^)]*\))"), "");
}

// Follows the comments among the lines.
std::string pasted(std::string text, const std::vector<std::string>& lines) {
  std::string before;
  std::string after;
  for (const std::string& line : lines) (line.starts_with("/\\") ? after : before) += line + '\n';
  const bool needs_brackets = mentions(before, "needs brackets");
  text.insert(text.rfind("end role"), (needs_brackets ? ")\n" : "\n") + after);
  return text.replace(text.rfind("composition"), 11,
                      before + (needs_brackets ? "composition (" : "composition"));
}

std::string attacks_in(const Result& result) {
  std::string text;
  for (const GoalResult& goal : result.goals)
    for (const Step& step : goal.trace.steps)
      for (const Arrow& arrow : step.arrows)
        text += formatted("{}: {} -> {}: {}\n", goal.name, arrow.from, arrow.to, arrow.message);
  return text;
}

// Two roles with the parameters A, B and `parameters`. A sends a nonce, which B takes for hers.
struct Pair {
  std::string parameters = "Ka, Kb: public_key";
  std::string variables = "Ka, Kb";
  std::string sent = "{{N'}_inv(Ka)}_Kb";  // it does not name B, so an insider can pass it on
  std::string received;                    // if it differs
  std::string tests;                       // further conditions of both roles
  std::string setup;                       // sections of the environment
  std::string composition = "session(a, b, ka, kb)";
  std::string roles;

  std::string text() const {
    const std::string head = formatted("(A, B: agent, {}", parameters);
    const std::string body =
        "def= local State: nat, N: text, P, Q: public_key, L: symmetric_key init State := 0";
    return formatted(
        "role alice{0}, C: channel(dy)) played_by A {1}\n"
        "  transition 1. State = 0 /\\ C(start) {5} =|> State' := 1 /\\ N' := new() /\\ C({3})\n"
        "    /\\ witness(A, B, n, N') /\\ secret(N', s, {{A,B}}) end role\n"
        "role bob{0}, C: channel(dy)) played_by B {1}\n"
        "  transition 1. State = 0 /\\ C({4}) {5} =|> State' := 1 /\\ wrequest(B, A, n, N') end role\n"
        "role session{0}) def= local C: channel(dy)\n"
        "  composition alice(A, B, {2}, C) /\\ bob(A, B, {2}, C) end role\n{8}\n"
        "role environment() def= const a, b: agent, ka, kb, ca: public_key, kab: symmetric_key,\n"
        "  f, h: hash_func, m: text, n, s: protocol_id intruder_knowledge = {{a, b}} {6}\n"
        "  composition {7} end role\n"
        "goal secrecy_of s weak_authentication_on n end goal environment()\n",
        head, body, variables, sent, received.empty() ? sent : received, tests, setup, composition, roles);
  }
};

// A sends a new key for B through the server. Each role gets all of the session's values.
struct Relay {
  std::string request;
  std::string accepted;  // by the server, if it differs
  std::string forwarded = "{A.K'}_Kbs";
  std::string read;  // by B, if it differs

  std::string text(const std::string& more = "") const {
    const std::string head =
        "(A, B, S: agent, Kas, Kbs: symmetric_key, Ks: public_key, V: text, C: channel(dy))";
    const std::string body =
        "def= local State: nat, K: symmetric_key, X: text init State := 0 transition 1. State = 0 /\\";
    return formatted(
        "role alice{0} played_by A {1} C(start) =|> State' := 1 /\\ K' := new() /\\ C({3})\n"
        "  /\\ secret(K', sec, {{A,B,S}}) end role\n"
        "role relay{0} played_by S {1} C({4}) =|> State' := 1 /\\ C({5}) end role\n"
        "role bob{0} played_by B {1} C({6}) =|> State' := 1 end role\n"
        "role session{0} def= composition alice{2} /\\ relay{2} /\\ bob{2} end role\n"
        "role environment() def= local C: channel(dy) const a, b, s: agent, kas, kbs, kis: symmetric_key,\n"
        "  ks: public_key, v: text, h: hash_func, sec: protocol_id intruder_knowledge = {{a, b, s, ks, h, "
        "kis}}\n"
        "  composition session(a, b, s, kas, kbs, ks, v, C) {7} end role\n"
        "goal secrecy_of sec end goal environment()\n",
        head, body, "(A, B, S, Kas, Kbs, Ks, V, C)", request, accepted.empty() ? request : accepted,
        forwarded, read.empty() ? forwarded : read, more);
  }
};

// A has a value V, which B gets only from her message. A's nonce is a secret of the two.
struct Telling {
  std::string sent;
  std::string read;
  std::string alice_does;
  std::string bob_does;

  std::string text() const {
    const std::string body =
        "def= local State: nat, N: text, X, Y: message init State := 0 transition 1. State = 0 /\\";
    return formatted(
        "role alice(A, B: agent, K: symmetric_key, V: text, C: channel(dy)) played_by A {0} C(start) =|>\n"
        "  State' := 1 /\\ N' := new() /\\ C({1}) /\\ secret(N', nonce, {{A,B}}) {3} end role\n"
        "role bob(A, B: agent, K: symmetric_key, C: channel(dy)) played_by B {0} C({2}) =|>\n"
        "  State' := 1 {4} end role\n"
        "role environment() def= local C: channel(dy) const a, b: agent, kab: symmetric_key, v: text,\n"
        "  f: hash_func, nonce, other: protocol_id intruder_knowledge = {{a, b, f}}\n"
        "  composition alice(a, b, kab, v, C) /\\ bob(a, b, kab, C) end role\n"
        "goal secrecy_of nonce{5} end goal environment()\n",
        body, sent, read, alice_does, bob_does, mentions(alice_does + bob_does, "other") ? ", other" : "");
  }
};

// A signs a nonce together with `field`, in which the parameter stands for a public constant.
std::string signing(const std::string& field, const std::string& parameter, const std::string& type,
                    const std::string& constant) {
  return Pair{.parameters = formatted("Ka, Kb: public_key, {}: {}", parameter, type),
              .variables = "Ka, Kb, " + parameter,
              .sent = formatted("{{{{{}.N'}}_inv(Ka)}}_Kb", field),
              .setup = formatted("const t: {} intruder_knowledge = {{h, t}}", type),
              .composition = formatted("session(a, b, ka, kb, {})", constant)}
      .text();
}

std::string lines_for(const std::string& text) { return joined(report_on(text).lines, "\n"); }
std::string gaps_in(const std::string& text) { return joined(report_on(text).gaps, "\n"); }

const char* const ring = "Ring: (agent.public_key) set";
const char* const in_ring = "/\\ in(A.P', Ring) /\\ in(B.Q', Ring)";

}  // namespace

TEST_CASE("insiders restore the verdict of each shipped model whose sessions with i are deleted") {
  for (const std::string& path : shipped_models()) {
    INFO(path);
    const std::string text = file_text(path);
    Options options = with_insiders();
    options.untyped = mentions(text, "\n% options: --untyped\n");
    const Verdict stated = text.starts_with("% verdict: attack") ? Verdict::attack : Verdict::no_attack;
    CHECK(checked(text, options).verdict == stated);
    CHECK(checked(without_his_sessions(text), options).verdict == stated);
  }
}

TEST_CASE("Lowe's attack needs an insider") {
  const std::string text = without_his_sessions(file_text("protocols/nspk.hlpsl"));
  const Result plain = checked(text);
  CHECK((plain.verdict == Verdict::no_attack && plain.exhaustive && plain.warnings.empty()));
  CHECK(report_on(text, {}).is_absent);
  CHECK_FALSE(report_on(file_text("protocols/nsl.hlpsl"), {}).is_absent);

  const Result found = checked(text, with_insiders());
  CHECK(report_on(text).lines ==
        std::vector<std::string>{"% in the role environment, at the end of the composition:",
                                 "/\\ session(i, b, ki, kb)", "/\\ session(a, i, ka, ki)"});
  CHECK(attacks_in(checked(pasted(text, report_on(text).lines))) == attacks_in(found));
  CHECK(report_on(file_text("protocols/nspk.hlpsl")).lines.empty());
}

TEST_CASE("an insider breaks a signature that names nobody, however the scenario is written") {
  const std::vector<Pair> models{
      {},
      {.setup = "local C: channel(dy)", .composition = "alice(a, b, ka, kb, C) /\\ bob(a, b, ka, kb, C)"},
      {.composition = "session(a, b, ka, kb) ; session(b, a, kb, ka)"},
      {.composition = "all()", .roles = "role all() def= composition session(a, b, ka, kb) end role"},
      {.composition = "keyed(a, b)",
       .roles = "role keyed(A, B: agent) def= composition session(A, B, ka, kb) end role"},
      {.setup = "local A, B: agent, P, Q: public_key",
       .composition = "/\\_{in(A.B.P.Q, {a.b.ka.kb})} session(A, B, P, Q)"},
      {.parameters = ring,
       .variables = "Ring",
       .sent = "{{N'}_inv(P')}_Q'",
       .tests = in_ring,
       .composition = "session(a, b, {a.ka, b.kb})"},
      {.parameters = ring,
       .variables = "Ring",
       .sent = "{{N'}_inv(P')}_Q'",
       .tests = in_ring,
       .setup = formatted("local {} init Ring := {{a.ka, b.kb}}", ring),
       .composition = "session(a, b, Ring)"},
      {.setup = "local Key: agent -> public_key init Key := {a.ka, b.kb}",
       .composition = "keyed(a, b, Key)",
       .roles = "role keyed(A, B: agent, Key: agent -> public_key) def= composition session(A, B, Key(A), "
                "Key(B)) end role"},
      {.parameters = "Ka, Kb: public_key, H: hash_func",
       .variables = "Ka, Kb, H",
       .sent = "{N'.{H(N')}_inv(Ka)}_Kb",
       .composition = "session(a, b, ka, kb, h)"},
      {.sent = "{{N'}_inv(Ka)}_Kb.{A.Ka}_inv(ca)", .received = "{{N'}_inv(P')}_Kb.{A.P'}_inv(ca)"},
  };
  for (Pair model : models) {
    const std::string text = model.text();
    INFO(text);
    CHECK(checked(text).verdict == Verdict::no_attack);
    const Result found = checked(text, with_insiders());
    CHECK(found.verdict == Verdict::attack);
    CHECK(attacks_in(checked(pasted(text, report_on(text).lines))) == attacks_in(found));
    for (std::string* message : {&model.sent, &model.received})
      *message = std::regex_replace(*message, std::regex(R"(N'(\)?\}_inv))"), "B.N'$1");
    CHECK(checked(model.text(), with_insiders()).verdict == Verdict::no_attack);
  }
}

TEST_CASE("an insider gets secrets of its own, and none of an honest user") {
  const std::vector<std::pair<Pair, std::string>> models{
      {{.parameters = "K: symmetric_key",
        .variables = "K",
        .sent = "{N'}_K",
        .composition = "session(a, b, kab)"},
       "{kib, kai}"},
      {{.parameters = "F: hash_func",
        .variables = "F",
        .sent = "{N'}_F(A.B)",
        .composition = "session(a, b, f)"},
       "{f(i.b), f(a.i)}"},
      {{.parameters = "M: text",
        .variables = "M",
        .sent = "{N'}_h(A.B.M)",
        .setup = "intruder_knowledge = {h}",
        .composition = "session(a, b, m)"},
       "{h(i.b.m), h(a.i.m)}"},
      {{.parameters = "K: message",
        .variables = "K",
        .sent = "{N'}_K",
        .setup = "intruder_knowledge = {h}",
        .composition = "session(a, b, h(m))"},
       "{h(m_i)}"},
      {{.parameters = "Keys: (agent.agent.symmetric_key) set",
        .variables = "Keys",
        .sent = "{N'}_L'",
        .tests = "/\\ in(A.B.L', Keys)",
        .composition = "session(a, b, {a.b.kab})"},
       "{kib, kai}"},
      {{.parameters = "Keys: symmetric_key set",
        .variables = "Keys",
        .sent = "{N'}_L'",
        .tests = "/\\ in(L', Keys)",
        .composition = "session(a, b, {kab})"},
       "{kib, kai}"},
      {{.sent = "{{B.N'}_inv(Ka)}_Kb.{A.Ka}_inv(ca)", .received = "{{B.N'}_inv(P')}_Kb.{A.P'}_inv(ca)"},
       "{i.ki}_inv(ca)"},
      {{.sent = "{{B.N'}_inv(Ka)}_Kb", .setup = "init enrolled(a, ka)"}, "init enrolled(i,ki)"},
  };
  for (const auto& [model, knowledge] : models) {
    INFO(model.text());
    CHECK_THAT(joined(report_on(model.text()).lines, "\n"), Catch::Contains(knowledge));
    CHECK(checked(model.text(), with_insiders()).verdict == Verdict::no_attack);
  }
}

TEST_CASE("what the others keep among themselves is the same in the insider's session") {
  const std::string written_out = "/\\ session(a, i, s, kas, kis, ks, v, C)";
  const std::vector<Relay> models{
      {.request = "B.{A.V.K'}_Ks"},
      {.request = "B.{V.K'}_Kas", .accepted = "B.{X'.K'}_Kas"},
      {.request = "B.{A.xor(V, h(A)).K'}_Ks"},
      {.request = "xor(K', Kas).h(B.K'.Kas)"},
      {.request = "{A.B.V.K'}_Ks.{A.V.K'}_Kas", .forwarded = "{A.K'.Kas}_Kbs", .read = "{A.K'.X'}_Kbs"},
  };
  for (const Relay& model : models) {
    INFO(model.text());
    CHECK(checked(model.text()).verdict == Verdict::no_attack);
    CHECK(checked(model.text(written_out)).verdict == Verdict::attack);
    CHECK(checked(model.text(), with_insiders()).verdict == Verdict::attack);
    CHECK(mentions(lines_for(model.text()), written_out));
  }
}

TEST_CASE("a value that reaches the insider through a server is replaced, and a note says so") {
  const std::string text =
      Relay{.request = "{B.V}_Kas.{K'}_h(V)", .accepted = "{B.X'}_Kas", .forwarded = "{A.X'}_Kbs"}.text();
  CHECK(mentions(lines_for(text), "session(a, i, s, kas, kis, ks, v_for_i, C)"));
  CHECK(mentions(gaps_in(text), "in the place of b is told another value for 'v'"));
  CHECK(checked(text, with_insiders()).verdict == Verdict::no_attack);
}

TEST_CASE("the honest peer of an insider keeps its own Diffie-Hellman key") {
  const std::string published = "const g, x, y: text intruder_knowledge = {g, exp(g,x), exp(g,y)}";
  const Pair given{.parameters = "X, Y: text, Px, Py: message",
                   .variables = "X, Y, Px, Py",
                   .sent = "{N'}_exp(Py,X)",
                   .received = "{N'}_exp(Px,Y)",
                   .setup = published,
                   .composition = "session(a, b, x, y, exp(g,x), exp(g,y))"};
  Pair unlisted = given;
  unlisted.setup = "const g, x, y: text intruder_knowledge = {g}";
  const Pair computed{.parameters = "X, Y: text",
                      .variables = "X, Y",
                      .sent = "{N'}_exp(exp(g,Y),X)",
                      .received = "{N'}_exp(exp(g,X),Y)",
                      .setup = published,
                      .composition = "session(a, b, x, y)"};
  for (const Pair& model : {given, unlisted, computed}) {
    INFO(model.text() << lines_for(model.text()));
    CHECK(mentions(lines_for(model.text()), "session(i, b, x_i, y"));
    CHECK(mentions(lines_for(model.text()), "session(a, i, x, y_i"));
    CHECK_FALSE(mentions(lines_for(model.text()), "x_i, y_i, exp(g,x_i)"));
    CHECK(checked(model.text(), with_insiders()).verdict == Verdict::no_attack);
  }
  CHECK(mentions(gaps_in(unlisted.text()), "'exp(g,y)', which is taken for a public key"));
}

TEST_CASE("an insider has an identifier of its own, and the same tags as all users") {
  const auto naming = [](const std::string& parameter, const std::string& constant,
                         const std::string& known) {
    return Pair{.parameters = formatted("Ka, Kb: public_key, {}: text", parameter),
                .variables = "Ka, Kb, " + parameter,
                .sent = formatted("{{{{{}.N'}}_inv(Ka)}}_Kb", parameter),
                .setup = formatted("const {0}: text intruder_knowledge = {{{1}}}", constant,
                                   known.empty() ? constant : known),
                .composition = formatted("session(a, b, ka, kb, {})", constant)}
        .text();
  };
  for (const std::string& text : {naming("IDb", "t", ""), naming("T", "b_name", ""), naming("Ib", "t", "a"),
                                  replaced(naming("T", "mac_b", ""), "const mac_b", "const mac_i, mac_b")}) {
    INFO(text);
    CHECK(checked(text, with_insiders()).verdict == Verdict::no_attack);
    CHECK(mentions(gaps_in(text), "in the place of b has an identifier of its own"));
  }
  for (const std::string& text : {naming("Tag", "t", ""), naming("IDa", "t", ""), naming("IDa", "t", "a")}) {
    INFO(text);
    CHECK(checked(text, with_insiders()).verdict == Verdict::attack);
  }
  CHECK(mentions(gaps_in(naming("Tag", "t", "")), "sends the same 't'"));
}

TEST_CASE("an insider gets a pseudonym as it is if the others keep the secret in it") {
  std::string text = Relay{.request = "B.{h(V.A).K'}_Ks", .forwarded = "{h(V).K'}_Kbs"}.text();
  CHECK(checked(text).verdict == Verdict::no_attack);
  CHECK(checked(text, with_insiders()).verdict == Verdict::attack);
  CHECK(mentions(lines_for(text), "session(a, i, s, kas, kis, ks, v, C)"));
  CHECK(mentions(lines_for(text), "h(v)"));
  CHECK(mentions(gaps_in(text), "in the place of b has a credential with the same 'v'"));
}

TEST_CASE("a credential that is the insider's only secret, or that all hold alike, is replaced with a note") {
  for (const Relay& model : {Relay{.request = "{B.K'}_h(V.A)", .forwarded = "{A.K'}_h(V)"},
                             Relay{.request = "{B.K'}_h(V)", .forwarded = "{A.K'}_Kbs.{A.K'}_h(V)"}}) {
    INFO(model.text());
    CHECK(checked(model.text(), with_insiders()).verdict == Verdict::no_attack);
    CHECK(mentions(gaps_in(model.text()), "in the place of b has a credential with another value for 'v'"));
  }
}

TEST_CASE("a goal on a derived key does not hide the attack on what that key protects") {
  Telling model{.sent = "{B.f(A.V)}_K.{N'}_f(A.V)", .read = "{B.X'}_K.{N'}_X'"};
  const std::string without_goal = lines_for(model.text());
  model.alice_does = "/\\ secret(f(A.V), other, {A,B})";
  CHECK(lines_for(model.text()) == without_goal);
  CHECK(checked(model.text()).verdict == Verdict::no_attack);
  CHECK(mentions(attacks_in(checked(model.text(), with_insiders())), "nonce: "));
  CHECK(mentions(gaps_in(model.text()), "is told the same 'f(a.v)'"));
}

TEST_CASE("an honest agent keeps a key that she sends where no role is sure to read it") {
  const std::string text = Telling{.sent = "{B.N'}_K.{A.V}_N'.{N'}_V", .read = "{B.N'}_K.X'"}.text();
  CHECK(checked(text).verdict == Verdict::no_attack);
  CHECK(checked(text, with_insiders()).verdict == Verdict::attack);
  CHECK(mentions(gaps_in(text), "is told the same 'v'"));
}

TEST_CASE("an insider is told other data, however its role unpacks the data") {
  const std::vector<Telling> models{
      {.sent = "{f(N')}_K.{B.V.A}_f(N')",
       .read = "{X'}_K.{B.Y'}_X'",
       .bob_does = "/\\ secret(Y', other, {A,B})"},
      {.sent = "{N'.xor(V, f(N'.K))}_f(N').{N'}_K",
       .read = "{N'.X'}_f(N').{N'}_K",
       .bob_does = "/\\ Y' := xor(X', f(N'.K)) /\\ secret(Y', other, {A,B})"},
  };
  for (const Telling& model : models) {
    INFO(model.text());
    CHECK(checked(model.text(), with_insiders()).verdict == Verdict::no_attack);
    CHECK(mentions(gaps_in(model.text()), "is told another value for 'v'"));
  }
}

TEST_CASE("the base of a Diffie-Hellman key may be any term without secrets") {
  for (const std::string base : {"exp(g,c)", "h(g.c)"}) {
    const Pair model{.parameters = "X, Y: text, Px, Py: message",
                     .variables = "X, Y, Px, Py",
                     .sent = "{N'}_exp(Py,X)",
                     .received = "{N'}_exp(Px,Y)",
                     .setup = "const g, x, c, y: text intruder_knowledge = {g, c, h}",
                     .composition = formatted("session(a, b, x, y, exp({0},x), exp({0},y))", base)};
    INFO(model.text() << lines_for(model.text()));
    CHECK(mentions(lines_for(model.text()), "session(i, b, x_i, y,"));
    CHECK(mentions(lines_for(model.text()), "session(a, i, x, y_i,"));
    CHECK(mentions(gaps_in(model.text()), "which is taken for a public key"));
  }
}

TEST_CASE("a name that does not say whose it is makes no identifier") {
  for (const std::string tag : {"ID", "Gid", "Pid", "Name"}) {
    const std::string text = signing(tag, tag, "text", "t");
    INFO(text);
    CHECK(mentions(lines_for(text), "session(i, b, ki, kb, t)"));
    CHECK(mentions(gaps_in(text), "sends the same 't'"));
  }
}

TEST_CASE("an identifier may be an agent, a label or a numeral") {
  for (const std::string& text :
       {signing("IDb", "IDb", "agent", "t"), signing("IDb", "IDb", "protocol_id", "t"),
        signing("IDb", "IDb", "nat", "7")}) {
    INFO(text);
    CHECK(checked(text, with_insiders()).verdict == Verdict::no_attack);
    CHECK(mentions(gaps_in(text), "in the place of b has an identifier of its own"));
  }
  CHECK(checked(signing("Realm", "Realm", "agent", "t"), with_insiders()).verdict == Verdict::attack);
}

TEST_CASE("a salt of two agents does not make a password the insider's") {
  const std::string text =
      Pair{.parameters = "M: text, Salt: protocol_id",
           .variables = "M, Salt",
           .sent = "{N'}_h(Salt.M)",
           .setup = "const salt_ab, salt_ai: protocol_id intruder_knowledge = {h, salt_ai}",
           .composition = "session(a, b, m, salt_ab)"}
          .text();
  CHECK(mentions(lines_for(text), "session(a, i, m_i, salt_ai)"));
}

TEST_CASE("a constant that may be an identifier is noted even if it is only hashed") {
  CHECK(mentions(gaps_in(signing("h(Serial)", "Serial", "text", "t")), "uses the same 't'"));
}

TEST_CASE("a party on whom the keys of others depend stays honest") {
  const std::string text = without_his_sessions(file_text("protocols/kerberos-fixed.hlpsl"));
  CHECK(mentions(report_on(text).summary,
                 "in the role client or service, and never authentication_server or ticket_server"));
}

TEST_CASE(
    "a party who vouches for one peer to the other stays honest, although they have a key of their own") {
  const std::string head = "(A, B, S: agent, Kab, Kas, Kbs: symmetric_key, C: channel(dy))";
  const std::string body = "def= local State: nat, N: text init State := 0 transition 1. State = 0 /\\";
  const std::string text = formatted(
      "role alice{0} played_by A {1} C(start) =|> State' := 1 /\\ N' := new() /\\ C({{B.N'}}_Kas.{{A}}_Kab)\n"
      "  /\\ witness(A, B, n, N') /\\ secret(N', sec, {{A,B,S}}) end role\n"
      "role relay{0} played_by S {1} C({{B.N'}}_Kas) =|> State' := 1 /\\ C({{A.A.N'}}_Kbs) end role\n"
      "role bob{0} played_by B {1} C({{A}}_Kab) =|> State' := 1\n"
      "  2. State = 1 /\\ C({{A.A.N'}}_Kbs) =|> State' := 2 /\\ wrequest(B, A, n, N') end role\n"
      "role environment() def= local C: channel(dy) const a, b, s: agent, kab, kas, kbs: symmetric_key,\n"
      "  n, sec: protocol_id composition alice{2} /\\ relay{2} /\\ bob{2} end role\n"
      "goal secrecy_of sec weak_authentication_on n end goal environment()\n",
      head, body, "(a, b, s, kab, kas, kbs, C)");
  CHECK(mentions(report_on(text).summary, "in the role alice or bob, and never relay"));
  CHECK(checked(text, with_insiders()).verdict == Verdict::no_attack);
}

TEST_CASE("a role that spells out a ticket and passes it on does not own its key") {
  std::string text = without_his_sessions(file_text("protocols/kerberos-fixed.hlpsl"));
  text = replaced(text, "client(C, G, S: agent, Kca:", "client(C, G, S: agent, Kag, Kca:");
  text = replaced(text, "client(C, G, S, Kca,", "client(C, G, S, Kag, Kca,");
  text = replaced_all(text, "Tgt'", "{C.G.Kcg'}_Kag");
  CHECK(mentions(joined(report_on(text).lines, "\n"), "session(i, a, g, s, kia, kag, kgs, Seen)"));
}

TEST_CASE("each session of --sessions gets its insiders, and the lines hold them all") {
  Options options = with_insiders();
  options.sessions = 2;
  const std::string text = Pair{}.text();
  CHECK(hlpsl(text, options).instances.size() == 8);
  CHECK(hlpsl(pasted(text, report_on(text, options).lines)).instances.size() == 8);
}

TEST_CASE("where there is no insider, or a weaker one, a note says why") {
  const std::vector<std::pair<std::string, std::string>> models{
      {Pair{.composition = "session(a, i, ka, kb)"}.text(), "it needs a session of honest agents"},
      {replaced(replaced(Pair{}.text(), "weak_authentication_on n", ""), "{A,B}", "{A}"),
       "no goal names a peer"},
      {Pair{.sent = "{N'}_kab"}.text(), "the insider's session would use 'kab' as the honest one does"},
      {Pair{.sent = "{{B.N'}_inv(Ka).m}_Kb"}.text(), "an insider lacks 'm'"},
      {replaced(Pair{.sent = "{m.{B.N'}_inv(Ka)}_Kb"}.text(), "secret(N'", "secret(m"),
       "no insider takes the place of b: the insider would learn 'm'"},
      {replaced(Pair{.parameters = "K: symmetric_key",
                     .variables = "K",
                     .sent = "{A.N'}_K",
                     .received = "{A'.N'}_K",
                     .composition = "session(a, b, kab)"}
                    .text(),
                "wrequest(B, A,", "wrequest(B, A',"),
       "the role bob would use the insider's key for whatever name it receives"},
  };
  for (const auto& [text, note] : models) {
    const InsiderReport report = report_on(text);
    CHECK_THAT(report.summary + joined(report.gaps, "\n"), Catch::Contains(note));
    CHECK(checked(text, with_insiders()).verdict == Verdict::no_attack);
  }
}

}  // namespace sate::testing
