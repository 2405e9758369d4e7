// To shorten an attack or to change its parts heeds only the model. It may drop an event that a restriction
// of the source asks for, or put in a message of the wrong type, so the earlier forms are tried too.
#include "sate/replay/protocol/source.hpp"

namespace sate {

VettedAttack vetted(Protocol& protocol, const Run& attack, const Options& options) {
  const Budget unlimited;  // an attack that was found in time is not lost to the limit
  const Run shorter = shortened(protocol, attack, options, unlimited);
  Run plainest = with_genuine_parts(protocol, shorter, options, unlimited);
  if (!refusal_by_source(protocol, plainest, options)) return {std::move(plainest), {}};
  if (!refusal_by_source(protocol, shorter, options)) return {shorter, {}};
  return {attack, refusal_by_source(protocol, attack, options)};
}

}  // namespace sate
