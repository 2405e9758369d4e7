// Runs the model's test of a guess with the file's own functions, once with the weak secret and once with a
// new name in its place. The secret can be guessed offline if the two runs end differently.
#pragma once

#include "frontend/proverif/replay/knowledge.hpp"
#include "sate/replay/protocol/guessing.hpp"

namespace sate::proverif::concrete {

bool tells_a_right_guess(const GuessTest& test, Value secret, Values& values, Importer& importer,
                         Knowledge& knowledge);

}  // namespace sate::proverif::concrete
