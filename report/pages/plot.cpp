// The page of `sate compare`. Each plot has the horizon along x and a logarithmic y, since the encodings
// differ by orders of magnitude. The encoding gives a line its colour and marker, the solver its dashes.
#include <algorithm>
#include <array>
#include <cmath>

#include "report/pages/assets.hpp"
#include "report/pages/markup.hpp"
#include "report/pages/pages.hpp"
#include "report/text/words.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace pages {
namespace {

constexpr int plot_width = 460;
constexpr int plot_height = 320;
constexpr int plot_left = 62;
constexpr int plot_right = plot_width - 14;
constexpr int plot_top = 14;
constexpr int plot_bottom = plot_height - 44;

// Outlines around the origin: a circle, a square, a triangle, a diamond, a triangle on its tip.
constexpr std::array<std::string_view, 5> markers{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0",
                                                  "m-3 -3h6v6h-6z", "m0 -4.5l4 7.5h-8z",
                                                  "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z", "m0 4.5l4 -7.5h-8z"};

struct Measure {
  std::string_view title;
  double least;  // what is drawn in place of a smaller value
  double (*of)(const HorizonPoint&);
};

constexpr std::array<Measure, 3> measures{{
    {"Clauses", 1, [](const HorizonPoint& point) { return static_cast<double>(point.clauses); }},
    {"Variables", 1, [](const HorizonPoint& point) { return static_cast<double>(point.variables); }},
    {"Seconds from the start", 1e-5, [](const HorizonPoint& point) { return point.seconds; }},
}};

struct Series {
  const ComparisonRow* row;
  std::string style;
  std::string_view marker;
};

std::size_t rank_among(std::vector<std::string_view>& seen, std::string_view name) {
  add_once(seen, name);
  return position_of(seen, name);
}

std::vector<Series> series_of(const std::vector<ComparisonRow>& rows) {
  std::vector<std::string_view> encodings;
  std::vector<std::string_view> solvers;
  std::vector<Series> all;
  for (const ComparisonRow& row : rows) {
    const std::size_t colour = rank_among(encodings, row.encoding) % markers.size();
    all.push_back({&row, formatted("series colour-{} dashes-{}", colour, rank_among(solvers, row.solver)),
                   markers.at(colour)});
  }
  return all;
}

// 1, 2, 5, 10, 20, ...: the first that gives at most ten ticks.
unsigned tick_distance(unsigned range) {
  for (unsigned power = 1;; power *= 10)
    for (const unsigned digit : {1U, 2U, 5U})
      if (range / (digit * power) <= 10) return digit * power;
}

// "0.02", "500", "1M".
std::string tick_text(int digit, int exponent) {
  constexpr std::array<std::string_view, 4> units{"", "k", "M", "G"};
  const int thousands = std::clamp(exponent / 3, 0, 3);
  return formatted("{:.{}f}{}", digit * std::pow(10, exponent - 3 * thousands), std::max(-exponent, 0),
                   units.at(thousands));
}

class Plot {
 public:
  Plot(const std::vector<Series>& all, const Measure& measure) : all_(all), measure_(measure) {
    std::vector<double> heights;
    for (const Series& series : all)
      for (const HorizonPoint& point : series.row->points) {
        heights.push_back(height_of(point));
        last_horizon_ = std::max(last_horizon_, point.horizon);
      }
    if (heights.empty()) return;
    lowest_ = static_cast<int>(std::floor(std::ranges::min(heights)));
    highest_ = std::max(lowest_ + 1, static_cast<int>(std::ceil(std::ranges::max(heights))));
  }

  Markup draw() const {
    Markup svg = axes();
    for (const Series& series : all_) svg += curve(series);
    return markup(
        "<figure><figcaption>{0}</figcaption><svg class='plot' role='img' aria-label='{0} against "
        "the horizon' viewBox='0 0 {1} {2}'>\n{3}</svg></figure>\n",
        measure_.title, plot_width, plot_height, svg);
  }

 private:
  double height_of(const HorizonPoint& point) const {
    return std::log10(std::max(measure_.of(point), measure_.least));
  }
  double x(double horizon) const { return plot_left + horizon / last_horizon_ * (plot_right - plot_left); }
  double y(double height) const {
    return plot_bottom - (height - lowest_) / (highest_ - lowest_) * (plot_bottom - plot_top);
  }

  Markup level(int digit, int exponent) const {
    return markup(
        "<path class='grid' d='M{0} {1:.1f}H{2}'/><text class='y' x='{3}' y='{1:.1f}' dy='4'>{4}</text>",
        plot_left, y(exponent + std::log10(digit)), plot_right, plot_left - 8, tick_text(digit, exponent));
  }

  Markup axes() const {
    Markup svg = markup("<text x='{}' y='{}'>horizon</text>", (plot_left + plot_right) / 2, plot_height - 6);
    for (int exponent = lowest_; exponent <= highest_; ++exponent) {
      svg += level(1, exponent);
      if (exponent < highest_ && highest_ - lowest_ <= 3)
        for (const int digit : {2, 5}) svg += level(digit, exponent);
    }
    for (std::uint64_t horizon = 0; horizon <= last_horizon_; horizon += tick_distance(last_horizon_))
      svg += markup("<path class='grid' d='M{0:.1f} {1}v5'/><text x='{0:.1f}' y='{2}'>{3}</text>",
                    x(static_cast<double>(horizon)), plot_bottom, plot_bottom + 19, horizon);
    return svg;
  }

  Markup curve(const Series& series) const {
    Markup line;
    Markup dots;
    for (const HorizonPoint& point : series.row->points) {
      const Markup at = markup("{:.1f} {:.1f}", x(point.horizon), y(height_of(point)));
      line += markup("{} ", at);
      dots += markup(
          "<path class='marker' d='M{}{}'><title>{}, {}, horizon {}: {} variables, {} clauses, {:.3f} "
          "s</title></path>",
          at, series.marker, series.row->encoding, series.row->solver, point.horizon, point.variables,
          point.clauses, point.seconds);
    }
    return markup("<g class='{}'><polyline points='{}'/>{}</g>\n", series.style, line, dots);
  }

  const std::vector<Series>& all_;
  const Measure& measure_;
  unsigned last_horizon_ = 1;
  int lowest_ = 0;  // powers of ten
  int highest_ = 1;
};

// The table is also the plots' key.
Markup table_of(const std::vector<Series>& all) {
  Markup html = markup(
      "<tr><th></th><th>encoding</th><th>solver</th><th>verdict</th><th>horizon</th><th>variables</th>"
      "<th>clauses</th><th>encoding s</th><th>solving s</th><th></th></tr>\n");
  for (const auto& [row, style, marker] : all)
    html += markup(
        "<tr><td><svg class='key {}' viewBox='0 0 48 12'><polyline points='0 6 48 6'/>"
        "<path class='marker' d='M24 6{}'/></svg></td><td>{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td>"
        "<td>{}</td><td>{:.3f}</td><td>{:.3f}</td><td>{}</td></tr>\n",
        style, marker, row->encoding, row->solver, phrase_of(row->verdict),
        row->horizon ? std::to_string(*row->horizon) : "-", row->variables, row->clauses,
        row->encoding_seconds, row->solving_seconds, row->note);
  return markup("<div class='scroller'><table class='comparison'>\n{}</table></div>\n", html);
}

}  // namespace
}  // namespace pages

std::string comparison_html(const Source& source, const std::vector<ComparisonRow>& rows) {
  using namespace pages;
  const std::vector<Series> all = series_of(rows);
  Markup plots;
  for (const Measure& measure : measures) plots += Plot(all, measure).draw();
  const Markup body = markup(
      "<header>\n<p class='file'>{}</p>\n<h1>Encodings and solvers, by horizon</h1>\n</header>\n"
      "<main>\n<div class='plots'>\n{}</div>\n{}</main>\n",
      source.name(), plots, table_of(all));
  return html_document(source.name() + ": encodings and solvers", Markup::trusted(std::string(plot_css)),
                       body);
}

}  // namespace sate
