// Draws a Sequence. All text is monospaced, so its size is known without a font.
#pragma once

#include <string_view>

#include "report/pages/markup.hpp"
#include "report/pages/sequence.hpp"
#include "report/text/legend.hpp"

namespace sate::pages {

// The content of an <svg> element, styled by chart.css, and its size in pixels.
struct Drawing {
  Markup content;
  int width = 0;
  int height = 0;
};

// Move n, from 1, is the group with data-move='n'.
Drawing draw_chart(const Sequence& sequence, const Legend& legend);

// An SVG file: the chart under its title and above its legend.
std::string chart_file(std::string_view title, const Trace& trace);

}  // namespace sate::pages
