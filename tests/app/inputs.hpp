// Small inputs for the end-to-end tests, and a scratch folder that holds them.
#pragma once

#include <string>
#include <string_view>

#include "tests/support/program.hpp"

namespace sate::testing {

// a sends `sent` and b waits for `awaited`; the secret is S'.
std::string one_message(std::string_view sent, std::string_view awaited);

// leak.hlpsl     the secret goes in the clear
// safe.hlpsl     it goes under a shared key
// stuck.hlpsl    b waits for something else, at line 14
// rooms.sate, lamp.sas, bit.dimspec    have plans of length 2, 2 and 1
// pigeons.dimspec    keeps a SAT solver busy for ages
class Inputs : public Scratch {
 public:
  Inputs();
};

}  // namespace sate::testing
