// What holds throughout the user's scenario: its sessions, what each instance uses, and what is no secret.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/hlpsl/insiders/usage.hpp"

namespace sate::hlpsl::insiders {

// A session without the intruder, which serves as the pattern for sessions with an insider.
struct Session {
  std::vector<const Unfolded*> parts;
  std::vector<const Unfolded*> servers;  // the basic roles that are called beside it
};

class World {
 public:
  World(Specification& of, const std::vector<Body>& role_bodies, const Unfolded& main_call,
        const SetElements& set_elements);

  Specification& spec;
  Terms& terms;
  const std::vector<Body>& bodies;
  const Unfolded& main;
  const SetElements& elements;
  std::vector<Session> sessions;
  std::vector<const Unfolded*> with_intruder;  // the file's own sessions in which the intruder takes part
  std::vector<const Unfolded*> instances;
  std::vector<TermId> agents;
  std::vector<TermId> facts;  // those that the main role starts with

  const Usage& usage(const Unfolded* instance) const { return usages_.at(instance); }
  // Whether the intruder can build the term from its initial knowledge.
  bool is_known(TermId term) const;
  // Whether any user may have it: a name, a public key, a numeral, a label or an algorithm.
  bool is_public(TermId term) const;
  bool is_public_key(TermId term) const;
  bool is_algorithm(TermId constant) const { return algorithms_.contains(constant); }
  // Whether a goal asks to keep it secret.
  bool is_protected(TermId term) const { return protected_.contains(term); }
  // Whether a call can put another constant in its place.
  bool is_replaceable(TermId constant) const;
  // Whether it is the value of a variable that nothing sets.
  bool is_dummy(TermId constant) const;
  // Whether the file has made this constant for the intruder: the intruder has it, and no honest session
  // does.
  bool is_spare(TermId constant) const;
  // The constants in a term that are neither public nor known.
  std::vector<TermId> secrets_in(TermId term) const;
  // How a note names a constant.
  std::string description(TermId constant) const;

 private:
  void find_sessions(const Unfolded& node, std::vector<const Unfolded*> servers);
  bool holds_sessions(const Unfolded& node) const;
  void learn(TermId term);
  void note_usage(const Usage& usage);
  void drop_keyed_algorithms();

  std::size_t terms_of_file_ = terms.size();  // later terms are the insiders'
  std::map<const Unfolded*, Usage> usages_;
  IdSet<TermId> known_;
  IdSet<TermId> published_;
  IdSet<TermId> algorithms_;
  IdSet<TermId> key_functions_;  // f in inv(f(a))
  IdSet<TermId> protected_;
  IdSet<TermId> written_;
  IdSet<TermId> in_honest_sessions_;
};

}  // namespace sate::hlpsl::insiders
