// An AVISS IF file as it is written, and the symbols that the format gives a meaning.
#pragma once

#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"
#include "sate/term.hpp"

namespace sate::aviss {

enum class Category : std::uint8_t {
  init,
  protocol,
  intruder,
  decomposition,
  parallel,
  invariant,
  simplification,
  goal
};

std::string_view name_of(Category category);

struct IfRule {
  std::string label;
  Category category = Category::protocol;
  Place place;
  std::vector<TermId> left;
  std::vector<TermId> right;
};

// The key k' is primed(k).
struct IfFile {
  Terms terms;
  bool typed = true;
  std::vector<IfRule> rules;
};

IfFile parse_if(const Source& source, const Budget& budget);

// The arguments of w(step, sender, owner, acquired, initial, flag, counter), the state of a role instance.
namespace w_field {
enum : std::size_t { step, sender, owner, acquired, initial, flag, counter, count };
}

// The arguments of m(step, real sender, official sender, receiver, body, session), a message under way.
namespace m_field {
enum : std::size_t { step, real_sender, official_sender, receiver, body, session, count };
}

struct FormatSymbols {
  explicit FormatSymbols(Terms& store) : terms(store) {}

  bool is(TermId term, Symbol head, std::size_t arity) const {
    return terms.head(term) == head && terms.args(term).size() == arity;
  }
  bool is_state(TermId fact) const { return is(fact, w, w_field::count); }
  bool is_message(TermId fact) const { return is(fact, m, m_field::count); }
  bool is_knowledge(TermId fact) const { return is(fact, i, 1); }
  // mr(a), nonce(n), pk(k), sk(k) or fu(f): all the typing that the format has.
  bool is_wrapper(TermId term) const {
    return is(term, mr, 1) || is(term, nonce, 1) || is(term, pk, 1) || is(term, sk, 1) || is(term, fu, 1);
  }
  // 1 for s(s(1)).
  TermId counter_base(TermId counter) const {
    while (is(counter, s, 1)) counter = terms.arg(counter, 0);
    return counter;
  }

  std::vector<TermId> states_in(std::vector<TermId> facts) const {
    return filtered(std::move(facts), [&](TermId fact) { return is_state(fact); });
  }
  // Whether the role instances differ in what each keeps in all its states: its owner and its first counter.
  bool counters_tell_instances_apart(const std::vector<TermId>& facts) const {
    IdSet<std::uint64_t> seen;
    for (const TermId state : states_in(facts)) {
      const TermId first_counter = counter_base(terms.arg(state, w_field::counter));
      if (!seen.insert(key_of(terms.arg(state, w_field::owner), first_counter)).second) return false;
    }
    return true;
  }

  Terms& terms;
  Symbol h = terms.symbol("h"), w = terms.symbol("w"), m = terms.symbol("m"), i = terms.symbol("i");
  Symbol wk = terms.symbol("wk"), inknw = terms.symbol("inknw");
  Symbol c = terms.symbol("c"), s = terms.symbol("s"), f = terms.symbol("f"), primed = terms.symbol("primed");
  Symbol mr = terms.symbol("mr"), nonce = terms.symbol("nonce"), pk = terms.symbol("pk"),
         sk = terms.symbol("sk"), fu = terms.symbol("fu");
};

}  // namespace sate::aviss
