#include "frontend/proverif/syntax/warnings.hpp"

#include <map>

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {
namespace {

class QueryAudit {
 public:
  QueryAudit(const Program& program, DiagnosticLog& log)
      : program_(program), log_(log), is_used_(program.symbols.size()) {
    const auto note = [&](const Tree& tree) {
      if (tree.kind == Tree::Kind::apply) is_used_[tree.id] = true;
      if (tree.kind == Tree::Kind::fresh) restrictions_.emplace(program.variables[tree.id].name, tree.place);
    };
    // A private constant may also come out of a rule.
    const auto note_rules = [&](const std::vector<Rule>& rules) {
      for (const Rule& rule : rules) {
        for (const Tree& argument : rule.arguments) for_each_tree(argument, note);
        for_each_tree(rule.result, note);
      }
    };
    for_each_tree(program.process, note);
    note_rules(program.equations);
    for (const Declaration& symbol : program.symbols) note_rules(symbol.rules);
  }

  void audit(const Assertion& assertion) {
    if (assertion.kind == Assertion::Kind::weak_secret) audit_secret(assertion.weak_name, assertion.place);
    if (assertion.kind != Assertion::Kind::query && assertion.kind != Assertion::Kind::lemma) return;
    const Formula& premise = assertion.formula.parts[0];
    audit_premise(premise);
    audit_events(assertion.formula);
    if (const Declaration* const secret = constant_in(premise);
        secret != nullptr && !secret->is_private && assertion.is_lone_fact)
      log_.warn(premise.place, "public-secret",
                about("'{}' is public, so the intruder knows it from the start", secret->name),
                "write [private] after its type");
  }

 private:
  // The name or the constant, if the formula is attacker(M) for one.
  const Declaration* constant_in(const Formula& formula) const {
    if (formula.kind != Formula::Kind::attacker) return nullptr;
    const Tree& term = formula.terms[0];
    const bool is_declared = term.kind == Tree::Kind::apply && term.children.empty() &&
                             term.id > successor_symbol &&
                             program_.symbols[term.id].kind != Declaration::Kind::tuple;
    return is_declared ? &program_.symbols[term.id] : nullptr;
  }

  void audit_premise(const Formula& formula) {
    if (constant_in(formula) != nullptr) audit_secret(formula.terms[0].id, formula.place);
    for (const Formula& part : formula.parts) audit_premise(part);
  }

  void audit_secret(SymbolId symbol, const Place& place) {
    const Declaration& secret = program_.symbols[symbol];
    if (!secret.is_private) return;
    if (const auto restriction = restrictions_.find(secret.name); restriction != restrictions_.end())
      log_.warn(place, "hidden-secret",
                about("this asks about the global '{}'{}", secret.name,
                      is_used_[symbol] ? "" : ", which no process uses")
                    .citing(", and not about the other name that 'new' makes on", restriction->second),
                formatted("remove that 'new', or ask 'query secret {}'", secret.name));
    else if (!is_used_[symbol])
      log_.warn(place, "unused-secret",
                about("no process uses '{}', so nothing can give it away", secret.name),
                "to test a key, let a process send this secret encrypted with it");
  }

  void audit_events(const Formula& formula) {
    if (formula.kind == Formula::Kind::event && !is_used_[formula.terms[0].id])
      log_.warn(formula.place, "unused-event",
                about("no process executes the event '{}'", program_.symbols[formula.terms[0].id].name),
                "is it missing, or in a macro that the main process does not call?");
    for (const Formula& part : formula.parts) audit_events(part);
  }

  const Program& program_;
  DiagnosticLog& log_;
  std::vector<bool> is_used_;                       // for each symbol
  std::map<std::string_view, Place> restrictions_;  // the first `new` of each name
};

}  // namespace

void warn_about_queries(const Program& program, DiagnosticLog& log) {
  QueryAudit audit(program, log);
  for (const Assertion& assertion : program.assertions) audit.audit(assertion);
}

}  // namespace sate::proverif::reading
