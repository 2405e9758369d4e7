// What the end-to-end tests ask of a run.
#pragma once

#include <nlohmann/json.hpp>

#include "sate/format.hpp"
#include "tests/app/inputs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

template <>
struct Catch::StringMaker<nlohmann::json> {
  static std::string convert(const nlohmann::json& value) { return value.dump(); }
};

namespace sate::testing {

using Json = nlohmann::json;

inline void expect_text(const std::string& text, std::string_view part) {
  INFO("in:\n" << text << "\nlooking for:\n" << part);
  CHECK(mentions(text, part));
}

inline Ran expect_exit(const Scratch& folder, std::string_view script, int exit) {
  Ran ran = folder.run(script);
  INFO(script << "\n" << ran.output << ran.errors);
  CHECK(ran.exit == exit);
  return ran;
}

inline Json expect_json(const Scratch& folder, std::string_view script, int exit) {
  return Json::parse(expect_exit(folder, formatted("{} --format json", script), exit).output);
}

// Exit 2, the message on standard error, and nothing on standard output.
inline void expect_refusal(const Scratch& folder, std::string_view script, std::string_view message) {
  const Ran ran = expect_exit(folder, script, 2);
  expect_text(ran.errors, message);
  CHECK(ran.output.empty());
}

}  // namespace sate::testing
