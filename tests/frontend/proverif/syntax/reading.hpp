// Reads small ProVerif models, and writes what comes out as text.
#pragma once

#include <map>
#include <string>

#include "frontend/proverif/syntax/check.hpp"
#include "sate/format.hpp"

namespace sate::testing {

// The first line of each model.
inline constexpr std::string_view pv_prelude =
    "type key. free c: channel. free a: bitstring. free s: bitstring [private]. fun h(bitstring): bitstring. "
    "fun enc(bitstring, key): bitstring. reduc forall m: bitstring, k: key; dec(enc(m, k), k) = m. "
    "fun box(bitstring): bitstring [data]. fun bits(key): bitstring [typeConverter]. "
    "event e(bitstring). event f(bitstring). table t(bitstring).\n";

using Libraries = std::map<std::string, std::string>;

struct Reading {
  proverif::Program program;
  std::string diagnostics;  // the errors, or else the warnings, a line each
};

inline Reading read_pv(std::string_view text, const Libraries& libraries = {}) {
  Options options;
  for (const auto& [name, content] : libraries) options.libraries.push_back(name);
  const Source source("m.pv", formatted("{}{}", pv_prelude, text),
                      [&](const std::string& file) { return libraries.at(file.substr(0, file.find('.'))); });
  Reading reading;
  std::vector<Diagnostic> found;
  try {
    DiagnosticLog log(source);
    Budget budget;
    reading.program = proverif::read_program(source, options, log, budget);
    found = log.take_warnings();
  } catch (const InputError& refusal) {
    found = refusal.errors();
  }
  reading.diagnostics = joined(found, "\n", [](const Diagnostic& item) {
    return formatted("{}:{} {}: {} [{}]", item.place.line, item.place.column,
                     item.code.empty() ? "error" : item.code, item.message, item.hint);
  });
  return reading;
}

}  // namespace sate::testing
