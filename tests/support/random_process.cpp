// Terms, patterns and statements come from tables of shapes. In a shape, $b is a term of the type bitstring,
// and ?b binds a new variable of that type; the other letters are in `type_names`.
#include "tests/support/random_process.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <string_view>
#include <vector>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "tests/support/narration.hpp"

namespace sate {
namespace {

using Shapes = std::vector<std::string_view>;

// What a file gains with one feature.
struct ProcessFeature {
  unsigned percent = 0;  // of the files that have it
  std::string_view declarations;
  std::map<char, Shapes> terms;  // by type; 't' has the conditions, and 'p' the patterns for a bitstring
  Shapes statements;             // one that ends in "in" or "then" may get an `else`
  Shapes queries;
};

const std::map<char, std::string_view> type_names{
    {'b', "bitstring"}, {'k', "key"}, {'g', "G"}, {'n', "nat"}, {'c', "channel"}};

const std::vector<ProcessFeature> process_features{
    {100,
     "type key.\nfree c: channel.\nfree a, b: bitstring.\nfree s, t: bitstring [private].\nfree k, l: key "
     "[private].\n"
     "free j: key.\nfun h(bitstring): bitstring.\nfun kdf(bitstring): key.\nfun senc(bitstring, key): "
     "bitstring.\n"
     "reduc forall m: bitstring, x: key; sdec(senc(m, x), x) = m.\n"
     "event e(bitstring).\nevent f(bitstring).\nevent d(bitstring).\n",
     {{'b', {"senc($b, $k)", "senc($b, $k)", "h($b)", "($b, $b)", "sdec($b, $k)"}},
      {'k', {"kdf($b)"}},
      {'t', {"$b = $b", "$b = $b", "$b <> $b"}},
      {'p', {"?b", "?b", "?b", "(?b, ?b)", "(=$b, ?b)"}}},
     {"in($c, $p);", "in($c, $p);", "in($c, ?b); let $p = sdec($b, $k) in", "in($c, ?k);", "out($c, $b);",
      "out($c, $b);", "out($c, senc($b, $k));", "out($c, $k);", "new ?b;", "new ?k;", "let $p = $b in",
      "if $t then", "event e($b);", "event f($b);", "event d($b);",
      "new ?b; event e($b); out($c, senc($b, k));", "in($c, ?b); let ?b = sdec($b, k) in event f($b);"},
     {"query attacker(s).", "query attacker(t).", "query attacker(k).", "query x: bitstring; event(d(x)).",
      "query event(f(s)).", "query x: bitstring; event(f(x)) ==> event(e(x)).",
      "query x: bitstring; inj-event(f(x)) ==> inj-event(e(x)).",
      "query x: bitstring, y: bitstring; event(f(x)) ==> event(e(y)).",
      "query x: bitstring; event(e(x)) && attacker(x) ==> false.",
      "query x: bitstring; attacker(s) ==> event(e(x))."}},
    {40,
     "",
     {},
     {},
     {"query x: bitstring; event(f(x)) ==> event(e(x)) || event(d(x)).",
      "query x: bitstring, y: bitstring; event(f(x)) ==> event(e(x)) && event(d(y)).",
      "query x: bitstring, y: bitstring; event(d(x)) ==> (event(f(y)) ==> event(e(y))).",
      "query x: bitstring, y: bitstring; inj-event(d(x)) ==> (inj-event(f(y)) ==> inj-event(e(y))).",
      "query x: bitstring, y: bitstring; event(f(x)) && event(f(y)) ==> x = y.",
      "query x: bitstring, y: bitstring; event(f(x)) && event(e(y)) ==> x <> y.",
      "query x: bitstring, y: bitstring; event(f(x)) ==> x = a || (event(e(y)) && y <> x).",
      "query x: bitstring, y: bitstring; event(f((x, y))) ==> event(e(h(x))) || event(e(y)).",
      "query x: bitstring, u: time, v: time; event(f(x))@u && event(e(x))@v ==> v < u.",
      "query x: bitstring, y: bitstring, u: time, v: time; event(f(x))@u ==> event(e(y))@v && v < u.",
      "query x: bitstring; event(f(x)) ==> event(e(x)) || attacker(k).",
      "query x: bitstring; event(d(x)) ==> attacker(x).", "query x: bitstring; event(f(x)) ==> x = new n.",
      "query x: bitstring, u: time, v: time; attacker(s)@u ==> event(e(x))@v && v < u.",
      "query x: bitstring; attacker(senc(x, k))."}},
    {25,
     "fun pk(key): bitstring.\nfun aenc(bitstring, bitstring): bitstring.\nfun sign(bitstring, key): "
     "bitstring.\n"
     "reduc forall m: bitstring, x: key; adec(aenc(m, pk(x)), x) = m.\n"
     "reduc forall m: bitstring, x: key; check(sign(m, x), pk(x)) = m.\n",
     {{'b',
       {"pk($k)", "aenc($b, pk($k))", "aenc($b, $b)", "sign($b, $k)", "adec($b, $k)", "check($b, pk($k))"}}},
     {"out(c, pk(k));", "in($c, ?b); let $p = check($b, pk(k)) in", "in($c, ?b); let $p = adec($b, k) in"}},
    {20,
     "fun enc(bitstring, key): bitstring.\nfun dec(bitstring, key): bitstring.\n"
     "equation forall m: bitstring, x: key; dec(enc(m, x), x) = m.\n",
     {{'b', {"enc($b, $k)", "dec($b, $k)"}}},
     {"in($c, ?b); let $p = dec($b, $k) in"}},
    {10,
     "fun xor(bitstring, bitstring): bitstring.\nequation forall x: bitstring, y: bitstring; xor(xor(x, y), "
     "y) = x.\n",
     {{'b', {"xor($b, $b)", "xor($b, $b)"}}}},
    {20,
     "type G.\nconst g: G.\nfun exp(G, key): G.\nfun gkey(G): key.\n"
     "equation forall x: key, y: key; exp(exp(g, x), y) = exp(exp(g, y), x).\n",
     {{'g', {"exp(g, $k)", "exp($g, $k)"}},
      {'k', {"gkey(exp($g, $k))", "gkey(exp(exp(g, $k), $k))"}},
      {'t', {"$g = $g"}}},
     {"new ?k; out($c, exp(g, $k));", "out($c, exp(g, $k));", "in($c, ?g);", "out($c, $g);",
      "in($c, ?g); out($c, senc($b, gkey(exp($g, $k))));"}},
    {5,
     "const o: bitstring.\nfun pow(bitstring, key): bitstring.\n"
     "equation forall x: key, y: key; pow(pow(o, x), y) = pow(pow(o, y), x).\n"
     "equation forall x: key, y: key, z: key; pow(pow(pow(o, x), y), z) = pow(pow(pow(o, x), z), y).\n",
     {{'b', {"pow($b, $k)", "pow(pow(o, $k), $k)"}}, {'k', {"kdf(pow(pow(pow(o, k), l), $k))"}}},
     {"out(c, pow(pow(o, $k), $k));", "in($c, ?b); out($c, pow($b, $k));"}},
    {10,
     "fun blind(bitstring, key): bitstring.\nfun stamp(bitstring): bitstring [private].\n"
     "reduc forall m: bitstring, x: key; unblind(stamp(blind(m, x)), x) = stamp(m).\n",
     {{'b', {"blind($b, $k)", "stamp($b)", "unblind($b, $k)"}}, {'t', {"$b = stamp($b)"}}},
     {"in($c, ?b); out($c, stamp($b));"},
     {"query attacker(stamp(a))."}},
    {20,
     "fun box(bitstring, key): bitstring [data].\nfun bits(key): bitstring [data, typeConverter].\n"
     "fun tag(bitstring): bitstring [private].\n",
     {{'b', {"box($b, $k)", "bits($k)", "tag($b)"}}, {'p', {"box(?b, ?k)", "box(?b, =$k)", "bits(?k)"}}}},
    {15,
     "fun open(bitstring, key): bitstring\n  reduc forall m: bitstring, x: key; open(senc(m, x), x) = m\n"
     "  otherwise forall m: bitstring, x: key; open(m, x) = h(m).\n"
     "letfun salted(m: bitstring, x: key) = new r: bitstring; senc((m, r), x).\n"
     "letfun either(m: bitstring, x: key) = let y = sdec(m, x) in y else m.\n",
     {{'b', {"open($b, $k)", "either($b, $k)", "(if $t then $b else $b)"}},
      {'t', {"($t && $t)", "($t || $t)", "not($t)"}}},
     {"let ?b = salted($b, $k) in"}},
    {30,
     "free p: channel [private].\n",
     {{'c', {"p", "p"}}},
     {"out(p, $b);", "in(p, $p);", "out(p, $b);", "in(p, $p);", "new ?c;", "out($c, $c);", "in($c, ?c);",
      "new ?b; out(p, $b); out(c, $b);", "in(p, ?b); in(c, =$b);"}},
    {30,
     "table r(bitstring, key).\n",
     {},
     {"insert r($b, $k);", "insert r($b, $k);", "get r(?b, ?k) in", "get r(?b, ?k) in", "get r(=$b, ?k) in",
      "get r(?b, =$k) suchthat $t in"},
     {"query x: key; table(r(s, x))."}},
    {20, "", {}, {"phase", "phase"}, {"query attacker(s) phase 0."}},
    {10,
     "fun count(nat): bitstring [data].\n",
     {{'b', {"count($n)"}},
      {'n', {"1", "2", "($n + 1)", "($n - 1)"}},
      {'t', {"$n < $n", "$n >= $n", "$n = $n"}},
      {'p', {"count(?n)"}}},
     {"in($c, ?n);", "if $n > $n then"}},
    {10,
     "free w: bitstring [private].\n",
     {{'b', {"w", "senc($b, kdf(w))", "h((w, $b))"}}},
     {},
     {"weaksecret w.", "weaksecret w.", "weaksecret w."}},
    {12, "set ignoreTypes = false.\n"},
    {6, "set attacker = passive.\n"},
    {4, "restriction x: bitstring; event(f(x)) ==> event(d(x)).\n"},
    {4, "restriction x: bitstring, y: bitstring; event(e(x)) && event(e(y)) ==> x = y.\n"},
    {3, "restriction x: bitstring; event(e(x)) && event(d(x)) ==> false.\n"},
    {20,
     "",
     {},
     {"event e($b); event f($b);", "event f($b); event d($b);"},
     {"query x: bitstring, y: bitstring; inj-event(f(x)) ==> inj-event(e(x)) || inj-event(d(y)).",
      "query x: bitstring, y: bitstring; inj-event(f(x)) ==> inj-event(e(y)) && (x = a || x = y).",
      "query x: bitstring, y: bitstring; inj-event(f(x)) && inj-event(d(y)) ==> inj-event(e(x)).",
      "query x: bitstring; event(f(x)) && attacker(x) phase 0 ==> false."}},
    {15,
     "table q(bitstring).\nletfun noted(m: bitstring) = event e(m); m.\nletfun kept(m: bitstring) = insert "
     "q(m); m.\n"
     "letfun found(m: bitstring) = get q(y) in y else m.\n",
     {{'b', {"found($b)"}}, {'p', {"(=$b, =noted($b))"}}},
     {"if $t && noted($b) = $b then", "if $t || kept($b) = $b then", "insert q($b);",
      "get q(=found($b)) in"}},
    {6,
     "fun mac(key, bitstring): bitstring.\nfun cat(bitstring, bitstring): bitstring.\n"
     "equation forall x: key, y: bitstring; mac(x, y) = cat(senc(y, x), cat(y, y)).\n",
     {{'b', {"mac($k, $b)", "cat($b, $b)", "cat(senc($b, $k), cat($b, $b))"}}}},
    {6,
     "fun pub(key): bitstring.\nfun mqv(key, key, bitstring, bitstring): key.\n"
     "equation forall x: key, y: key, z: key, u: key; mqv(x, y, pub(z), pub(u)) = mqv(z, u, pub(x), "
     "pub(y)).\n",
     {{'b', {"pub($k)"}}, {'k', {"mqv($k, $k, pub($k), $b)", "mqv($k, $k, pub($k), pub($k))"}}},
     {"out(c, pub($k));"}}};

// A query whose premise is in no process would only hold in vain.
bool has_first_event(const std::string& processes, std::string_view query) {
  const std::size_t start = query.find("event(");
  return start == std::string_view::npos ||
         processes.find(formatted("event {}(", query[start + 6])) != std::string::npos;
}

class ProcessWriter {
 public:
  explicit ProcessWriter(unsigned seed) : dice_(seed) {}

  std::string write() {
    std::string text;
    for (const ProcessFeature& feature : process_features) {
      if (!dice_.chance(feature.percent)) continue;
      text += feature.declarations;
      for (const auto& [type, shapes] : feature.terms) append_all(all_.terms[type], shapes);
      append_all(all_.statements, feature.statements);
      append_all(all_.queries, feature.queries);
    }
    std::string macros;
    std::vector<std::string> calls;
    for (std::size_t count = 2 + dice_.below(2); count > 0; --count) {
      const std::string body = process({{{'b', "v"}}, 0}, 1 + dice_.below(5));
      macros += formatted("let P{}(v: bitstring) =\n  {}.\n", count, body);
      const char* const replication = dice_.chance(50) ? "!" : "";
      calls.push_back(
          formatted("({}P{}({}))", replication, count, dice_.pick<const char*>({"n", "n", "a", "s"})));
    }
    std::vector<std::string> queries{"query attacker(s)."};
    const Shapes apt =
        filtered(all_.queries, [&](std::string_view query) { return has_first_event(macros, query); });
    for (unsigned count = 0; count < 5; ++count) add_once(queries, std::string(dice_.pick(apt)));
    if (dice_.chance(20)) queries.emplace_back("query attacker(new n).");
    if (!binders_.empty() && dice_.chance(30))
      queries.push_back(formatted("query secret {}.", dice_.pick(binders_)));
    return formatted("{}{}\n{}process\n  {}new n: bitstring; ({})\n", text, joined(queries, "\n"), macros,
                     dice_.chance(25) ? "!" : "", joined(calls, " | "));
  }

 private:
  // What holds at one place in a process.
  struct Setting {
    std::vector<std::pair<char, std::string>> variables;
    unsigned phase = 0;
  };

  // The latest variable is the likeliest, so that what is received is used.
  std::string atom(char type, const Setting& setting) {
    for (const auto& [its_type, name] : std::views::reverse(setting.variables))
      if (its_type == type && dice_.chance(55)) return name;
    static const std::map<char, Shapes> constants{{'b', {"a", "b", "s", "s", "t"}},
                                                  {'k', {"k", "k", "l", "j"}},
                                                  {'g', {"g"}},
                                                  {'n', {"0"}},
                                                  {'c', {"c"}}};
    return std::string(dice_.pick(constants.at(type)));
  }

  std::string term(char type, const Setting& setting, Setting& after, unsigned depth) {
    const bool has_atoms = type_names.contains(type);
    const Shapes& shapes = all_.terms[type];
    if (has_atoms && (shapes.empty() || depth >= 2 || dice_.chance(type == 'b' ? 60 : 75)))
      return atom(type, setting);
    return filled(depth > 2 ? shapes.front() : dice_.pick(shapes), setting, after,
                  depth + (type == 'p' ? 0 : 1));
  }

  // The variables that a pattern binds go into `after`, and are not seen beside it.
  std::string filled(std::string_view shape, const Setting& setting, Setting& after, unsigned depth) {
    std::string text;
    for (std::size_t next = 0; next < shape.size(); ++next)
      if (shape[next] == '$') {
        text += term(shape[++next], setting, after, depth);
      } else if (shape[next] == '?') {
        binders_.push_back(formatted("x{}", binders_.size()));
        after.variables.emplace_back(shape[++next], binders_.back());
        text += formatted("{}: {}", binders_.back(), type_names.at(shape[next]));
      } else {
        text += shape[next];
      }
    return text;
  }

  std::string process(const Setting& setting, std::size_t length) {
    if (length == 0) {
      Setting unchanged = setting;
      return filled(dice_.pick<const char*>({"0", "event f($b)", "event d($b)", "out(c, $b)"}), setting,
                    unchanged, 1);
    }
    if (dice_.chance(8)) {
      const std::string left = process(setting, length / 2);
      const std::string right = process(setting, (length + 1) / 2);
      return formatted("(({}) | ({}({})))", left, dice_.chance(40) ? "!" : "", right);
    }
    return statements(dice_.pick(all_.statements), setting, length);
  }

  // Each of the statements sees what those before it have bound.
  std::string statements(std::string_view shapes, const Setting& setting, std::size_t length) {
    if (shapes.empty()) return process(setting, length - 1);
    Setting after = setting;
    if (shapes == "phase") {
      ++after.phase;
      return formatted("phase {};\n  {}", after.phase, process(after, length));
    }
    const std::size_t end = std::min({shapes.find("; "), shapes.find(" in "), shapes.size()});
    const std::size_t size = end == shapes.size() ? end : end + (shapes[end] == ';' ? 1 : 3);
    const std::string head = filled(shapes.substr(0, size), setting, after, 0);
    const std::string rest = statements(shapes.substr(std::min(size + 1, shapes.size())), after, length);
    if (head.ends_with(';')) return formatted("{}\n  {}", head, rest);
    return formatted(
        "{} (\n  {}) else ({})", head, rest,
        dice_.chance(head.starts_with("get") ? 60 : 35) ? process(setting, (length + 1) / 2) : "0");
  }

  narration::Dice dice_;
  ProcessFeature all_;  // the features of this file together
  std::vector<std::string> binders_;
};

}  // namespace

std::string random_process(unsigned seed) { return ProcessWriter(seed).write(); }

}  // namespace sate
