// The words in which every format speaks of a Result.
#pragma once

#include <string>
#include <string_view>

#include "sate/result.hpp"

namespace sate {

// "no-attack", as scripts see it.
std::string_view name_of(Verdict verdict);

// "no attack", as people see it.
std::string_view phrase_of(Verdict verdict);

// "sessions 2, loops 3 (reached)"; empty without bounds.
std::string bounds_of(const Result& result);

// What follows "no attack" or "no plan" to say how far that goes; empty for other verdicts.
std::string_view scope_of(const Result& result);

// The goals with this verdict.
std::vector<std::string_view> goals_with(const Result& result, Verdict verdict);

// Why the model may not be what its author meant: "2 transitions never fire, 1 warning"; empty if nothing
// suggests so. This is what --strict fails on.
std::string doubts_about(const Result& result);

// "secrecy_of_nb: the intruder knows Nb", for the step that ends an attack.
std::string violation_of(const Step& goal);

// "nspk.hlpsl:12:5", or the name alone for the file as a whole.
std::string location(std::string_view file, Place place);

}  // namespace sate
