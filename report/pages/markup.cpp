#include "report/pages/markup.hpp"

#include "frontend/text.hpp"
#include "report/pages/assets.hpp"
#include "report/text/lines.hpp"

namespace sate::pages {

std::string escaped(std::string_view text, std::optional<char> kept) {
  std::string safe;
  for (const char c : kept ? printable_keeping(*kept, text) : printable(text)) {
    switch (c) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      case '\'': safe += "&#39;"; break;
      default: safe += c;
    }
    // XML has no way to write these two.
    if (safe.ends_with("\ufffe") || safe.ends_with("\uffff")) safe.replace(safe.size() - 3, 3, "\ufffd");
  }
  return safe;
}

Markup preformatted(std::string_view text) {
  return Markup::trusted(escaped(text, '\n') + (text.empty() || text.ends_with('\n') ? "" : "\n"));
}

Markup detail(std::string_view name, std::string_view value) {
  return value.empty() ? Markup() : markup("<dt>{}</dt><dd>{}</dd>", name, value);
}

Markup html_opening(const Markup& further_policy) {
  return markup(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; {}style-src 'unsafe-inline'; script-src 'unsafe-inline'">
)",
                further_policy);
}

std::string html_document(std::string_view title, const Markup& style, const Markup& body) {
  return markup(R"({}<title>{}</title>
<style>{}{}</style>
</head>
<body>
{}<footer>Written by sate {}.</footer>
</body>
</html>
)",
                html_opening({}), title, Markup::trusted(std::string(colours_css).append(page_css)), style,
                body, SATE_VERSION)
      .text();
}

}  // namespace sate::pages
