#include "tests/frontend/hlpsl/models.hpp"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "frontend/avispa/read.hpp"
#include "frontend/avispa/write.hpp"
#include "frontend/hlpsl/read.hpp"
#include "sate/format.hpp"
#include "tests/support/searched.hpp"

namespace sate::testing {
namespace {

std::string line_for(const Diagnostic& item) {
  return formatted("{}:{}: {} [{}]\n", item.place.line, item.place.column, item.message, item.hint);
}

template <class Read>
std::string errors_of(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    return joined(error.errors(), "", line_for);
  }
  return {};
}

}  // namespace

std::string Sketch::text() const {
  return formatted(
      "role r(A, B: agent, K: symmetric_key, P: public_key, H: hash_func, Snd, Rcv: channel(dy)) played_by A "
      "def=\n"
      "local State: nat, N: text, M: message{}\n"
      "init State := 0{}\n"
      "transition 1. State = 0 /\\\n"
      "{} =|> State' := 1 /\\\n"
      "{}\n"
      "{}\n"
      "end role {}\n"
      "role environment() def= local S, R: channel(dy)\n"
      "const a, b: agent, k: symmetric_key, p: public_key, h: hash_func, t, u: text, s, auth: protocol_id\n"
      "intruder_knowledge = {{a, b}} composition\n"
      "{}\n"
      "end role\n"
      "goal {} end goal\n"
      "environment()\n",
      locals, init, conditions, actions, more, roles, composition, goals);
}

Protocol hlpsl(const std::string& text, const Options& options) {
  Budget budget;
  return read_hlpsl(Source("model.hlpsl", text), options, budget);
}

Protocol avispa_if(const std::string& text) {
  Budget budget;
  return read_avispa_if(Source("model.if", text), budget);
}

std::string as_if(const Protocol& protocol) {
  std::ostringstream out;
  write_avispa_if(out, protocol, Budget());
  return out.str();
}

Verdict verdict_of(const Protocol& protocol, const Options& options) {
  return searched(protocol, options).verdict;
}

std::vector<std::string> shipped_models() {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator("protocols"))
    if (entry.path().extension() == ".hlpsl") paths.push_back(entry.path().string());
  std::ranges::sort(paths);
  return paths;
}

std::string shown(const Protocol& protocol, const std::vector<TermId>& terms) {
  return joined(terms, " ", [&](TermId term) { return protocol.terms.show(term); });
}

std::string errors_in(const std::string& hlpsl_text) {
  return errors_of([&] { hlpsl(hlpsl_text); });
}

std::string errors_in_if(const std::string& if_text) {
  return errors_of([&] { avispa_if(if_text); });
}

std::string warnings_in(const Protocol& protocol, const std::string& code) {
  return joined(protocol.notes.warnings, "",
                [&](const Diagnostic& item) { return item.code == code ? line_for(item) : ""; });
}

}  // namespace sate::testing
