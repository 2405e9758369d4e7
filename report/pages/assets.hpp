// The files of assets/, which cmake/Embed.cmake compiles into the program.
#pragma once

#include <string_view>

namespace sate::pages {

extern const std::string_view chart_css;
extern const std::string_view colours_css;
extern const std::string_view follow_js;
extern const std::string_view page_css;
extern const std::string_view player_js;
extern const std::string_view plot_css;

}  // namespace sate::pages
