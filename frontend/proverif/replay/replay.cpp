// The run is executed on the model once more, only to get hints at how the intruder computes its messages.
#include "frontend/proverif/replay/replay.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "frontend/proverif/replay/guesses.hpp"
#include "frontend/proverif/replay/history.hpp"
#include "frontend/proverif/replay/milestones.hpp"
#include "frontend/proverif/replay/processes.hpp"
#include "frontend/proverif/replay/queries.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/transform/rule_role.hpp"

namespace sate::proverif {
namespace concrete {
namespace {

// One run on the file. Each part throws a Rejection if the file does not allow it.
class Trial {
 public:
  Trial(const Program& program, const Script& script, Protocol& protocol, const Run& run,
        const Options& options)
      : program_(program),
        script_(script),
        protocol_(protocol),
        run_(run),
        algebra_(protocol.terms, options.untyped),
        model_(protocol, algebra_, options, unlimited_) {}

  void check() {
    knowledge_.is_complete = has_complete_hints();
    check_history(program_, acts_, knowledge_);
    for (const Assertion& assertion : program_.assertions)
      if (assertion.kind == Assertion::Kind::restriction && !holds(assertion))
        throw Rejection(formatted("the restriction in line {} excludes it", assertion.place.line));
    if (!run_.violation || !holds(program_.assertions[script_.assertions[run_.violation->goal]])) return;
    const std::string& left_out = script_.left_out[run_.violation->goal];
    throw Rejection(left_out.empty() ? "the query holds in it"
                                     : "the query holds in it; the search cannot heed that " + left_out);
  }

 private:
  // The model's intruder takes apart whatever a subterm rule can, and the forms of a value tell all ways to
  // build a commutative term. But the way that the hints show to a term may be ill typed.
  bool has_complete_hints() const {
    const Terms& terms = protocol_.terms;
    return program_.ignores_types && !has_rule_roles(protocol_) &&
           std::ranges::all_of(terms.signature.constructions,
                               [&](const Construction& row) { return terms.commutes(row.result); });
  }

  // Those of an intruder who deduces all that is possible after each message, and not only when a step asks.
  std::vector<Deduction> earliest_deductions() {
    Intruder eager(algebra_, false);
    for (const TermId known : protocol_.knowledge) eager.learn(algebra_.normal(known));
    for (const Firing& firing : run_.firings)
      for (const TermId message : transition_of(protocol_, firing).sends) {
        eager.deductions();
        eager.learn(algebra_.value(message, firing.values));
      }
    return eager.deductions();
  }

  // This also makes a value of each term that the model's intruder knows, for the variables of a query.
  std::vector<Knowledge::Hint> hints() {
    if (const Refusal refusal = model_.replay(run_))
      throw InternalError("a run does not replay: " + *refusal);
    std::vector<Knowledge::Hint> found;
    const auto add = [&](const std::vector<TermId>& premises, TermId result, const Substitution& values) {
      const auto value = [&](TermId term) { return importer_.value_of(algebra_.value(term, values)); };
      Knowledge::Hint hint{mapped(premises, value), value(result)};
      if (hint.result != failure) found.push_back(std::move(hint));
    };
    for (const Deduction& step : model_.intruder().deductions()) add(step.premises, step.term, {});
    for (const Deduction& step : earliest_deductions()) add(step.premises, step.term, {});
    for (const Firing& firing : run_.firings)
      if (protocol_.instances[firing.instance].role >= script_.deeds.size())
        for (const TermId result : transition_of(protocol_, firing).sends)
          add(transition_of(protocol_, firing).guard.known, result, firing.values);
    return found;
  }

  bool holds(const Assertion& assertion) {
    if (assertion.kind == Assertion::Kind::secret)
      return std::ranges::none_of(bound_, [&](const auto& binding) {
        return contains(assertion.binders, binding.first) && knowledge_.since(binding.second) != never;
      });
    if (assertion.kind != Assertion::Kind::weak_secret)
      return holds_in_run(program_, assertion, acts_, values_, knowledge_);
    const std::optional<GuessTest> test = test_of(protocol_, model_, algebra_, *run_.violation, unlimited_);
    return !test || !tells_a_right_guess(*test, values_.apply(assertion.weak_name, {}), values_, importer_,
                                         knowledge_);
  }

  const Program& program_;
  const Script& script_;
  Protocol& protocol_;
  const Run& run_;
  const Budget unlimited_;
  Algebra algebra_;
  Execution model_;
  Values values_{program_};
  std::vector<Act> acts_ = acts_of(script_, protocol_, run_, algebra_);
  Importer importer_{script_, protocol_.terms, acts_, values_};
  const BoundValues bound_ = run_processes(program_, values_, importer_, acts_);
  Knowledge knowledge_{program_, values_, hints()};
};

std::optional<Executed::Kind> shown_as(Deed::Kind kind) {
  switch (kind) {
    case Deed::Kind::input: return Executed::Kind::input;
    case Deed::Kind::output: return Executed::Kind::output;
    case Deed::Kind::take: return Executed::Kind::rendezvous;
    case Deed::Kind::reveal: return Executed::Kind::reveal;
    case Deed::Kind::event: return Executed::Kind::event;
    case Deed::Kind::insert: return Executed::Kind::insert;
    case Deed::Kind::get: return Executed::Kind::get;
    case Deed::Kind::miss: return Executed::Kind::miss;
    default: return {};
  }
}

class ProgramReplay : public SourceReplay {
 public:
  ProgramReplay(std::shared_ptr<const Program> program, Script script)
      : program_(std::move(program)), script_(std::move(script)) {}

  Refusal refusal(Protocol& protocol, const Run& run, const Options& options) const override {
    try {
      Trial(*program_, script_, protocol, run, options).check();
      return {};
    } catch (const Rejection& rejection) {
      return rejection.what();
    }
  }

  std::vector<Executed> statements(Protocol& protocol, const Run& run) const override {
    Algebra algebra(protocol.terms, false);
    std::vector<Executed> shown;
    std::map<TermId, Executed::Process> senders;  // by ticket
    const std::vector<Act> acts = acts_of(script_, protocol, run, algebra);
    for (const Act& act : acts) {
      const Deed& deed = act.deed;
      if (deed.kind == Deed::Kind::offer) senders[deed.ticket] = act.process;
      const bool is_overheard =
          program_->has_passive_attacker && is_left_lying(act, acts) &&
          (!act.firing || !transition_of(protocol, run.firings[*act.firing]).sends.empty());
      const std::optional<Executed::Kind> kind = is_overheard ? Executed::Kind::output : shown_as(deed.kind);
      if (!kind) continue;
      const bool is_miss = deed.kind == Deed::Kind::miss;
      shown.push_back({*kind, act.firing, deed.statement->place, is_miss ? no_term : deed.value, deed.channel,
                       act.process, senders[deed.ticket],
                       is_miss ? program_->symbols[deed.statement->children[0].id].name : ""});
    }
    return shown;
  }

  const std::vector<Milestone>& milestones() const override { return milestones_; }
  bool ignores_types() const override { return program_->ignores_types; }
  TermId number(Terms& terms, std::size_t value) const override {
    TermId term = script_.symbols.at(zero_symbol);
    for (; value > 0; --value) term = terms.make(terms.head(script_.symbols.at(successor_symbol)), {term});
    return term;
  }
  std::vector<Comparison> spellings() const override { return script_.spellings; }

 private:
  std::shared_ptr<const Program> program_;
  Script script_;
  std::vector<Milestone> milestones_ = milestones_of(*program_, script_);
};

}  // namespace
}  // namespace concrete

std::shared_ptr<const SourceReplay> replay_on_source(std::shared_ptr<const Program> program, Script script) {
  return std::make_shared<const concrete::ProgramReplay>(std::move(program), std::move(script));
}

}  // namespace sate::proverif
