// What Niagree and Nisynch compare: the messages that come before a claim in the protocol's causal order.
#pragma once

#include <vector>

#include "frontend/spdl/model.hpp"

namespace sate::spdl {

// A recv and the send with its label.
struct Exchange {
  EventPosition send;
  EventPosition recv;
};

// The exchanges whose recv precedes the event, by the order within each role and from each send to its recv.
std::vector<Exchange> exchanges_before(const ProtocolBlock& protocol, EventPosition event);

// Whether the send's message has a fresh value that the run cannot have given away before. Then nobody
// receives an equal message before it is sent.
bool originates_value(const Model& model, const ProtocolBlock& protocol, EventPosition send);

// Parts of a send and of its recv, such that the two events have the same sender, recipient and message
// exactly if these parts have the same values, one by one.
struct ComparedParts {
  std::vector<TermId> sent;
  std::vector<TermId> received;
};
ComparedParts compared_parts(const Model& model, const Event& send, const Event& recv);

}  // namespace sate::spdl
