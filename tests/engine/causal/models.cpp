#include "tests/engine/causal/models.hpp"

#include "frontend/hlpsl/read.hpp"
#include "sate/format.hpp"
#include "tests/support/searched.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {

std::string two_roles(std::string_view alice, std::string_view bob, int sessions) {
  const auto role = [](std::string_view name, char player, std::string_view transitions) {
    return formatted(
        "role {}(A, B: agent, K: symmetric_key, H: hash_func, Seen: text set, SND, RCV: channel(dy)) "
        "played_by {} "
        "def= local State: nat, N, M, S: text, X, Y: message init State := 0 transition\n{}\nend role\n",
        name, player, transitions);
  };
  return role("alice", 'A', alice) + role("bob", 'B', bob) +
         "role session(A, B: agent, K: symmetric_key, H: hash_func, Seen: text set) def= local C: "
         "channel(dy)\n"
         "composition alice(A, B, K, H, Seen, C, C) /\\ bob(A, B, K, H, Seen, C, C) end role\n"
         "role environment() def= local Seen: text set\n"
         "const a, b: agent, k: symmetric_key, h: hash_func, g, c, d: text, sec, auth: protocol_id\n"
         "init Seen := {} intruder_knowledge = {a, b, h, g} composition " +
         joined(std::vector<std::string>(sessions, "session(a, b, k, h, Seen)"), " /\\ ") +
         " end role\ngoal secrecy_of sec authentication_on auth end goal\nenvironment()\n";
}

Protocol protocol_of(const std::string& text, const Options& options) {
  Budget budget;
  return read_hlpsl(Source("model.hlpsl", text), options, budget);
}

Result checked(const std::string& text, const Options& options) {
  return searched(protocol_of(text, options), options);
}

std::string library_model(std::string_view name) { return file_text(formatted("protocols/{}.hlpsl", name)); }

}  // namespace sate::testing
