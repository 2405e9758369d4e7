// From the text of a ProVerif model or library to its syntax tree.
#pragma once

#include <string>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/proverif/syntax/tree.hpp"
#include "sate/budget.hpp"

namespace sate::proverif::reading {

// The root has the list of the declarations, and in a model then the main process. Syntax errors go to the
// log, and leave nodes of the kind `error`.
syntax::Tree<Kind> parse_model(DiagnosticLog& log, const Budget& budget);
syntax::Tree<Kind> parse_library(DiagnosticLog& log, const Budget& budget);

// The name or keyword that the text starts with, or nothing.
std::string_view leading_word(std::string_view text);
const std::vector<std::string_view>& keywords();
bool is_keyword(std::string_view word);
// Whether the word starts a declaration or the main process wherever it stands, as `let` does not.
bool only_starts_declarations(std::string_view word);
bool starts_ignored_declaration(std::string_view word);

// Without comments, and with one blank wherever the text has any.
std::string on_one_line(std::string_view text);

}  // namespace sate::proverif::reading
