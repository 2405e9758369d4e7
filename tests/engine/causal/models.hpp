// Small HLPSL models made from their transitions, and checks of them.
#pragma once

#include <string>
#include <string_view>

#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate::testing {

// Two roles that share the unknown key K, the public hash H and the set Seen. Each has the text variables N,
// M and S, the message variables X and Y, and State, which starts at 0. The goals are secrecy_of sec and
// authentication_on auth.
std::string two_roles(std::string_view alice, std::string_view bob, int sessions = 1);

Protocol protocol_of(const std::string& text, const Options& options = {});
Result checked(const std::string& text, const Options& options = {});
// The text of a file in protocols/.
std::string library_model(std::string_view name);

}  // namespace sate::testing
