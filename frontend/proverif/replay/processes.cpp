// One function executes terms and processes alike. A tree has no loop, so one process comes to a statement at
// most once, and looks its act up by that statement. Where there is none, the process waits for good, which
// may be in the middle of a term.
#include "frontend/proverif/replay/processes.hpp"

#include <algorithm>
#include <exception>

#include "sate/lists.hpp"

namespace sate::proverif::concrete {
namespace {

class Interpreter {
 public:
  Interpreter(const Program& program, Values& values, Importer& importer, std::vector<Act>& acts)
      : program_(program), values_(values), importer_(importer), acts_(acts) {}

  // A parent starts before its children, and so has made their forks by the time that they are looked up.
  BoundValues run_all() {
    run_process({}, program_.process);
    std::vector<Executed::Process> started;
    for (Act& act : acts_)
      if (act.deed.kind == Deed::Kind::start && add_once(started, act.process)) start(act);
    for (const Act& act : acts_)
      if (!act.is_done) reject(act, "is not reached");
    if (!program_.ignores_types) fix_types();
    return std::move(bound_);
  }

 private:
  struct Waits : std::exception {};

  // Where one branch of a process stands.
  struct Path {
    Time clock = 0;  // of its latest act
    unsigned phase = 0;
    bool is_replicated = false;  // it has done nothing since a `!`, so there are any number like it
  };

  struct Fork {
    Path path;
    Bindings scope;
    bool is_used = false;
  };

  void fix_types() {
    for (const auto& [variable, value] : bound_)
      if (Values::Name* const name = values_.name(value))
        add_once(name->types, program_.variables[variable].type);
    for (const Act& act : acts_) {
      Values::Name* const name = act.deed.kind == Deed::Kind::offer ? values_.name(act.value) : nullptr;
      if (name == nullptr) continue;
      if (name->types.size() > 1) reject(act, "sends a name of the intruder's that is used at two types");
      name->has_one_type = true;
    }
  }

  void start(Act& act) {
    const auto found = forks_.find({act.deed.statement, act.deed.ticket});
    if (found == forks_.end()) reject(act, "is not reached");
    Fork& fork = found->second;
    if (std::exchange(fork.is_used, true) && !fork.path.is_replicated)
      reject(act, "runs twice, but is not replicated");
    act.is_done = true;
    path_ = {fork.path.clock, fork.path.phase, false};
    scope_ = fork.scope;
    run_process(act.process, *act.deed.statement);
  }

  void run_process(Executed::Process process, const Tree& root) {
    own_.clear();
    for (Act& act : acts_)
      if (act.process == process) own_.emplace(std::pair(act.deed.statement, act.deed.kind), &act);
    run_branch(root);
  }

  void run_branch(const Tree& branch) {
    const Path before = path_;
    try {
      execute(branch);
    } catch (const Waits&) {
      // The other branches go on.
    }
    path_ = before;
  }

  Act* act_at(const Tree& statement, Deed::Kind kind) {
    const auto found = own_.find({&statement, kind});
    return found == own_.end() || found->second->is_done ? nullptr : found->second;
  }

  // The process's act of one of the two kinds, which it now performs.
  Act& perform(const Tree& statement, Deed::Kind kind, std::optional<Deed::Kind> other = {}) {
    Act* act = act_at(statement, kind);
    if (act == nullptr && other) act = act_at(statement, *other);
    if (act == nullptr) throw Waits();
    if (act->time < path_.clock) reject(*act, "comes before its turn");
    act->is_done = true;
    act->phase = path_.phase;
    path_ = {act->time, path_.phase, false};
    return *act;
  }

  // A statement whose term fails blocks its process.
  Value needed(const Tree& term) {
    const Value value = execute(term);
    if (value == failure) throw Waits();
    return value;
  }

  void compare(const Act& act, TermId claimed, Value computed, const char* what) {
    if (claimed != no_term && importer_.value_of(claimed) != computed)
      reject(act, std::string("has another ") + what + " than in the model");
  }

  Value chosen_by(Act& act) {
    act.value = importer_.value_of(act.deed.value);
    if (act.value == failure) reject(act, "gets something that is no term of the file");
    return act.value;
  }

  // Each =M is evaluated, even if the match fails before it.
  void evaluate_within(const Tree& pattern) {
    if (pattern.kind == Tree::Kind::equal_to) expected_[&pattern] = execute(pattern.children.front());
    if (pattern.kind == Tree::Kind::apply)
      for (const Tree& inner : pattern.children) evaluate_within(inner);
  }

  bool fits(const Tree& pattern, Value value) {
    if (pattern.kind == Tree::Kind::bind) {
      const Variable& variable = program_.variables[pattern.id];
      scope_[pattern.id] = value;
      return value == failure ? variable.may_fail
                              : variable.is_temporary || values_.has_type(value, variable.type);
    }
    if (value == failure) return false;
    if (pattern.kind == Tree::Kind::equal_to) return expected_.at(&pattern) == value;
    const Form* form = values_.form_with(pattern.id, value);
    if (form == nullptr) return false;
    const std::vector<Value> parts = form->arguments;
    return std::ranges::equal(pattern.children, parts,
                              [&](const Tree& inner, Value part) { return fits(inner, part); });
  }

  void note_binders(const Tree& pattern) {
    if (pattern.kind == Tree::Kind::bind && !program_.variables[pattern.id].is_temporary)
      bound_.emplace_back(pattern.id, scope_.at(pattern.id));
    if (pattern.kind == Tree::Kind::apply)
      for (const Tree& inner : pattern.children) note_binders(inner);
  }

  bool binds(const Tree& pattern, Value value) {
    evaluate_within(pattern);
    if (!fits(pattern, value)) return false;
    note_binders(pattern);
    return true;
  }

  // A name that the model has no use for has no act. Nobody else can have it before it is sent, so the time
  // of a `new` does not matter.
  Value make_name(const Tree& statement) {
    Act* const act = act_at(statement, Deed::Kind::fresh);
    const Value name =
        act == nullptr ? values_.new_name({statement.id, {}}) : importer_.value_of(act->deed.value);
    if (act != nullptr) act->is_done = true;
    values_.name(name)->scope = scope_;
    path_.is_replicated = false;
    if (program_.variables[statement.id].is_revealed && act_at(statement, Deed::Kind::reveal) != nullptr) {
      Act& revealing = perform(statement, Deed::Kind::reveal);
      revealing.value = name;
      revealing.phase = 0;
    }
    bound_.emplace_back(statement.id, scope_[statement.id] = name);
    return execute(statement.children.back());
  }

  // The rows are those that the acts claim, each of which its own process confirms.
  Value look_up(const Tree& statement) {
    Act& act = perform(statement, Deed::Kind::get, Deed::Kind::miss);
    std::vector<Value> rows;
    for (const Act& earlier : acts_)
      if (earlier.deed.kind == Deed::Kind::insert && earlier.time < act.time)
        rows.push_back(importer_.value_of(earlier.deed.value));
    evaluate_within(statement.children[0]);
    const auto qualifies = [&](Value row) {
      return fits(statement.children[0], row) && execute(statement.children[1]) == values_.truth(true);
    };
    if (act.deed.kind == Deed::Kind::miss) {
      if (std::ranges::any_of(rows, qualifies)) reject(act, "takes its 'else' although a row fits");
    } else {
      if (!contains(rows, chosen_by(act))) reject(act, "finds a row that is not there");
      if (!qualifies(act.value)) reject(act, "finds a row that does not fit");
      note_binders(statement.children[0]);
    }
    return execute(statement.children[act.deed.kind == Deed::Kind::get ? 2 : 3]);
  }

  Value record(const Tree& statement, Deed::Kind kind) {
    const Value value = execute(statement.children[0]);
    if (value == failure) return failure;
    Act& act = perform(statement, kind);
    compare(act, act.deed.value, act.value = value, "argument");
    return execute(statement.children[1]);
  }

  Value receive(const Tree& statement) {
    const Value channel = needed(statement.children[0]);
    Act& act = perform(statement, Deed::Kind::input, Deed::Kind::take);
    compare(act, act.deed.channel, act.channel = channel, "channel");
    if (binds(statement.children[1], chosen_by(act))) return execute(statement.children[2]);
    const auto is_later = [&](const auto& own) { return own.second->time > act.time; };
    if (act.process && !program_.ignores_types && std::ranges::any_of(own_, is_later))
      reject(act, "gets a message that does not fit its pattern or its types");
    return failure;
  }

  Value send(const Tree& statement) {
    const Value channel = needed(statement.children[0]);
    const Value message = needed(statement.children[1]);
    Act& act = perform(statement, Deed::Kind::output, Deed::Kind::offer);
    compare(act, act.deed.channel, act.channel = channel, "channel");
    compare(act, act.deed.value, act.value = message, "message");
    if (act.deed.kind == Deed::Kind::offer) perform(statement, Deed::Kind::release);
    return execute(statement.children[2]);
  }

  // These take the values of their children.
  Value operation(const Tree& term, const std::vector<Value>& operands) {
    if (term.kind == Tree::Kind::apply) return values_.apply(term.id, operands);
    if (contains(operands, failure)) return failure;
    if (term.kind == Tree::Kind::negation) return values_.truth(operands[0] != values_.truth(true));
    if (term.kind == Tree::Kind::equal) return values_.truth(operands[0] == operands[1]);
    if (term.kind == Tree::Kind::unequal) return values_.truth(operands[0] != operands[1]);
    const std::optional<unsigned> first = values_.number(operands.front());
    const std::optional<unsigned> last = values_.number(operands.back());
    if (term.kind == Tree::Kind::is_nat) return values_.truth(first.has_value());
    if (!first || !last) return failure;
    if (term.kind == Tree::Kind::less) return values_.truth(*first < *last);
    if (term.kind == Tree::Kind::at_most) return values_.truth(*first <= *last);
    if (*first < term.id) return failure;
    Value rest = operands[0];
    for (unsigned taken = 0; taken < term.id; ++taken)
      rest = values_.form_with(successor_symbol, rest)->arguments[0];
    return rest;
  }

  // The value of a process means nothing.
  Value execute(const Tree& tree) {
    if (Act* const spawn = act_at(tree, Deed::Kind::spawn)) {
      spawn->is_done = true;
      forks_[{&tree, spawn->deed.ticket}] = {path_, scope_, false};
      return failure;
    }
    const std::vector<Tree>& children = tree.children;
    switch (tree.kind) {
      case Tree::Kind::variable: return scope_.at(tree.id);
      case Tree::Kind::fail:
      case Tree::Kind::nil:
      case Tree::Kind::bind:
      case Tree::Kind::equal_to: return failure;
      case Tree::Kind::conjunction:
      case Tree::Kind::disjunction: {
        const Value first = execute(children[0]);
        if (first == failure) return failure;
        const bool holds = first == values_.truth(true);
        return holds == (tree.kind == Tree::Kind::conjunction) ? execute(children[1]) : values_.truth(holds);
      }
      case Tree::Kind::fresh: return make_name(tree);
      case Tree::Kind::let: return execute(children[binds(children[0], execute(children[1])) ? 2 : 3]);
      case Tree::Kind::test: {
        const Value condition = execute(children[0]);
        return condition == failure ? failure : execute(children[condition == values_.truth(true) ? 1 : 2]);
      }
      case Tree::Kind::get: return look_up(tree);
      case Tree::Kind::insert: return record(tree, Deed::Kind::insert);
      case Tree::Kind::event: return record(tree, Deed::Kind::event);
      case Tree::Kind::input: return receive(tree);
      case Tree::Kind::output: return send(tree);
      case Tree::Kind::parallel:
        for (const Tree& branch : children) run_branch(branch);
        return failure;
      case Tree::Kind::replication: path_.is_replicated = true; return execute(children[0]);
      case Tree::Kind::phase:
        if (tree.id < path_.phase && path_.phase != every_phase) return failure;
        path_.phase = tree.id;
        return execute(children[0]);
      case Tree::Kind::call: return execute(children[0]);
      default: return operation(tree, mapped(children, [&](const Tree& child) { return execute(child); }));
    }
  }

  const Program& program_;
  Values& values_;
  Importer& importer_;
  std::vector<Act>& acts_;
  std::map<std::pair<const Tree*, TermId>, Fork> forks_;  // by statement and ticket
  BoundValues bound_;
  // Of the process that is running. Each binder has a variable of its own, so its branches can share a scope.
  std::map<std::pair<const Tree*, Deed::Kind>, Act*> own_;
  Bindings scope_;
  std::map<const Tree*, Value> expected_;  // by each =M
  Path path_;
};

}  // namespace

BoundValues run_processes(const Program& program, Values& values, Importer& importer,
                          std::vector<Act>& acts) {
  return Interpreter(program, values, importer, acts).run_all();
}

}  // namespace sate::proverif::concrete
