// What a page needs while --watch keeps rewriting it.
#include "app/pages/assets.hpp"
#include "app/pages/markup.hpp"
#include "app/pages/pages.hpp"

namespace sate {

std::string notice_html(std::string_view file, std::string_view headline, std::string_view text) {
  using namespace pages;
  Markup lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    lines += markup("{}\n", text.substr(start, end - start));
    start = end + 1;
  }
  return html_document(
      formatted("{}: {}", file, headline), {},
      markup("<header class='caution'>\n<p class='file'>{}</p>\n<h1>{}</h1>\n</header>\n<main>\n<pre "
             "class='paste'>{}</pre>\n</main>\n",
             file, headline, lines));
}

// Both places come before any text of the user's.
std::string following(std::string page) {
  using namespace pages;
  const std::size_t edition = std::hash<std::string>{}(page);
  page.insert(page.find("<title>"), markup("<script data-edition='{}'>{}</script>\n", edition,
                                           Markup::trusted(std::string(follow_js)))
                                        .text());
  return page.insert(page.find("style-src"), "frame-src 'self' file:; ");
}

}  // namespace sate
