// What a page and a chart need while --watch keeps rewriting them.
#include "report/pages/assets.hpp"
#include "report/pages/chart.hpp"
#include "report/pages/markup.hpp"
#include "report/pages/pages.hpp"

namespace sate {

std::string notice_html(std::string_view file, std::string_view headline, std::string_view text) {
  using namespace pages;
  return html_document(
      formatted("{}: {}", file, headline), {},
      markup("<header class='caution'>\n<p class='file'>{}</p>\n<h1>{}</h1>\n</header>\n<main>\n<pre "
             "class='paste'>{}</pre>\n</main>\n",
             file, headline, preformatted(text)));
}

std::string notice_svg(std::string_view file, std::string_view headline, std::string_view text) {
  return pages::chart_file(formatted("{}: {}: {}; there is no run to draw", file, headline, text), {});
}

std::string following(std::string page) {
  using namespace pages;
  const Markup opening =
      markup("{}<script data-edition='{}'>{}</script>\n", html_opening(markup("frame-src 'self' file:; ")),
             std::hash<std::string>{}(page), Markup::trusted(std::string(follow_js)));
  return page.replace(0, html_opening({}).text().size(), opening.text());
}

}  // namespace sate
