// What the goals need to be told of a run. The processes add a fact for just these things.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "frontend/proverif/translation/theory.hpp"

namespace sate::proverif {

struct Watch {
  // What a restriction asks of an event whose arguments, as a list, have this shape: one of the ways.
  struct Condition {
    struct Way {
      Comparison equal{start_signal, start_signal};
      TermList present;
      TermList absent;
      TermList adds;
    };

    TermId shape = no_term;
    std::vector<Way> ways;
  };
  // The fact of an event is its symbol on its arguments, and on one more that may tell occurrences apart.
  struct Event {
    bool is_premise = false;
    bool is_witness = false;  // of a conclusion, so that its absence matters
    bool counts = false;      // the last argument is a fresh value
    // A conclusion may ask for some occurrence of a shape, as e(f(x)) does for any x. Such an occurrence also
    // adds a fact with the parts of that shape. On the left are the arguments, as a list over placeholders.
    std::vector<Comparison> shapes;
    std::vector<Condition> conditions;
  };
  // Whenever the variable gets a value, there is a fact with that value and those of `others`.
  struct Binding {
    Symbol head{};
    std::vector<VariableId> others;
    bool is_witness = false;
  };

  // As in observers.hpp.
  struct Observer {
    Symbol event{};
    unsigned phase = any_phase;
  };

  std::map<SymbolId, Event> events;
  std::multimap<VariableId, Binding> bindings;
  // By phase: of a fact with the channel and the message of each private output.
  std::map<unsigned, Symbol> offers;
  // The events and tables of restrictions and axioms. What a process does before one of them counts even if
  // it must then stop, so each begins a step.
  std::set<SymbolId> assumed;
  // A query speaks of something that the model does not see, so any effect may have to be overtaken.
  bool takes_single_effects = false;
  std::vector<Observer> observers;
  std::size_t restricted_facts = 0;  // the kinds of fact that the conditions have brought in
};

}  // namespace sate::proverif
