#include "frontend/proverif/translation/execution.hpp"

#include <algorithm>
#include <map>

#include "frontend/proverif/translation/evaluation.hpp"
#include "sate/format.hpp"

namespace sate::proverif {
namespace {

static_assert(every_phase == any_phase);

class Executor {
 public:
  Executor(const Program& program, Theory& theory, Splitter& splitter, const Watch& watch)
      : program_(program),
        theory_(theory),
        splitter_(splitter),
        watch_(watch),
        evaluator_(program, theory, splitter, watch, [this](const Tree& tree, Path path, const Scope& scope) {
          go_on(tree, std::move(path), scope);
        }) {}

  std::deque<RoleTree> run() {
    roles_.push_back({"main", &program_.process});
    starts_.push_back({.runs_once = true, .is_named = true});
    for (role_ = 0; role_ < roles_.size(); ++role_) {
      RoleTree& role = roles_[role_];
      evaluator_.runs_once = starts_[role_].runs_once;
      const Scope scope = common_scope();
      Path path(role, splitter_, starts_[role_].phase);
      if (role.parent) {
        role.ticket = splitter_.new_variable("Spawn", type::text);
        path.step.deeds.push_back(
            {.kind = Deed::Kind::start, .statement = role.start, .ticket = role.ticket});
      }
      for (go_on(*role.start, std::move(path), scope); !waiting_.empty(); waiting_.pop_front())
        take_statement(*waiting_.front().tree, std::move(waiting_.front().path), waiting_.front().scope);
    }
    return std::move(roles_);
  }

 private:
  struct Rest {
    const Tree* tree = nullptr;
    Path path;
    Scope scope;
  };

  // How a role is started.
  struct Start {
    struct Way {
      TermId ticket = no_term;
      std::vector<std::pair<VariableId, TermId>> values;  // of the scope, the innermost first
    };

    unsigned phase = 0;
    bool runs_once = false;
    bool is_named = false;  // for a macro
    std::vector<Way> ways;  // one for each path of the parent that comes to the fork
  };

  // A value that all ways agree on stays as it is. For any other, the role has a variable that each way
  // fills.
  Scope common_scope() {
    const std::vector<Start::Way>& ways = starts_[role_].ways;
    std::map<TermId, std::vector<Comparison>> fillings;  // by ticket
    Scope scope;
    for (std::size_t position = ways.empty() ? 0 : ways.front().values.size(); position-- > 0;) {
      auto [variable, value] = ways.front().values[position];
      const auto differs = [&, first = value](const Start::Way& way) {
        return way.values[position].second != first;
      };
      if (std::ranges::any_of(ways, differs)) {
        value = splitter_.new_variable(program_.variables[variable].name);
        for (const Start::Way& way : ways) {
          if (way.values[position].second == theory_.failure)
            throw Obstacle{"a variable that may fail is passed to a parallel process",
                           roles_[role_].start->place};
          fillings[way.ticket].push_back({value, way.values[position].second});
        }
      }
      scope = with_binding(scope, variable, value);
    }
    if (const std::optional<std::size_t> parent = roles_[role_].parent)
      for (StepDraft& step : roles_[*parent].steps)
        for (StepDraft::Spawn& spawn : step.spawns)
          if (spawn.role == role_) spawn.values = fillings[spawn.ticket];
    return scope;
  }

  // A process may be far longer than the stack is deep, so its rest waits in a queue.
  void go_on(const Tree& tree, Path path, const Scope& scope) {
    waiting_.push_back({&tree, std::move(path), scope});
  }

  void take_statement(const Tree& tree, Path path, const Scope& scope) {
    using enum Tree::Kind;
    splitter_.budget.poll();
    if (tree.kind < nil) return evaluator_.execute(tree, std::move(path), scope);
    if (tree.kind == call && !std::exchange(starts_[role_].is_named, true))
      roles_[role_].name = program_.macros[tree.id];
    if (tree.kind == phase) path.enter_phase(tree.id);
    if (tree.kind == call || tree.kind == phase) return go_on(tree.children[0], std::move(path), scope);
    if (tree.kind == input || tree.kind == output) return communicate(tree, std::move(path), scope);
    fork(tree, Multiplicity::once, std::nullopt, path, scope);
    std::move(path).finish();
  }

  void fork(const Tree& tree, Multiplicity multiplicity, std::optional<std::uint32_t> macro, Path& path,
            const Scope& scope) {
    using enum Tree::Kind;
    if (tree.kind == nil || tree.kind == parallel || tree.kind == replication || tree.kind == call) {
      for (const Tree& child : tree.children)
        fork(child, tree.kind == replication ? Multiplicity::many : multiplicity,
             tree.kind == call ? tree.id : macro, path, scope);
      return;
    }
    const auto [entry, is_new] = role_at_.try_emplace(&tree, roles_.size());
    if (is_new) {
      roles_.push_back({macro ? program_.macros[*macro] : roles_[role_].name, &tree, role_, multiplicity});
      starts_.push_back({path.step.transition.phase,
                         starts_[role_].runs_once && multiplicity == Multiplicity::once, macro.has_value()});
    }
    Start::Way& way =
        starts_[entry->second].ways.emplace_back(Start::Way{splitter_.new_variable("Spawn", type::text)});
    for (const Binding* binding = scope.get(); binding != nullptr; binding = binding->outer.get())
      if (!program_.variables[binding->variable].is_temporary)
        way.values.emplace_back(binding->variable, path.resolved(binding->value));
    path.step.spawns.push_back({entry->second, way.ticket});
    path.step.deeds.push_back({.kind = Deed::Kind::spawn, .statement = &tree, .ticket = way.ticket});
    path.step.has_effect = true;
  }

  void communicate(const Tree& tree, Path path, const Scope& scope) {
    for (auto& [next, written] : evaluator_.evaluate(tree.children[0], std::move(path), scope)) {
      const TermId channel = next.resolved(written);
      if (channel == theory_.failure) {
        std::move(next).finish();
      } else if (tree.kind == Tree::Kind::input) {
        receive(tree, channel, std::move(next), scope);
      } else {
        for (auto& [sending, message] : evaluator_.evaluate(tree.children[1], std::move(next), scope))
          message == theory_.failure ? std::move(sending).finish()
                                     : send(tree, channel, message, std::move(sending), scope);
      }
    }
  }

  // An offer is good only in its own phase. Where processes run in every phase, the model lets it last.
  unsigned phase_of_offer(const Path& path) const {
    return program_.key_compromise == KeyCompromise::none ? path.step.transition.phase : 0;
  }
  TermId offer_of(TermId channel, TermId message, TermId ticket, const Path& path) {
    return terms_.make(terms_.symbol(formatted("offer#{}", phase_of_offer(path))),
                       {channel, message, ticket});
  }
  TermId taken(TermId ticket) { return terms_.make(terms_.symbol("taken#0"), {ticket}); }

  // An active intruder who knows a channel can pass any message on, so a rendezvous on it adds no run.
  bool needs_rendezvous(TermId channel) const {
    return program_.has_passive_attacker || !theory_.is_public(channel);
  }

  void receive(const Tree& tree, TermId channel, Path path, const Scope& scope) {
    const Tree& pattern = tree.children[1];
    const TermId message = splitter_.new_variable(
        pattern.kind == Tree::Kind::bind ? program_.variables[pattern.id].name : "Message");
    const auto accept = [&](Path received) {
      const auto matched = [&](Path next, const Scope& inner) {
        go_on(tree.children[2], std::move(next), inner);
      };
      for (Path& other : evaluator_.match(pattern, message, std::move(received), scope, matched))
        std::move(other).finish();
    };
    path.prepare_to_wait();
    if (needs_rendezvous(channel)) {
      Path taking = path;
      const TermId ticket = splitter_.new_variable("Offer");
      taking.guard().present.push_back(offer_of(channel, message, ticket, path));
      taking.guard().absent.push_back(taken(ticket));
      taking.step.transition.adds.push_back(taken(ticket));
      taking.step.deeds.push_back({Deed::Kind::take, &tree, message, channel, ticket});
      Path stopping = taking;
      stopping.step.only_releases = true;
      std::move(stopping).finish();
      accept(std::move(taking));
    }
    if (program_.has_passive_attacker || evaluator_.is_confined(channel)) return;
    if (!theory_.is_public(channel)) path.guard().known.push_back(channel);
    path.guard().known.push_back(message);
    path.step.deeds.push_back({Deed::Kind::input, &tree, message, channel});
    accept(std::move(path));
  }

  void send(const Tree& tree, TermId channel, TermId message, Path path, const Scope& scope) {
    const auto overheard = [&](Path sending) {
      if (!theory_.is_public(channel)) sending.guard().known.push_back(channel);
      sending.step.transition.sends.push_back(message);
      sending.step.has_effect = true;
      return sending;
    };
    const auto hand_over = [&](Path sending) {
      const TermId ticket =
          sending.step.transition.fresh.emplace_back(splitter_.new_variable("Offer", type::text));
      sending.step.transition.adds.push_back(offer_of(channel, message, ticket, sending));
      if (const auto watched = watch_.offers.find(phase_of_offer(sending)); watched != watch_.offers.end())
        sending.step.transition.adds.push_back(terms_.make(watched->second, {channel, message}));
      sending.step.deeds.push_back({Deed::Kind::offer, &tree, message, channel, ticket});
      sending.step.has_effect = true;
      sending.guard().present.push_back(taken(ticket));
      sending.step.deeds.push_back({Deed::Kind::release, &tree, message, channel, ticket});
      go_on(tree.children[2], std::move(sending), scope);
    };
    const bool may_be_overheard = !evaluator_.is_confined(channel);
    if ((may_be_overheard && !theory_.is_public(channel)) || watch_.takes_single_effects) path.pause();
    if (!theory_.is_public(channel)) hand_over(path);
    if (!may_be_overheard) return;
    Path sending = overheard(std::move(path));
    // A passive intruder hears what two processes say to each other.
    if (program_.has_passive_attacker) hand_over(sending);
    sending.step.deeds.push_back({Deed::Kind::output, &tree, message, channel});
    go_on(tree.children[2], std::move(sending), scope);
  }

  const Program& program_;
  Theory& theory_;
  Splitter& splitter_;
  const Watch& watch_;
  Terms& terms_ = splitter_.terms;
  Evaluator evaluator_;
  std::deque<RoleTree> roles_;
  std::deque<Rest> waiting_;
  std::deque<Start> starts_;  // by role
  std::map<const Tree*, std::size_t> role_at_;
  std::size_t role_ = 0;  // that is being executed
};

}  // namespace

std::deque<RoleTree> execute(const Program& program, Theory& theory, Splitter& splitter, const Watch& watch) {
  return Executor(program, theory, splitter, watch).run();
}

}  // namespace sate::proverif
