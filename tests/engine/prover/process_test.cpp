// What the prover needs for files of processes. Each model that it must prove has a twin with an attack.
#include "engine/portfolio/efforts.hpp"
#include "engine/prover/differences.hpp"
#include "engine/prover/prover.hpp"
#include "frontend/proverif/read.hpp"
#include "sate/format.hpp"
#include "tests/support/catch.hpp"

namespace sate {
namespace {

constexpr std::string_view declarations = R"(
free c: channel.
free s, k: bitstring [private].
const a, b, g: bitstring.
fun h(bitstring): bitstring.
fun enc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, key: bitstring; dec(enc(m, key), key) = m.
event begin(bitstring).
event end(bitstring).
)";
constexpr std::string_view secrecy = "query attacker(s).";
constexpr std::string_view injective = "query x: bitstring; inj-event(end(x)) ==> inj-event(begin(x)).";

bool proves(std::string_view query, std::string_view process, std::uint64_t effort = efforts::proof) {
  Budget budget;
  const Source source("model.pv", formatted("{}{}\nprocess {}", declarations, query, process));
  const Protocol protocol = read_proverif(source, {}, budget);
  REQUIRE(protocol.goals.at(0).obstacle.empty());
  const ProofAttempt::Outcome outcome = prove(protocol, {0}, {}, effort, budget).at(0).outcome;
  REQUIRE(outcome <= ProofAttempt::Outcome::derivable);
  return outcome == ProofAttempt::Outcome::proved;
}

TEST_CASE("A difference with wildcards is solved, and implies its instances") {
  Terms terms;
  prover::ClauseTerms store(terms, false);
  store.effort.left = efforts::proof;
  prover::Differences differences(store);
  const auto tuple = [&](std::initializer_list<TermId> parts) {
    return store.make(store.words.tuple, parts);
  };
  const auto sealed = [&](TermId key, TermId content) { return store.make(sym::scrypt, {key, content}); };
  const TermId a = terms.constant("a", type::text);
  const TermId k = terms.constant("k", type::text);
  const TermId x = store.new_variable();
  const TermId y = store.new_variable();
  const TermId any = store.wildcard(1);

  CHECK_FALSE(differences.solved(tuple({sealed(k, x), sealed(k, any)})));
  CHECK(differences.solved(tuple({sealed(a, x), sealed(k, any)})) == prover::TermList{});
  CHECK(differences.solved(tuple({sealed(x, a), sealed(k, any)})) ==
        prover::TermList{tuple({tuple({x}), tuple({k})})});
  CHECK(differences.solved(tuple({sealed(x, y), sealed(any, any)})).value_or(prover::TermList{}).size() == 1);

  const TermId is_not_sealed = tuple({x, sealed(k, any)});
  const TermId is_not_this = tuple({x, sealed(k, y)});
  CHECK(differences.follows(is_not_this, {{prover::Predicate::differs, is_not_sealed}}));
  CHECK_FALSE(differences.follows(is_not_sealed, {{prover::Predicate::differs, is_not_this}}));
}

TEST_CASE("The else of a decryption is taken by just the messages that it fails on") {
  const auto opened_with = [](std::string_view key) {
    return formatted(
        "!(in(c, x: bitstring); out(c, enc(enc(x, k), h(k)))) | "
        "!(in(c, y: bitstring); let z = dec(y, h(k)) in let m = dec(z, {}) in 0 else out(c, s))",
        key);
  };
  CHECK(proves(secrecy, opened_with("k")));
  CHECK_FALSE(proves(secrecy, opened_with("h(k)")));
}

TEST_CASE("A clause with a difference does not hide one for the excluded values") {
  constexpr std::string_view oracle = "!(in(c, x: bitstring); let y = dec(x, a) in 0 else out(c, enc(x, k)))";
  constexpr std::string_view door = "(in(c, =enc(enc(b, a), k)); out(c, s))";
  CHECK(proves(secrecy, formatted("{} | {}", oracle, door)));
  CHECK_FALSE(proves(secrecy,
                     formatted("{} | {} | !(in(c, y: bitstring); out(c, enc(enc(y, a), k)))", oracle, door)));
}

TEST_CASE("Both sides of a key exchange have one term for the key, even through a destructor") {
  constexpr std::string_view query = R"(
    fun exp(bitstring, bitstring): bitstring.
    equation forall x: bitstring, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).
    reduc forall x: bitstring, y: bitstring; dh(h(x), y) = exp(x, y).
    query x: bitstring; event(end(x)) ==> event(begin(x)).)";
  const auto exchange = [](std::string_view signed_part) {
    return formatted(
        "!(new x: bitstring; out(c, h(exp(g, x))); in(c, (y: bitstring, t: bitstring));"
        "  let (=h(exp(g, x)), u: bitstring) = dec(t, k) in event end(dh({}, x))) |"
        "!(new y: bitstring; in(c, x: bitstring); event begin(dh(x, y));"
        "  out(c, enc((x, h(exp(g, y))), k)))",
        signed_part);
  };
  CHECK(proves(query, exchange("u")));
  CHECK_FALSE(proves(query, exchange("y")));
}

TEST_CASE("A clause returns from the waitlist when what it needs is sent after all") {
  constexpr std::string_view door = "(in(c, =h(enc(a, h(k)))); out(c, s))";
  constexpr std::string_view relay = "!(in(c, x: bitstring); let y = dec(x, k) in out(c, y))";
  CHECK(proves(secrecy, formatted("{} | {} | out(c, enc(enc(h(h(k)), k), k))", door, relay)));
  for (const std::string_view part : {"h(enc(a, h(k)))", "enc(a, h(k))", "h(k)"})
    CHECK_FALSE(proves(secrecy, formatted("{} | {} | out(c, enc(enc({}, k), k))", door, relay, part)));
}

TEST_CASE(
    "A cipher is opened although its key is public, and whichever argument of the rule is the deepest") {
  constexpr std::string_view query = R"(
    fun box(bitstring, bitstring): bitstring.
    fun pass(bitstring): bitstring [private].
    reduc forall m: bitstring, key: bitstring; unbox(pass(h(key)), box(m, key)) = m.
    query attacker(s).)";
  constexpr std::string_view oracle = "!(in(c, x: bitstring); out(c, box(s, x)))";
  CHECK(proves(query, formatted("out(c, pass(a)); {}", oracle)));
  CHECK_FALSE(proves(query, formatted("out(c, pass(h(a))); {}", oracle)));
}

TEST_CASE("What is public only in a later phase does not count in an earlier one") {
  constexpr std::string_view leak = "(phase 1; out(c, h(k)))";
  CHECK(proves(secrecy, formatted("{} | (in(c, =h(h(k))); out(c, s))", leak)));
  CHECK_FALSE(proves(secrecy, formatted("{} | (phase 1; in(c, =h(h(k))); out(c, s))", leak)));
}

TEST_CASE("A cell on a private channel ends the saturation") {
  const auto cell = [](std::string_view written) {
    return formatted(
        "new d: channel; (out(d, a) | !(in(d, x: bitstring); out(d, {})) | (in(d, =b); out(c, s)))", written);
  };
  CHECK(proves(secrecy, cell("x")));
  CHECK_FALSE(proves(secrecy, cell("b")));
}

TEST_CASE("A message on a private channel is taken once") {
  const auto sent = [](std::string_view again) {
    return formatted(
        "new d: channel; (!(event begin(a); {}out(d, a)) | !(in(d, x: bitstring); event end(x)))", again);
  };
  CHECK(proves(injective, sent("")));
  CHECK_FALSE(proves(injective, sent("!")));
}

TEST_CASE("A sender on a private channel goes on once the receiver has taken its message") {
  const auto talk = [](std::string_view wanted) {
    return formatted("new d: channel; ((out(d, a); out(d, b)) | (in(d, =a); in(d, ={}); out(c, s)))", wanted);
  };
  CHECK(proves(secrecy, talk("a")));
  CHECK_FALSE(proves(secrecy, talk("b")));
}

TEST_CASE("Two sessions may both miss a row before either inserts it") {
  CHECK_FALSE(proves(formatted("table seen(bitstring). {}", injective),
                     "event begin(a); !(get seen(=a) in 0 else insert seen(a); event end(a))"));
}

TEST_CASE("A child runs once for each parent, unless it is replicated") {
  CHECK(proves(injective, "!(new n: bitstring; event begin(n); (out(c, n) | event end(n)))"));
  CHECK_FALSE(proves(injective, "!(new n: bitstring; event begin(n); (out(c, n) | !event end(n)))"));
}

TEST_CASE("An event that comes before the challenge is tied to it by its session") {
  const auto answering = [](std::string_view again) {
    return formatted(
        "!(event begin(a); out(c, a); {}(in(c, n: bitstring); out(c, enc(n, k)))) |"
        "!(new n: bitstring; out(c, n); in(c, =enc(n, k)); event end(a))",
        again);
  };
  CHECK(proves(injective, answering("")));
  CHECK_FALSE(proves(injective, answering("!")));
}

TEST_CASE("An event excuses a leak although the leak has none of its values") {
  constexpr std::string_view query = "query x: bitstring; attacker(s) ==> event(begin(x)).";
  CHECK(proves(query, "!(new n: bitstring; event begin(n); out(c, s))"));
  CHECK_FALSE(proves(query, "!(new n: bitstring; out(c, s); event begin(n))"));
}

// As a tree, the last key has 16,384 leaves.
TEST_CASE("A chain of keys that share their parts takes little effort") {
  std::string chain = "!(in(c, x: bitstring); ";
  for (int link = 0; link < 14; ++link) chain += "let x = enc(x, h(x)) in ";
  CHECK(proves(secrecy, chain + "out(c, enc(s, enc(x, k))))", 100'000));
}

}  // namespace
}  // namespace sate
