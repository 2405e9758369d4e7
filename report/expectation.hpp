// What --expect compares a check with: the earlier output of --format json, for one model or for many.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "report/text/lines.hpp"
#include "sate/survey.hpp"

namespace sate {

class Expectation {
 public:
  // What counts of a goal's answer. Its trace, its place and the engine that decided it do not.
  struct Goal {
    std::string name;
    std::optional<std::string> claim;  // the first releases do not write it
    std::string fate;                  // "attack", "proved", "no attack (never exercised)"
    // How far the answer goes, by topic. A proof has a scope, and a bounded answer has bounds.
    std::map<std::string, std::string> scope;
  };
  // The goals under each kind of `--compromise each`. Those of a plain check are under "".
  using Checks = std::map<std::string, std::vector<Goal>>;

  // Throws InputError if the source is not such output.
  explicit Expectation(const Source& source);

  // Each way in which the answer for this file differs, as a phrase. Empty if it is as expected.
  std::vector<std::string> changes(const std::string& file, const Survey& survey) const;

 private:
  struct Entry {
    std::string file;
    std::optional<Checks> checks;  // nothing if the file could not be checked
    bool was_cut_short = false;    // by a limit, so that it says nothing about what is to be expected
  };

  const Entry* entry_for(const std::string& file) const;

  std::vector<Entry> entries_;
};

// "FILE: as expected", or the changes, a line each.
void add_changes(Lines& lines, const std::string& file, const std::vector<std::string>& changes);

}  // namespace sate
