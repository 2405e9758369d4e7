// What a check has found, as an editor shows it: at ranges of the text.
#pragma once

#include <string>
#include <vector>

#include "sate/survey.hpp"
#include "server/document.hpp"

namespace sate::server {

enum class Gravity : std::uint8_t { error = 1, warning, information };  // as the protocol numbers them

struct Findings {
  // How a goal has fared.
  struct Fate {
    Range range;          // of the goal
    Position position;    // where its label goes
    std::string label;    // "attack", "proved"
    std::string tone;     // "bad", "good", "bounded" or "caution", as in a report
    std::string summary;  // one sentence
    std::string details;  // the attack, as a terminal shows it
  };
  // A certain mend of a mistake.
  struct Fix {
    std::size_t diagnostic = 0;  // its position among the diagnostics
    std::string title;
    Range range;
    std::string text;
  };

  Json diagnostics = Json::array();  // in the form of the protocol
  std::vector<Fate> fates;
  std::vector<Fix> fixes;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Findings::Fate, range, position, label, tone, summary, details)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Findings::Fix, diagnostic, title, range, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Findings, diagnostics, fates, fixes)

// `code` is the kind of a warning, "attack" or "inconclusive"; an error in the text has none.
Json diagnostic_at(Range range, Gravity gravity, const std::string& message, const std::string& code = {});

Findings findings_of(const std::string& uri, const Document& document, const Survey& survey);
Findings findings_of(const std::string& uri, const Document& document, const std::vector<Diagnostic>& errors);

}  // namespace sate::server
