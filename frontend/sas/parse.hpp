// A SAS+ file as the grammar sees it: sections of names and numbers. The numbers are mostly counts of the
// numbers after them, which no grammar can check, so the reader goes through each section once more.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "frontend/source.hpp"

namespace sate::sas {

enum class SectionKind : std::uint8_t {
  version,
  metric,
  count,
  variable,
  mutex_group,
  state,
  goal,
  op,
  rule
};

// All texts are views into the source. A count between sections is a section too.
struct Section {
  SectionKind kind{};
  std::vector<std::string_view> names;  // a variable's name and values, or an operator's name
  std::vector<std::string_view> numbers;
  std::string_view end;  // the closing keyword
};

// Calls `take` for each section in turn. Throws InputError.
void parse(const Source& source, const std::function<void(const Section&)>& take);

}  // namespace sate::sas
