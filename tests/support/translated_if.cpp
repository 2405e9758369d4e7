// The protocol is changed so that sate's own writer gives hlpsl2if's text. That writer already has hlpsl2if's
// dummies, its Dummy_X for an old value, and its rule for each case of a deletion.
#include "tests/support/translated_if.hpp"

#include <sstream>

#include "frontend/avispa/write.hpp"
#include "frontend/protocol/messages.hpp"
#include "sate/hash.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

class Translator {
 public:
  explicit Translator(Protocol& protocol) : protocol_(protocol), terms_(protocol.terms) {}

  void run() {
    for (std::size_t role = 0; role < protocol_.roles.size(); ++role)
      for (Transition& transition : protocol_.roles[role].transitions) {
        fold_equations(transition);
        rename_changed_sets(transition);
        for (const TermId variable : std::vector(transition.fresh))
          if (is_set(variable)) give_slot_to_literal(variable, transition, role);
      }
    for (Instance& instance : protocol_.instances) instance.state = with_numbered_sets(instance.state);
    for (std::vector<TermId>* list : {&protocol_.knowledge, &protocol_.facts})
      for (TermId& term : *list) term = with_numbered_sets(term);
  }

 private:
  bool is_set(TermId leaf) const { return protocol::is_set_type(terms_, terms_.type(leaf)); }

  void replace(Transition& transition, TermId variable, TermId value) {
    Substitution values;
    values.bind(variable, value);
    for_each_term(transition, [&](TermId& term) { term = values.apply(terms_, term); });
  }

  // Only for a variable that takes any message, since a pattern would lose the test of its type.
  bool folds(const Transition& transition, TermId variable, TermId value) const {
    return terms_.is_variable(variable) && terms_.type(variable) == type::message &&
           contains(terms_.args(transition.before), variable) && !occurs(terms_, variable, value) &&
           !mentions_any(terms_, value, transition.fresh);
  }

  void fold_equations(Transition& transition) {
    std::vector<Comparison>& equations = transition.guard.equal;
    for (std::size_t position = equations.size(); position-- > 0;) {
      auto [variable, value] = equations[position];
      if (!folds(transition, variable, value)) std::swap(variable, value);
      if (!folds(transition, variable, value)) continue;
      equations = without(equations, position);
      replace(transition, variable, value);
    }
  }

  void rename_changed_sets(Transition& transition) {
    std::vector<TermId> changed;
    for (const std::vector<TermId>* facts : {&transition.adds, &transition.deletes})
      for (const TermId fact : *facts)
        if (terms_.head(fact) == sym::contains) add_once(changed, terms_.arg(fact, 1));
    for (const TermId set : changed)
      if (terms_.is_variable(set) && contains(terms_.args(transition.before), set))
        replace(transition, set, terms_.variable(formatted("Dummy_{}", terms_.name(set)), terms_.type(set)));
  }

  // The slot comes before the last one, which is the instance's number.
  void add_slot(TermId& state, TermId value) {
    std::vector<TermId> slots(terms_.args(state).begin(), terms_.args(state).end());
    slots.insert(slots.end() - 1, value);
    state = terms_.make(terms_.head(state), slots);
  }

  // The reader has made the literal a fresh variable of `filler`.
  void give_slot_to_literal(TermId literal, Transition& filler, std::size_t role) {
    const TermId type = terms_.type(literal);
    const std::string name = formatted("Set_{}", ++numbers_);
    const TermId filled = terms_.variable("Dummy_" + name, type);
    std::erase(filler.fresh, literal);
    replace(filler, literal, filled);
    for (Transition& transition : protocol_.roles[role].transitions)
      for (TermId* state : {&transition.before, &transition.after})
        add_slot(*state, &transition == &filler ? filled : terms_.variable(name, type));
    for (Instance& instance : protocol_.instances)
      if (instance.role == role)
        add_slot(instance.state, terms_.constant(formatted("#{}", ++numbers_), type));
  }

  // A variable that nothing has set keeps its dummy.
  TermId with_numbered_sets(TermId term) {
    if (terms_.op(term) != Op::constant || !is_set(term) || terms_.name(term) == "dummy_set")
      return map_arguments(terms_, term, [&](TermId part) { return with_numbered_sets(part); });
    if (!numbered_.contains(term))
      numbered_.emplace(term, terms_.constant(formatted("set_{}", ++numbers_), terms_.type(term)));
    return numbered_.at(term);
  }

  Protocol& protocol_;
  Terms& terms_;
  IdMap<TermId, TermId> numbered_;
  unsigned numbers_ = 10;  // above those in the names of a model's own variables
};

}  // namespace

std::string translated_if(const std::string& hlpsl) {
  Protocol protocol = protocol_of(hlpsl);
  Translator(protocol).run();
  std::ostringstream text;
  text << hlpsl.substr(0, hlpsl.find('\n')) << "\n%% IF specification of model.hlpsl\n\n";
  write_avispa_if(text, protocol, Budget());
  return text.str();
}

}  // namespace sate
