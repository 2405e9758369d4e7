// What the goals need to be told of a run. The processes add a fact for just these things.
#pragma once

#include <map>
#include <vector>

#include "frontend/proverif/translation/theory.hpp"

namespace sate::proverif {

struct Watch {
  // The fact of an event is its symbol on its arguments, and on one more that may tell occurrences apart.
  struct Event {
    bool is_premise = false;
    bool is_witness = false;  // of a conclusion, so that its absence matters
    bool counts = false;      // the last argument is a fresh value
    // A conclusion may ask for some occurrence of a shape, as e(f(x)) does for any x. Such an occurrence also
    // adds a fact with the parts of that shape. On the left are the arguments, as a list over placeholders.
    std::vector<Comparison> shapes;
    // A restriction `e(x) ==> f(x)`: an occurrence with the shape on the left needs the fact on the right.
    std::vector<Comparison> needs;
  };
  // Whenever the variable gets a value, there is a fact with that value and those of `others`.
  struct Binding {
    Symbol head{};
    std::vector<VariableId> others;
  };

  std::map<SymbolId, Event> events;
  std::multimap<VariableId, Binding> bindings;
};

}  // namespace sate::proverif
