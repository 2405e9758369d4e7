// An SPDL file with its macros expanded and its names resolved, still in Scyther's own terms (Cremers and
// Mauw, "Operational Semantics and Verification of Security Protocols", 2012).
//
// These terms have a store of their own. A leaf stands for a Name. There are only pairs and encryptions:
// {x}f is scrypt(f,x), and f(x), which means the same, is apply(f,x).
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "sate/budget.hpp"
#include "sate/lists.hpp"
#include "sate/options.hpp"
#include "sate/subterms.hpp"
#include "sate/term.hpp"

namespace sate::spdl {

enum class ClaimKind : std::uint8_t {
  secret,
  alive,
  weakagree,
  commit,
  niagree,
  nisynch,
  reachable,
  running,
  not_equal,  // the reader makes a `not match` of it
  signal
};

struct Name {
  enum class Sort : std::uint8_t {
    constant,  // the same in all runs
    fresh,     // new in each run
    variable,
    role,  // a variable that has an agent as its value from the start of a run
    type,
  };

  std::string spelling;
  std::string_view where;  // its last declaration; empty if the file has none
  Sort sort = Sort::constant;
  std::vector<TermId> types;
  bool is_global = false;
  bool is_public = false;
  bool is_hash = false;
  std::optional<ClaimKind> claim;     // if it is the name of a kind of claim
  TermId inverse = no_term;           // by inversekeys
  TermId inverse_function = no_term;  // by inversekeyfunctions
};

struct Event {
  enum class Type : std::uint8_t { send, recv, claim, match, not_match };

  Type type = Type::send;
  std::string_view where;  // its keyword and its label
  std::string label;
  TermId from = no_term;  // of a send or a recv
  TermId to = no_term;
  TermId pattern = no_term;  // of a match
  TermId message = no_term;  // for a match its value, and for a claim its data, if it has any
  TermId claim = no_term;    // the name of a claim's kind
  TermId partner = no_term;  // the role that a claim names
  std::string claimed;       // a claim's kind and its parameters, as the file has them

  bool is_transfer() const { return type == Type::send || type == Type::recv; }
  // Whether its label pairs a send with a recv that must agree with it.
  bool is_compared() const { return is_transfer() && !label.starts_with('!'); }
  std::vector<TermId> terms() const;
};

// The events of one role.
struct Script {
  TermId name = no_term;
  std::string_view where;
  bool is_singular = false;
  std::vector<Event> events;
};

// An event, by its positions in a protocol.
struct EventPosition {
  std::size_t role = 0;
  std::size_t event = 0;
};

struct ProtocolBlock {
  std::string name;
  std::vector<Script> roles;                   // in the order of the header
  std::map<std::string, EventPosition> sends;  // by label
  // By `symmetric-role`: two runs of one role may be each other's partners, as in MQV.
  bool is_symmetric = false;

  bool is_helper() const { return name.starts_with('@'); }
  const Event& at(EventPosition position) const { return roles[position.role].events[position.event]; }
  std::vector<TermId> role_names() const { return mapped(roles, &Script::name); }
};

// What `option` lines have set.
struct Switches {
  enum class Matching : std::uint8_t { typed, atoms, untyped };

  unsigned runs = 5;
  Matching matching = Matching::typed;
  bool one_role_per_agent = false;
  bool has_guesses = false;            // by --weak
  std::vector<Compromise> compromise;  // what --LKRafter and its like reveal, and what the options ask for

  bool leaks_fresh_values() const {
    return contains(compromise, Compromise::ephemeral) || contains(compromise, Compromise::randomness);
  }
};

struct Model {
  Model(const Source& source, const Budget& time) : log(source), budget(time) {}

  TermId add_name(Name name);
  Name& name(TermId leaf) { return names.at(leaf); }
  const Name& name(TermId leaf) const { return names.at(leaf); }
  bool is_leaf(TermId term) const { return terms.args(term).empty(); }
  bool is_encryption(TermId term) const { return !is_leaf(term) && terms.op(term) != Op::pair; }
  bool is(TermId term, Name::Sort sort) const { return is_leaf(term) && name(term).sort == sort; }
  bool is_claim(const Event& event, ClaimKind kind) const {
    return event.type == Event::Type::claim && name(event.claim).claim == kind;
  }
  bool has_verdict(const Event& event) const {
    return event.type == Event::Type::claim && !is_claim(event, ClaimKind::running) &&
           !is_claim(event, ClaimKind::signal);
  }
  // `send_Compromise(R, R, t)` sends nothing, but marks t as a part of the run's state. It is kept as a
  // signal of the kind `state_mark`, with t as its message.
  bool marks_state(const Event& event) const { return event.claim == state_mark; }
  // Whether it is a variable that takes any term, whatever the switches say.
  bool is_ticket(TermId term) const;
  // Whether the intruder knows the term in every run, as it does the names of agents.
  bool is_always_known(TermId term) const;

  // Whether it is a name whose value is always an agent.
  bool is_agent(TermId term) const;
  // Whether the name is a variable that can have `value` as its value, going by their types.
  bool can_hold(TermId variable, TermId value) const;

  // Calls `visit` on each event of the file.
  template <class Visit>
  void for_each_event(Visit visit) const {
    for (const ProtocolBlock& protocol : protocols)
      for (const Script& script : protocol.roles)
        for (const Event& event : script.events) visit(event);
  }
  // The names of one sort in a term, each once.
  std::vector<TermId> names_in(TermId term, Name::Sort sort) const;
  // The parts of a tuple, however it is bracketed; none for no_term.
  std::vector<TermId> flattened(TermId term) const;
  TermId tuple(std::span<const TermId> parts, std::string_view where);
  // Counts the term's symbols, as often as it has each, and refuses a file that has too many in all.
  void charge(TermId term, std::string_view where);
  void charge_symbols(std::size_t count, std::string_view where);
  // As the file would write it, cut short if it is long.
  std::string show(TermId term) const;
  // With its protocol's name before it, if the file has several.
  std::string role_name(const ProtocolBlock& block, const Script& script) const {
    return (protocols.size() == 1 ? "" : block.name + ".") + name(script.name).spelling;
  }

  DiagnosticLog log;
  const Budget& budget;
  Terms terms;
  std::map<TermId, Name> names;
  std::vector<ProtocolBlock> protocols;
  std::vector<TermId> compromised;
  std::vector<TermId> untrusted;
  Switches switches;
  bool is_damaged = false;  // a part of the file could not be read, so what is missing may not be a mistake
  // Predefined names.
  TermId agent = no_term;
  TermId function = no_term;
  TermId ticket = no_term;
  TermId pk = no_term;
  TermId sk = no_term;
  TermId k = no_term;
  TermId eve = no_term;
  TermId state_mark = no_term;  // no spelling in the file refers to it

 private:
  std::vector<std::size_t> sizes_;  // by term
  std::size_t symbols_ = 0;
};

}  // namespace sate::spdl
