#include "symbolic/guessing/checks.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "sate/constructions.hpp"
#include "sate/guessing.hpp"
#include "sate/prelude.hpp"

namespace sate::symbolic {
namespace {

struct Feeding {
  TermList anchors;
  TermList leaves;

  friend bool operator==(const Feeding&, const Feeding&) = default;
};

std::vector<TermList> ways_to_build(Terms& terms, TermId term) {
  std::vector<TermList> ways = constructions_of(terms, term);
  if (terms.is_composable(term)) ways.emplace_back(terms.args(term).begin(), terms.args(term).end());
  return ways;
}

// Nothing if there are too many.
std::optional<std::vector<Feeding>> feedings_of(Terms& terms, const TermList& arguments) {
  constexpr std::size_t most_feedings = 64;
  std::vector<Feeding> found;
  std::vector<std::pair<TermList, Feeding>> pending{{arguments, {}}};
  while (!pending.empty()) {
    auto [rest, feeding] = std::move(pending.back());
    pending.pop_back();
    if (rest.empty()) {
      make_set(feeding.anchors);
      make_set(feeding.leaves);
      found.push_back(std::move(feeding));
      if (found.size() > most_feedings) return std::nullopt;
      continue;
    }
    const TermId next = rest.back();
    std::erase(rest, next);  // two ways to one term are a test of their own
    for (TermList parts : ways_to_build(terms, next)) {
      append_all(parts, rest);
      pending.emplace_back(std::move(parts), feeding);
    }
    (terms.is_variable(next) ? feeding.leaves : feeding.anchors).push_back(next);
    pending.emplace_back(std::move(rest), std::move(feeding));
  }
  return found;
}

// For a rule with too many feedings: each part that may be an anchor, by itself. That asks for less.
void add_lone_anchors(Terms& terms, const TermList& parts, std::vector<Feeding>& found) {
  for (const TermId part : parts) {
    if (terms.is_variable(part) || !add_once(found, {{part}, {}})) continue;
    for (const TermId variable : variables_of(terms, {part})) found.push_back({{part}, {variable}});
    for (const TermList& way : ways_to_build(terms, part)) add_lone_anchors(terms, way, found);
  }
}

// Whether the rule only takes a part out of its first argument, with other parts as the keys. The steps on a
// written term (steps.hpp) then say all about it.
bool is_plain_cipher(const Terms& terms, const Destructor& rule) {
  const std::span<const TermId> parts = terms.args(rule.arguments[0]);
  const auto is_part = [&](TermId term) { return contains(parts, term); };
  return is_on_distinct_variables(terms, rule.arguments[0]) && is_part(rule.result) &&
         std::ranges::all_of(without(rule.arguments, 0), is_part);
}

class CheckWriter {
 public:
  CheckWriter(Terms& terms, const GuessWords& words) : terms_(terms), words_(words) {}

  std::vector<TermList> write() {
    const Signature& signature = terms_.signature;
    for (const Destructor& rule : signature.checks) add(rule.arguments, no_term);
    for (const Destructor& rule : signature.destructors) {
      const TermId opened = rule.arguments[0];
      if (rule.is_public && !is_plain_cipher(terms_, rule) && !is_cipher(terms_, opened) &&
          !GuessWords::is_word(terms_, opened))
        add(rule.arguments, never_fails(terms_, rule.head) ? rule.result : no_term);
    }
    // To build one term in two ways is to feed the needs of both. The term need not be in any message.
    for (const Construction& row : signature.constructions) {
      const std::vector<TermList> ways = ways_to_build(terms_, row.result);
      for (TermList needs : without(ways, position_of(ways, row.needs))) {
        append_all(needs, row.needs);
        add(needs, no_term);
      }
    }
    return std::move(needs_);
  }

  TermId goal() const { return goal_; }

 private:
  // A rule that never fails gives noise for a wrong guess. If its result is `taken_out` of an anchor, that is
  // a step to a tainted term and no test yet. Otherwise the intruder has put the result in, and can compare.
  void add(const TermList& arguments, TermId taken_out) {
    std::optional<std::vector<Feeding>> feedings = feedings_of(terms_, arguments);
    if (!feedings) {
      taken_out = no_term;
      add_lone_anchors(terms_, arguments, feedings.emplace());
    }
    for (Feeding& feeding : *feedings) {
      const TermList parts = subterms_of(terms_, feeding.anchors);
      if (contains(parts, taken_out) && !contains(feeding.anchors, taken_out)) continue;
      std::erase_if(feeding.leaves, [&](TermId leaf) { return !contains(parts, leaf); });
      add(feeding);
    }
  }

  // One destructor for each anchor or leaf that may be the tainted one.
  void add(const Feeding& feeding) {
    TermList all = feeding.anchors;
    append_all(all, feeding.leaves);
    for (const TermId tainted : all) {
      TermList needs{terms_.is_variable(tainted) ? words_.tainted(goal_, tainted)
                                                 : words_.whole(goal_, tainted)};
      for (const TermId anchor : feeding.anchors)
        if (anchor != tainted) append_all(needs, {words_.got(goal_, anchor), words_.written(anchor)});
      for (const TermId leaf : feeding.leaves)
        if (leaf != tainted) needs.push_back(words_.has(goal_, leaf));
      add_once(needs_, needs);
    }
  }

  Terms& terms_;
  const GuessWords& words_;
  TermId goal_ = terms_.variable("Goal#", type::message);
  std::vector<TermList> needs_;  // of each destructor
};

}  // namespace

TermList declare_checks(Terms& terms, const GuessWords& words) {
  const Symbol head = terms.symbol("check#guess");
  const TermId test = terms.variable("Test#", type::message);
  const bool are_declared = contains(mapped(terms.signature.destructors, &Destructor::head), head);
  CheckWriter writer(terms, words);
  TermList all_needs;
  for (TermList& needs : writer.write()) {
    append_all(all_needs, needs);
    needs.insert(needs.begin(), words.sealed(writer.goal(), test));
    if (!are_declared) declare(terms, Destructor{head, std::move(needs), test});
  }
  return all_needs;
}

}  // namespace sate::symbolic
