// One JSON object on one line for each file. Every key is always there; docs/json.md lists them.
#pragma once

#include <string>
#include <vector>

#include "sate/survey.hpp"

namespace sate {

struct ComparedFile;

// `changes` are those from an Expectation.
std::string result_json(const std::string& file, const Survey& survey,
                        const std::vector<std::string>& changes = {});
std::string errors_json(const std::string& file, const std::vector<Diagnostic>& errors);
std::string comparison_json(const ComparedFile& comparison);

}  // namespace sate
