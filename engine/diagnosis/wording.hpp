// Terms as the author of a model has written them, and values in a few words. Neither shows a dummy or a name
// of the checker's making.
#pragma once

#include "engine/diagnosis/mismatch.hpp"

namespace sate::causal {

struct Underlined {
  std::string text;
  DeadTransition::Stretch part;
};

class Wording {
 public:
  enum class Side : std::uint8_t { guard, actions };

  Wording(CheckContext& context, const Situations& situations) : context_(context), situations_(situations) {}

  // A reader puts in the value of each variable that a transition defines or assigns. This takes them out
  // again, except where `path` leads inside one.
  Underlined written(const Situation& situation, Side side, TermId pattern,
                     const std::optional<Path>& path = {}) const;
  TermId as_written(const Situation& situation, Side side, TermId pattern) const {
    return folded(pattern, names_in(situation, side));
  }
  std::string name_of(TermId variable) const;
  // "alice.2 (line 9)"
  std::string heading(const Situation& situation) const;
  // What can follow "is": "a", "unset", "a fresh value of role bob", "a hash". Empty if nothing is known.
  std::string described(TermId value) const;
  // The value itself if that is short and plain, and otherwise as described.
  std::string shown(TermId value) const;
  // "B, which is b". If there is such a clause, `after_clause` follows it.
  std::string with_value(const Situation& situation, Side side, TermId pattern, TermId value,
                         std::string_view after_clause = {}) const;
  bool is_unset(TermId value) const;
  std::string type_of(TermId leaf) const;

 private:
  std::vector<Comparison> names_in(const Situation& situation, Side side) const;
  TermId folded(TermId pattern, const std::vector<Comparison>& names) const;
  // The same with a hole at the end of the path.
  TermId folded_around(TermId pattern, std::span<const std::size_t> path,
                       const std::vector<Comparison>& names) const;
  // With `part` in the hole, if the term has one.
  Phrase printed(TermId term, const Phrase& part = {}) const;
  std::string kind_of(TermId value) const;

  CheckContext& context_;
  const Protocol& protocol_ = context_.protocol;
  Terms& terms_ = context_.protocol.terms;
  const Situations& situations_;
  const TermId hole_ = terms_.constant("#hole");
};

}  // namespace sate::causal
