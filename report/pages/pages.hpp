// A Result as a picture or a page. Each text is a whole file that needs no other file and no network.
#pragma once

#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "sate/comparison.hpp"
#include "sate/survey.hpp"

namespace sate {

// The first attack as a message sequence chart; without an attack, the honest run.
std::string chart_svg(const Source& source, const Result& result);

// The verdicts, each attack step by step beside the honest run, and the source with its warnings.
std::string report_html(const Source& source, const Result& result);
// The same, with the goals against the kinds of compromise if the survey has such checks.
std::string survey_html(const Source& source, const Survey& survey);
// The same for a narrow pane beside an editor: without the source, and with the honest run in a section of
// its own, to step through.
std::string pane_html(const Source& source, const Survey& survey);

// A page for a check that has no result: a headline, and lines of plain text.
std::string notice_html(std::string_view file, std::string_view headline, std::string_view text);
// The same in place of a chart, with one line of text.
std::string notice_svg(std::string_view file, std::string_view headline, std::string_view text);

// One of these pages, made to reload itself whenever its file gets another content.
std::string following(std::string page);

// One file on the page of `sate compare`.
struct StudyPart {
  std::string file;
  std::string verdict;
  std::string note;
  std::string section;  // from comparison_section(); empty if the file has no rows
};

// Not a whole file, but the HTML of one file's plots and tables, so that each can be made by its own process.
std::string comparison_section(const ComparedFile& comparison);
std::string study_html(const std::vector<StudyPart>& parts);

}  // namespace sate
