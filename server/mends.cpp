#include "server/mends.hpp"

#include <algorithm>

#include "api/input.hpp"

namespace sate::server {
namespace {

// Those that reading the text gives, in the place of the source's own. Nothing if a limit comes first.
std::optional<std::vector<Diagnostic>> errors_in(std::string text, const Source& source,
                                                 const Options& options, Budget& budget) {
  try {
    const Source other(source.name(), std::move(text), source.include_reader());
    Input input(other, options, budget);
    if (input.has_roles())
      input.protocol();
    else
      input.problem();
    return std::vector<Diagnostic>();
  } catch (const InputError& error) {
    return error.errors();
  } catch (const LimitReached&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<Diagnostic> with_tried_mends(const std::vector<Diagnostic>& errors, const Source& source,
                                         const Options& options, Budget& budget) {
  constexpr std::uint32_t near_lines = 2;
  return mapped(errors, [&](Diagnostic error) {
    if (!error.mend.exists()) return error;
    const std::uint32_t line = error.place.line;
    const auto is_new_and_near = [&](const Diagnostic& later) {
      return later.place.line >= line && later.place.line <= line + near_lines &&
             std::ranges::count(errors, later.message, &Diagnostic::message) == 0;
    };
    std::string text(source.text());
    text.replace(source.offset(line, error.place.column), error.mend.wrong.size(), error.mend.right);
    const auto later = errors_in(std::move(text), source, options, budget);
    if (!later || std::ranges::any_of(*later, is_new_and_near)) error.mend = {};
    return error;
  });
}

}  // namespace sate::server
