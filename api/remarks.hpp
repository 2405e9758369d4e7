// What a user should be told that no engine knows of: how the file was read, and what became of the options.
#pragma once

#include <vector>

#include "api/applicable.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

// Warnings about names that decoding may have changed, and about options without effect.
std::vector<Diagnostic> general_warnings(const Source& source, const Language& language, Extent extent,
                                         const Options& options);

// Turns the reader's warning about dropped sessions into a caveat: it qualifies the verdict, and is no doubt
// about the model.
void note_dropped_sessions(Result& result);

// Says what --insiders added and gives an attack its lines. Without the option, says beside a verdict of no
// attack if the intruder takes part in no session.
void note_insiders(Result& result, const InsiderReport& insiders);

// For a translation, which has no caveats: warns where --insiders fell short.
void warn_of_insiders(std::vector<Diagnostic>& warnings, const InsiderReport& insiders);

// Adds a caveat if a solver command was given, and some of the answer was found without it.
void note_bypassed_command(Result& result, const Options& options);

}  // namespace sate
