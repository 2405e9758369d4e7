// Which operator of a Protocol stands for each of Scyther's encryptions.
//
// Scyther has one encryption, and a table of inverses. Here the key decides on the operator:
//
//   a key that is its own inverse    scrypt(key, m)
//   a half of a pair                 crypt(key, m), where the private half is inv(public half)
//   a hash function                  apply(key, m)
//
// After inversekeyfunctions(f,g), as for pk and sk, f(x) and g(x) are such a pair, and g(x) is inv(f(x)).
#pragma once

#include <map>
#include <set>

#include "frontend/spdl/model.hpp"

namespace sate::spdl {

class Keys {
 public:
  // Reports the uses of keys that a Protocol cannot express, as errors or as omissions.
  explicit Keys(Model& model);

  // The constants that the events and the compromised terms name, with their inverses.
  const std::set<TermId>& constants() const { return constants_; }
  // Those that the file writes as f(x).
  const std::set<TermId>& functions() const { return called_; }
  // From the private half of each pair of key functions to the public half, if the pair makes any key.
  const std::map<TermId, TermId>& key_functions() const { return key_functions_; }

  // The other half, if this constant is the private half of two that inversekeys pairs; otherwise no_term.
  TermId public_half(TermId constant) const;
  // The f for which `key` applied to `argument` is inv(f(argument)), or no_term.
  TermId public_function(TermId key, TermId argument) const;
  bool is_key_function(TermId function) const;
  bool is_hash(TermId constant) const;
  // The operator that encrypts with this key. A variable counts as its own inverse.
  Symbol cipher(TermId key) const;

 private:
  // How the file uses a constant f.
  struct Use {
    std::string_view as_data;       // the first event in which f is not a key
    std::string_view braced;        // the first in which it is written as in {x}f
    bool hides_something = false;   // it is applied to what the intruder may not know
    bool makes_key = false;         // as in {m}f(x)
    bool makes_other_key = false;   // the same, where x need not be an agent
    bool makes_braced_key = false;  // as in {m}{x}f
    // The first event that applies it to what may be an agent, other than one whose name is surely known.
    std::string_view on_doubtful_agent;
  };

  void note(TermId term, std::string_view where, bool is_shown);
  void note_key(TermId key);
  bool variable_key_can_be(TermId value) const;
  void pair_functions(TermId first, TermId second);
  void note_public_pair(TermId first, TermId second);
  void note_overloading(TermId hidden);
  void note_braced_keys(TermId function);
  void note_key_patterns(const Script& script);
  void note_variables(TermId term, std::set<TermId>& elsewhere, std::vector<TermId>& ciphers) const;
  bool needs_no_opening(TermId function) const;
  const Use& use(TermId constant) const;

  Model& model_;
  bool agents_are_public_ = true;
  std::map<TermId, Use> uses_;
  std::set<TermId> constants_;
  std::set<TermId> called_;
  std::set<TermId> variable_keys_;
  std::map<TermId, TermId> key_functions_;
  std::set<TermId> applied_;  // the functions for which apply() serves, although they are no hashes
};

}  // namespace sate::spdl
