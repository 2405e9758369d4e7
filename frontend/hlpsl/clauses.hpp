// One transition as it is written: its conditions and actions as terms over X and X', checked, with
// nothing substituted yet.
#pragma once

#include <string_view>
#include <vector>

#include "frontend/hlpsl/expression.hpp"

namespace sate::hlpsl {

struct Assignment {
  std::size_t variable = 0;
  TermId value = no_term;  // no_term for new()
  std::string_view where;
};

struct ChannelUse {
  std::string_view channel;  // where it is used
  bool is_sending = false;
};

struct Clauses {
  std::string_view label;
  std::string_view where;
  Guard guard;
  std::vector<Assignment> assignments;
  std::vector<TermId> sends;
  std::vector<TermId> facts;  // events and the user's predicates
  std::vector<protocol::Event> events;
  std::vector<ChannelUse> channels;
  std::vector<Use> uses;
  std::size_t guard_uses = 0;  // the first of `uses` are in the guard
};

Clauses read_clauses(Specification& spec, const Definition& role, const Node& transition);
// A role's accept section, as a transition without actions.
Clauses read_accept(Specification& spec, const Definition& role);

}  // namespace sate::hlpsl
