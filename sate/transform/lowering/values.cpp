// Counts the values that the intruder must be able to make up, for each type that somebody receives.
#include "sate/transform/lowering/values.hpp"

#include <algorithm>
#include <map>

#include "sate/format.hpp"
#include "sate/subterms.hpp"

namespace sate::lowering {
namespace {

constexpr std::size_t most_values = 3;

class Demand {
 public:
  explicit Demand(Terms& terms) : terms_(terms) {}

  void receive(const Guard& guard, TermId state) {
    std::vector<TermId> variables = variables_of(terms_, {state});
    const std::size_t held = variables.size();
    for (const TermId message : guard.known) terms_.collect_variables(message, variables);
    for (const TermId variable : std::span(variables).subspan(held))
      if (terms_.head(type_of(variable)) != sym::enumeration) counts_.emplace(type_of(variable), 1);
  }

  void tell_apart(const Guard& guard) {
    for (const TermId fact : guard.absent) tell_apart(fact);
    for (const auto& [left, right] : guard.unequal)
      if (!terms_.is_ground(left) && !terms_.is_ground(right))
        tell_apart(terms_.make(sym::pair, {left, right}));
  }

  void tell_apart(TermId term) {
    for (const auto& [type, count] : variables_by_type(term)) {
      counts_[type] = std::max<std::size_t>(counts_[type], 2);
      enough_ = false;
    }
  }

  void request(TermId fact) {
    for (const auto& [type, count] : variables_by_type(fact))
      counts_[type] = std::max(counts_[type], count + 1);
  }

  IntruderValues values() {
    IntruderValues result{{}, enough_};
    for (const auto& [type, count] : counts_) {
      result.enough = result.enough && count <= most_values;
      for (std::size_t number = 1; number <= std::min(count, most_values); ++number)
        result.constants.push_back(
            terms_.constant(formatted("{}#i{}", terms_.name(type), number), type, Origin::intruder));
    }
    return result;
  }

 private:
  TermId type_of(TermId variable) const {
    return is_message_variable(terms_, variable) ? type::message : terms_.type(variable);
  }

  std::map<TermId, std::size_t> variables_by_type(TermId term) const {
    std::map<TermId, std::size_t> counts;
    for (const TermId variable : variables_of(terms_, {term}))
      if (counts_.contains(type_of(variable))) ++counts[type_of(variable)];
    return counts;
  }

  Terms& terms_;
  std::map<TermId, std::size_t> counts_;
  bool enough_ = true;
};

}  // namespace

IntruderValues intruder_values(Terms& terms, const std::vector<Move>& moves,
                               const std::vector<Guard>& custom) {
  Demand demand(terms);
  for (const Move& move : moves) demand.receive(move.body.guard, move.body.before);
  for (const Guard& guard : custom) demand.receive(guard, start_signal);
  for (const Guard& guard : custom) demand.tell_apart(guard);
  for (const Move& move : moves) {
    demand.tell_apart(move.body.guard);
    for (const TermId fact : move.body.deletes) demand.tell_apart(fact);
    for (const TermId fact : move.body.adds)
      if (terms.head(fact) == sym::request || terms.head(fact) == sym::wrequest) demand.request(fact);
  }
  return demand.values();
}

}  // namespace sate::lowering
