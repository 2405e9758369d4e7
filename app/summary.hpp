// The table of a run on many files. Its rows are printed as they come, so the columns are fixed in advance.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "app/request.hpp"
#include "report/text/lines.hpp"

namespace sate {

class Summary {
 public:
  explicit Summary(const std::vector<std::string>& files);

  void add_row(Lines& lines, const std::string& file, const Outcome& outcome, double seconds);
  // "3 files: 1 attack, 2 no attack".
  void add_totals(Lines& lines) const;

 private:
  std::size_t file_width_ = 0;
  std::vector<std::pair<std::string, std::size_t>> totals_;
};

}  // namespace sate
