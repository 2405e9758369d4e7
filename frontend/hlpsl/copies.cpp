// The condition of copies.hpp is that the sessions use each shared set in one way only.
#include "frontend/hlpsl/copies.hpp"

#include "frontend/protocol/messages.hpp"

namespace sate::hlpsl {

void SessionCopies::note(SetUse use, TermId set) {
  if (!is_in_session) return;
  const SetUse first = first_uses.try_emplace(set, use).first->second;
  if (first != SetUse::creation && first != use)
    difference = "setting up a session changes a shared set, so further sessions may differ from these";
}

std::vector<TermId> SessionCopies::shared_sets(const Terms& terms) const {
  std::vector<TermId> shared;
  for (std::size_t number = index(xor_zero) + 1; number < terms.size(); ++number) {
    const auto term = static_cast<TermId>(number);
    const auto use = first_uses.find(term);
    if (terms.op(term) == Op::constant && protocol::is_set_type(terms, terms.type(term)) &&
        (use == first_uses.end() || use->second != SetUse::creation))
      shared.push_back(term);
  }
  return shared;
}

}  // namespace sate::hlpsl
