// Turns claims into goals, with the meaning that Cremers and Mauw give them (2012, chapter 4), which extends
// Lowe's hierarchy of authentication (1997).
//
// A run that reaches a claim adds a fact with its agents and its data. The claim's queries have that
// fact with trusted agents as their premise. They say that the intruder does not know the secret, or that the
// facts of other events justify the claim.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "frontend/spdl/model.hpp"
#include "sate/protocol.hpp"

namespace sate::spdl {

struct Fact {
  std::string predicate;
  std::vector<TermId> arguments;  // terms of the Model
};

// The facts that the goals look at, by what adds them.
struct Facts {
  std::map<const Script*, std::vector<Fact>> of_start;
  std::map<const Event*, std::vector<Fact>> of_event;
  // The sends and recvs whose order a Nisynch claim tests, if the recv may come first.
  std::set<const Event*> reversible;
};

// Adds a goal for each claim that has a verdict. `untrusted` are terms of the protocol.
Facts add_goals(Model& model, const std::vector<TermId>& untrusted, Protocol& protocol);

}  // namespace sate::spdl
