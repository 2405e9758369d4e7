// Writes a part of the unfolded scenario as a composition for the main role, with an insider in it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/hlpsl/insiders/identity.hpp"

namespace sate::hlpsl::insiders {

class CallWriter {
 public:
  // `entries` are the elements that sets gain. A constant that the calls need joins `declared`.
  CallWriter(const World& world, const Identity& identity, const SetElements& entries,
             std::vector<TermId>& declared)
      : world_(world), terms_(world.terms), identity_(identity), entries_(entries), declared_(declared) {}

  // None if the intruder would play all of it.
  std::optional<Composition> composition_for(const Unfolded& node);
  // A set is written as the main role's variable for it, or else as a literal.
  TermId written(TermId value, std::size_t depth = 0);
  // The position of the main role's variable that has this value.
  std::optional<std::size_t> variable_for(TermId value) const;
  // Whether a value was met that the main role cannot write: that of an unset variable of another role.
  bool has_failed() const { return has_failed_; }

 private:
  bool has_honest_player(const Unfolded& node) const;
  bool mentions_replaced(const std::vector<TermId>& among) const;
  bool mentions_replaced(const Composition& composition) const;
  bool hides_replaced(const Unfolded& node) const;
  TermId channel();

  const World& world_;
  Terms& terms_;
  const Identity& identity_;
  const SetElements& entries_;
  std::vector<TermId>& declared_;
  bool has_failed_ = false;
};

std::string text_of(Specification& spec, const Composition& composition);

// The text for the main role, a line each. `repeats` are the sessions that --sessions has added.
std::vector<std::string> lines_of(const World& world, const Additions& additions,
                                  const std::vector<Composition>& repeats);

}  // namespace sate::hlpsl::insiders
