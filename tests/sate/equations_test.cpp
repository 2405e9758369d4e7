// The normal forms of the replay, against the prelude's equations applied one at a time.
#include <algorithm>
#include <array>
#include <random>

#include "sate/replay/protocol/algebra.hpp"
#include "tests/support/catch.hpp"

namespace sate {
namespace {

// Rewrites with the equations as they are written: xor has two arguments, and nothing is counted or sorted.
class PlainRewriter {
 public:
  PlainRewriter(Terms& terms, bool untyped) : terms_(terms), untyped_(untyped) {}

  // All that one equation makes of `term`, at any position. No step makes a term larger.
  std::vector<TermId> steps(TermId term) {
    std::vector<TermId> results = root_steps(term);
    for (std::size_t position = 0; position < terms_.args(term).size(); ++position)
      for (const TermId changed : steps(terms_.arg(term, position))) {
        std::vector<TermId> parts(terms_.args(term).begin(), terms_.args(term).end());
        parts[position] = changed;
        results.push_back(terms_.make(terms_.head(term), parts));
      }
    return results;
  }

  // All that any number of steps make of `term`, in ascending order.
  std::vector<TermId> reachable(TermId term) {
    std::vector<TermId> found{term};
    IdSet<TermId> seen{term};
    for (std::size_t next = 0; next < found.size(); ++next)
      for (const TermId result : steps(found[next]))
        if (seen.insert(result).second) found.push_back(result);
    std::ranges::sort(found);
    return found;
  }

  // A normal form with each sum written as nested xors of two.
  TermId binary(TermId term) {
    term = map_arguments(terms_, term, [&](TermId part) { return binary(part); });
    if (terms_.op(term) != Op::xor_) return term;
    TermId sum = terms_.arg(term, 0);
    for (const TermId factor : terms_.args(term).subspan(1)) sum = terms_.make(sym::xor_, {sum, factor});
    return sum;
  }

 private:
  std::vector<TermId> root_steps(TermId term) {
    const Op op = terms_.op(term);
    if (terms_.args(term).empty()) return {};
    const TermId left = terms_.arg(term, 0);
    const bool nested = terms_.op(left) == op;
    if (op == Op::inv) return nested ? std::vector{terms_.arg(left, 0)} : std::vector<TermId>{};
    const TermId right = terms_.arg(term, 1);
    const auto join = [&](TermId one, TermId other) { return terms_.make(terms_.head(term), {one, other}); };
    std::vector<TermId> results;
    if (op == Op::xor_) results.push_back(join(right, left));
    if (op == Op::xor_ && left == right) results.push_back(xor_zero);
    if (op == Op::xor_ && right == xor_zero) results.push_back(left);
    if (!nested) return results;
    const TermId first = terms_.arg(left, 0);
    const TermId second = terms_.arg(left, 1);
    if (op == Op::xor_ || (op == Op::pair && untyped_)) results.push_back(join(first, join(second, right)));
    if (op == Op::exp) results.push_back(join(join(first, right), second));
    if (op == Op::exp && right == terms_.make(sym::inv, {second})) results.push_back(first);
    return results;
  }

  Terms& terms_;
  bool untyped_;
};

// Few atoms and mostly one operator, so that much cancels.
TermId random_term(Terms& terms, std::mt19937& random, Symbol favourite, unsigned leaves) {
  const std::array operators{sym::xor_, sym::exp, sym::pair, sym::scrypt};
  const std::array atoms{terms.constant("x"), terms.constant("y"), terms.constant("x"), xor_zero};
  if (random() % 5 == 0) return terms.make(sym::inv, {random_term(terms, random, favourite, leaves)});
  if (leaves == 1) return atoms.at(random() % atoms.size());
  const Symbol head = random() % 4 == 0 ? operators.at(random() % operators.size()) : favourite;
  const auto on_the_right = static_cast<unsigned>(random() % 2 == 0 ? 1 : 1 + random() % (leaves - 1));
  const TermId left = random_term(terms, random, favourite, leaves - on_the_right);
  return terms.make(head, {left, random_term(terms, random, favourite, on_the_right)});
}

TEST_CASE("The equations lead from a message to its normal form, and none of them changes that") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    std::mt19937 random(seed);
    Terms terms;
    const bool untyped = seed % 2 == 0;
    const Symbol favourite = std::array{sym::xor_, sym::exp, sym::pair}.at(seed % 3);
    const TermId message = random_term(terms, random, favourite, favourite == sym::xor_ ? 4 : 6);
    CAPTURE(seed, terms.show(message));
    Algebra algebra(terms, untyped);
    PlainRewriter rewriter(terms, untyped);
    const TermId normal = algebra.normal(message);
    const std::vector<TermId> equals = rewriter.reachable(message);
    REQUIRE(std::ranges::binary_search(equals, rewriter.binary(normal)));
    REQUIRE(std::ranges::all_of(equals, [&](TermId equal) { return algebra.normal(equal) == normal; }));
    REQUIRE(algebra.normal(normal) == normal);
  }
}

}  // namespace
}  // namespace sate
