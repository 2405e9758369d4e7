// What the server asks of its host, and what it gets back.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/findings.hpp"

namespace sate::server {

// A command line for the text of a document. It writes no file, and gives back what it would have written.
// The check of a planning task is the search for a plan.
struct Job {
  std::string uri;
  std::string text;
  std::vector<std::string> arguments;  // without the file
  bool wants_findings = false;         // in the place of the report of a check
  bool wants_pane = false;             // with them
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, uri, text, arguments, wants_findings, wants_pane)

struct Answer {
  // As the program would give them.
  int exit = 0;
  std::string output;
  std::string errors;
  std::map<std::string, std::string> files;

  Findings findings;
  std::string pane;  // empty if the check has given no result
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Answer, exit, output, errors, files, findings, pane)

// For a job that was stopped, or that its host could not finish.
Answer inconclusive_answer(const std::string& reason);

}  // namespace sate::server
