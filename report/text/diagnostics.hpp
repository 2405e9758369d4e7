// Errors and warnings as compilers print them: the place, the line with a caret, and a likely fix.
#pragma once

#include "frontend/source.hpp"
#include "report/text/groups.hpp"
#include "report/text/lines.hpp"
#include "sate/diagnostic.hpp"

namespace sate {

enum class Severity : std::uint8_t { error, warning };

// The file that a report is about. Its text is missing when it could not be read.
struct Subject {
  std::string name;
  const Source* source = nullptr;
};

void add_diagnostic(Lines& lines, const Subject& subject, Severity severity, const Diagnostic& diagnostic);

// After a gap, the first `most` of them, each with what is known about it, and a line that counts the others.
void add_groups(Lines& lines, const Subject& subject, Severity severity,
                const std::vector<DiagnosticGroup>& groups, std::size_t most);

}  // namespace sate
