// What a role does when it is called: its initial values, what it tells the intruder, and the roles that it
// calls in turn. Names, argument counts and types are checked here, once for each role.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "frontend/hlpsl/clauses.hpp"

namespace sate::hlpsl {

struct Composition {
  enum class Form : std::uint8_t { call, parallel, sequence, iteration };

  Form form = Form::parallel;
  std::string_view where;
  std::size_t callee = 0;     // a definition
  std::vector<TermId> terms;  // a call's arguments; an iteration's pattern and set
  std::vector<Composition> parts;
};

// What a role says in `init` and in `intruder_knowledge`.
struct InitialSections {
  std::vector<Assignment> init;
  std::vector<TermId> facts;
  std::vector<TermId> knowledge;
};

struct Body : InitialSections {
  Composition composition;
};

Body read_body(Specification& spec, const Definition& role);
Composition read_main_call(Specification& spec);

}  // namespace sate::hlpsl
