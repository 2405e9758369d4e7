// A marker in a comment does no harm, so one counts only if there is an error on its line or just before it.
#include "frontend/debris.hpp"

#include <algorithm>

namespace sate {

std::optional<Diagnostic> debris_behind(const std::vector<Diagnostic>& errors, const Source& source) {
  bool has_fence = false;
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    std::string_view line = source.line(number);
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    const bool is_conflict = line.starts_with("<<<<<<<") || line.starts_with(">>>>>>>");
    const bool is_fence = line.starts_with("```") || line.starts_with("~~~");
    if (!is_conflict && !is_fence) continue;
    const auto is_near = [&](const Diagnostic& error) {
      return error.place.line == number || error.place.line + 1 == number;
    };
    if (is_conflict && std::ranges::any_of(errors, is_near))
      return Diagnostic{
          source.place(line.substr(0, 7)), "this is the marker of a merge conflict",
          "keep one of the two versions, and delete the lines with <<<<<<<, ======= and >>>>>>>"};
    // The text before an opening fence is prose, and the parser may skip the fence together with it.
    const bool follows_prose =
        errors.front().place.line < number && !has_fence &&
        source.text().rfind(line.substr(0, 3)) > static_cast<std::size_t>(line.data() - source.text().data());
    has_fence = has_fence || is_fence;
    if (is_fence && (std::ranges::any_of(errors, is_near) || follows_prose))
      return Diagnostic{source.place(line.substr(0, 3)), "this is the fence of a Markdown code block",
                        "keep only the lines between the fences"};
  }
  return std::nullopt;
}

}  // namespace sate
