// Tells an input's language from its content; the extension of its name is a hint.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/source.hpp"

namespace sate {

enum class Language : std::uint8_t { hlpsl, avispa_if, aviss_if, sate, sas, dimspec };

// "HLPSL", "AVISPA IF".
std::string_view name_of(Language language);

// The first line that is no comment decides if it can only be one language's. Otherwise the extension does,
// or else the first later line that can. Throws InputError for an empty file and for an unknown language.
Language language_of(const Source& source);

// The language that the first line that is no comment belongs to, if it can only be one language's.
std::optional<Language> language_of_opening(const Source& source);

// The extension of `name` in lower case, if it is one of those that models have; otherwise empty.
std::string model_extension(const std::string& name);

}  // namespace sate
