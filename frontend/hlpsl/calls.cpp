#include "frontend/hlpsl/calls.hpp"

#include <algorithm>

#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {
namespace {

class BodyReader {
 public:
  BodyReader(Specification& spec, const Definition& role)
      : spec_(spec), role_(role), is_set_(role.variables.size()) {
    std::fill_n(is_set_.begin(), role.parameter_count, true);
  }

  Body read() {
    for (const Node* item : role_.init) read_init(without_groups(*item));
    for (const Node* item : role_.knowledge) read_knowledge(*item);
    if (role_.composition != nullptr && role_.composition->size() != 0)
      body_.composition = read_composition((*role_.composition)[0]);
    return std::move(body_);
  }

  Composition read_call(const Node& call) {
    const std::string_view name = call[0].text;
    const Definition* callee = spec_.find_definition(name);
    const bool matches =
        callee != nullptr && !callee->parameters_damaged && callee->parameter_count == call.size() - 1;
    if (callee == nullptr)
      report_unknown_role(name);
    else if (!matches && !callee->parameters_damaged)
      report_argument_count(call, *callee);
    Composition made{.form = Composition::Form::call, .where = call.text};
    for (std::size_t position = 1; position < call.size(); ++position) {
      const Variable* parameter = matches ? &callee->variables[position - 1] : nullptr;
      made.terms.push_back(read_value(call[position], parameter));
      if (matches) check_argument(call[position], made.terms.back(), *parameter, *callee);
    }
    if (matches) made.callee = spec_.definition_by_name.at(name);
    return made;
  }

 private:
  bool holds_sets(TermId type) const {
    return has_subterm(terms_, type, [&](TermId part) { return part == spec_.set_type; });
  }

  TermId read_value(const Node& node, const Variable* target) {
    const bool is_set = target == nullptr || target->is_function || holds_sets(target->type);
    const std::size_t first = reader_.uses().size();
    const TermId value = reader_.read(node, is_set ? Position::set : Position::message);
    for (const Use& use : std::span(reader_.uses()).subspan(first)) warn_if_unset(use);
    return value;
  }

  void warn_if_unset(const Use& use) {
    const std::size_t position = role_.by_value.at(use.value);
    const Variable& variable = role_.variables[position];
    if (is_set_[position] || variable.type == type::channel) return;
    is_set_[position] = true;
    if (variable.type == spec_.set_type)
      log_.warn(
          use.where, "read-before-set",
          about("the set '{}' has no initial value, so it is one with every other unset set", variable.name),
          formatted("add 'init {} := {{}}'", variable.name));
    else
      log_.warn(use.where, "read-before-set",
                about("'{}' has no value here, so it is the dummy that every unset {} holds", variable.name,
                      in_hlpsl(terms_, variable.type)),
                "use a constant, or give it a value in 'init'");
  }

  void read_init(const Node& node) {
    if (node.kind == Kind::error) return;
    if (node.calls("iknows")) {
      if (reader_.has_arguments(node, 1, "iknows(Message)")) read_knowledge(node[1]);
    } else if (node.kind == Kind::call && !is_capital(node.text[0])) {
      body_.facts.push_back(user_fact(spec_, node[0].text, reader_.read_arguments(node)));
    } else if (node.kind == Kind::equal) {
      log_.error(node.text, "an initial value is given with :=",
                 formatted("write {} := {}", excerpt(node[0].text), excerpt(node[1].text)));
    } else if (node.kind != Kind::assignment ||
               (node[0].kind != Kind::name && node[0].kind != Kind::primed)) {
      log_.error(node.text, "this is no initial value", "write it as in 'init State := 0'");
    } else if (const Variable* variable = reader_.read_variable(node[0])) {
      if (node[0].kind == Kind::primed)
        log_.warn(node[0].text, "unassigned-prime", "outside a transition a prime means nothing",
                  formatted("write {} :=", variable->name));
      const std::size_t position = role_.by_name.at(variable->name);
      body_.init.push_back({position, read_value(node[1], variable), node.text});
      is_set_[position] = true;
    }
  }

  void read_knowledge(const Node& node) {
    const Variable any{.type = type::message};
    body_.knowledge.push_back(read_value(node, &any));
  }

  Composition read_composition(const Node& node) {
    spec_.budget.poll();
    if (node.kind == Kind::call) return read_call(node);
    if (node.kind == Kind::iteration) return read_iteration(node);
    if (node.size() == 1) return read_composition(node[0]);
    Composition made{
        .form = node.kind == Kind::sequence ? Composition::Form::sequence : Composition::Form::parallel,
        .where = node.text};
    for (const Node& part : node.children) {
      Composition inner = read_composition(part);
      if (inner.form == made.form)
        std::ranges::move(inner.parts, std::back_inserter(made.parts));
      else
        made.parts.push_back(std::move(inner));
    }
    return made;
  }

  Composition read_iteration(const Node& node) {
    Composition made{.form = Composition::Form::iteration, .where = node[0].text};
    const Node& range = node[0];
    if (!range.calls("in")) {
      log_.error(range.text, "an iteration runs over a set", "write /\\_{in(A.B, Pairs)} role(A, B)");
    } else if (reader_.has_arguments(range, 2, "in(A.B, Pairs)")) {
      const std::size_t first = reader_.uses().size();
      const TermId pattern = reader_.read(range[1]);
      for (const Use& use : std::span(reader_.uses()).subspan(first))
        is_set_[role_.by_value.at(use.value)] = true;
      made.terms = {pattern, read_value(range[2], nullptr)};
    }
    made.parts.push_back(read_composition(node[1]));
    return made;
  }

  void report_unknown_role(std::string_view name) {
    const std::vector<std::string_view> names = mapped(spec_.definitions, &Definition::name);
    const Hint hint = did_you_mean(name, names);
    if (spec_.damaged && hint.empty()) return;
    log_.error(name, about("there is no role '{}'", name),
               hint.empty() && !names.empty()
                   ? Hint(formatted("the roles are {}", excerpt(joined(names, ", "))))
                   : hint);
  }

  void report_argument_count(const Node& call, const Definition& callee) {
    const auto parameters = std::span(callee.variables).first(callee.parameter_count);
    log_.error(call[0].text,
               about("the role '{}' takes {}, not {}", callee.name,
                     Detail{counted(parameters.size(), "argument")}, Detail{std::to_string(call.size() - 1)})
                   .related_to(log_.place(callee.name)),
               formatted("it is defined at line {} as {}({})", log_.place(callee.name).line, callee.name,
                         joined(parameters, ", ", [](const Variable& parameter) { return parameter.name; })));
  }

  // hlpsl2if lets a hash function, or any function's result, stand for every type. The instance is then
  // stuck.
  void check_argument(const Node& node, TermId value, const Variable& parameter, const Definition& callee) {
    const bool is_set = spec_.makes_set(value);
    if (holds_sets(parameter.type) &&
        (is_set || terms_.is(value, sym::apply) || terms_.op(value) == Op::pair))
      return;
    const Variable* function = node.kind == Kind::call ? role_.find(node[0].text) : nullptr;
    const bool is_table_lookup = function != nullptr && function->is_function;
    if (protocol::can_have_type(terms_, value, parameter.type) || is_table_lookup) return;
    const bool is_atom = terms_.args(value).empty();
    if (is_atom && terms_.type(value) == type::message && spec_.damaged) return;
    const std::string message = formatted(
        "'{}' {}, but the parameter {} of {} has type {}", excerpt(node.text),
        is_atom ? formatted("has type {}", in_hlpsl(terms_, terms_.type(value))) : "is a compound message",
        parameter.name, callee.name, in_hlpsl(terms_, parameter.type));
    if (is_atom ? terms_.type(value) != type::hash_func : parameter.type == type::channel)
      log_.error(
          node.text, Complaint(message).related_to(log_.place(parameter.name)),
          formatted("check the order of the arguments against line {}", log_.place(parameter.name).line));
    else if (parameter.type != type::channel) {
      log_.warn(node.text, "type-mismatch",
                message + "; in a typed check a role with such a value cannot run",
                formatted("check the order of the arguments, or declare {} as message", parameter.name));
      log_.may_block(node.text, {}, parameter.name);
    }
  }

  Specification& spec_;
  Terms& terms_ = spec_.terms;
  DiagnosticLog& log_ = spec_.log;
  const Definition& role_;
  ExpressionReader reader_{spec_, role_, false};
  std::vector<bool> is_set_;  // by variable: it has a value, or its lack has been reported
  Body body_;
};

}  // namespace

Body read_body(Specification& spec, const Definition& role) { return BodyReader(spec, role).read(); }

Composition read_main_call(Specification& spec) {
  const Definition outside;
  return BodyReader(spec, outside).read_call(*spec.main_call);
}

}  // namespace sate::hlpsl
