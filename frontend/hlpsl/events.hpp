// The goal predicates of a transition: secret, witness, request and wrequest.
#pragma once

#include <string_view>

#include "frontend/hlpsl/expression.hpp"

namespace sate::hlpsl {

inline bool is_event_name(std::string_view name) {
  return name == "secret" || name == "witness" || name == "request" || name == "wrequest";
}

// The event's fact; a request gets the instance's id as its last argument. No term if the event has been
// reported as wrong or as ignored.
TermId read_event(Specification& spec, const Definition& role, ExpressionReader& reader, const Node& call);

}  // namespace sate::hlpsl
