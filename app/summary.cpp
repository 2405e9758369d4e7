#include "app/summary.hpp"

#include <algorithm>

#include "frontend/text.hpp"
#include "sate/format.hpp"

namespace sate {

Summary::Summary(const std::vector<std::string>& files) {
  for (const std::string& file : files) file_width_ = std::max(file_width_, width_of(file));
}

void Summary::add_row(Lines& lines, const std::string& file, const Outcome& outcome, double seconds) {
  constexpr std::size_t longest_note = 160;
  const Ink ink = outcome.exit == Exit::success   ? Ink::good
                  : outcome.exit == Exit::failure ? Ink::bad
                                                  : Ink::caution;
  lines.add({file,
             std::string(file_width_ - width_of(file) + 2, ' '),
             {formatted("{:12}", outcome.verdict), ink},
             formatted(" {:7.2f} s  {}", seconds, cut_after(outcome.note, longest_note))});
  const auto total =
      std::ranges::find_if(totals_, [&](const auto& entry) { return entry.first == outcome.verdict; });
  ++(total == totals_.end() ? totals_.emplace_back(outcome.verdict, 0) : *total).second;
}

void Summary::add_totals(Lines& lines) const {
  std::size_t files = 0;
  for (const auto& total : totals_) files += total.second;
  lines.add({});
  lines.add({{counted(files, "file") + ": ", Ink::strong}, joined(totals_, ", ", [](const auto& total) {
               return formatted("{} {}", total.second, total.first);
             })});
}

}  // namespace sate
