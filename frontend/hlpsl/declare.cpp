// Collects the roles with their variables, and the constants, which are global wherever they are declared.
// An undeclared constant takes the type of the first parameter that it is passed for.
#include <algorithm>

#include "frontend/hlpsl/specification.hpp"
#include "frontend/hlpsl/types.hpp"
#include "frontend/limits.hpp"
#include "frontend/protocol/unset.hpp"
#include "sate/format.hpp"

namespace sate::hlpsl {
namespace {

bool has_error(const Node& list) { return std::ranges::count(list.children, Kind::error, &Node::kind) != 0; }

std::string with_first_letter_flipped(std::string_view name) {
  std::string flipped(name);
  flipped[0] = static_cast<char>(flipped[0] ^ ('a' ^ 'A'));
  return flipped;
}

class Declarer {
 public:
  explicit Declarer(Specification& spec) : spec_(spec), log_(spec.log), terms_(spec.terms) {}

  void run(const Node& specification) {
    spec_.constants["i"] = {intruder_name, {}};
    spec_.constants["start"] = {start_signal, {}};
    // Constants come first: an enumeration type names them.
    for (const Node& part : specification.children)
      for (const Node& section : part.children)
        if (part.kind == Kind::role && section.kind == Kind::constants) declare_constants(section);
    for (const Node& part : specification.children) declare_part(part);
    for (const Definition& role : spec_.definitions)
      if (role.composition != nullptr) infer_constants(*role.composition);
    if (spec_.main_call != nullptr) infer_constants(*spec_.main_call);
  }

 private:
  void declare_part(const Node& part) {
    switch (part.kind) {
      case Kind::role: return declare_role(part);
      case Kind::goals: return spec_.goals.push_back(&part);
      case Kind::call: spec_.main_call = &part; return;
      case Kind::ignored:
        return log_.warn(part.text, "ignored-text", "the text after the call of the main role is not read",
                         "the call, usually environment(), comes last");
      default: spec_.damaged = true;
    }
  }

  void declare_constants(const Node& section) {
    spec_.damaged = spec_.damaged || has_error(section);
    for (const Node& declaration : section.children) {
      if (declaration.kind == Kind::error) continue;
      const TermId type = read_constant_type(spec_, declaration[1]);
      for (const Node& name : declaration[0].children) declare_constant(name.text, type);
    }
  }

  void declare_constant(std::string_view name, TermId type) {
    if (is_capital(name[0])) {
      log_.error(name, about("the constant '{}' starts with a capital, which marks a variable", name),
                 formatted("write '{}', here and wherever it is used", with_first_letter_flipped(name)));
      spec_.damaged = true;
    }
    if (is_digit(name[0]) && type != type::nat)
      return log_.error(name, about("'{}' cannot be declared: a name starts with a letter", name));
    if (name == "start") return;
    const auto [entry, is_new] =
        spec_.constants.try_emplace(name, Constant{terms_.constant(name, type), name});
    if (is_new) spec_.constant_names.push_back(name);
    log_.require(spec_.constants.size(), limits::items, "constants", name);
    const Constant& first = entry->second;
    if (terms_.type(first.term) == type) return;
    if (name == "i") return log_.error(name, "'i' is the intruder, an agent", "choose another name");
    log_.error(
        name,
        about("the constant '{}' is already declared as {}", name, in_hlpsl(terms_, terms_.type(first.term)))
            .citing(", at", log_.place(first.declaration)),
        "constants are global: give each its own name");
  }

  void declare_role(const Node& node) {
    Definition role{.name = node[0].text};
    role.parameters_damaged = node[1].kind == Kind::error || has_error(node[1]);
    role.variables_damaged = role.parameters_damaged || has_error(node);
    spec_.damaged = spec_.damaged || has_error(node);
    const Node* player = nullptr;
    for (const Node& section : node.children) {
      if (section.kind == Kind::player) player = &section[0];
      add_section(role, section);
    }
    if (!role.variables_damaged) check_shape(role, player);
    const auto [entry, is_new] = spec_.definition_by_name.try_emplace(role.name, spec_.definitions.size());
    if (!is_new)
      log_.error(
          role.name,
          about("the role '{}' is already defined", role.name).citing(", at", log_.place(entry->first)),
          "give each role its own name");
    spec_.definitions.push_back(std::move(role));
  }

  void add_section(Definition& role, const Node& section) {
    switch (section.kind) {
      case Kind::parameters:
        declare_variables(role, section);
        role.parameter_count = role.variables.size();
        return;
      case Kind::locals: return declare_variables(role, section);
      case Kind::init:
        role.variables_damaged = role.variables_damaged || has_error(section);
        for (const Node& item : section.children) role.init.push_back(&item);
        return;
      case Kind::knowledge:
        for (const Node& item : section.children) role.knowledge.push_back(&item);
        return;
      case Kind::accept:
        role.variables_damaged = role.variables_damaged || has_error(section);
        return set_once(role.accept, section);
      case Kind::transitions: return set_once(role.transitions, section);
      case Kind::composition: return set_once(role.composition, section);
      default: return;
    }
  }

  void set_once(const Node*& place, const Node& section) {
    if (place == nullptr)
      place = &section;
    else
      log_.error(section.text, "the role has this section already", "merge the two");
  }

  void declare_variables(Definition& role, const Node& section) {
    role.variables_damaged = role.variables_damaged || has_error(section);
    for (const Node& declaration : section.children) {
      if (declaration.kind == Kind::error) continue;
      Variable variable = read_variable_type(spec_, declaration[1]);
      for (const Node& name : declaration[0].children) {
        variable.name = name.text;
        declare_variable(role, variable);
      }
    }
  }

  void declare_variable(Definition& role, Variable variable) {
    const std::string_view name = variable.name;
    log_.require(role.variables.size() + 1, role_size_limit, "variables in one role", name);
    if (is_digit(name[0]))
      log_.error(name, about("'{}' cannot be declared: a name starts with a letter", name));
    else if (!is_capital(name[0]))
      log_.error(name, about("the variable '{}' starts with a small letter, which marks a constant", name),
                 formatted("write '{}' throughout the role", with_first_letter_flipped(name)));
    const auto [entry, is_new] = role.by_name.try_emplace(name, role.variables.size());
    if (!is_new)
      log_.error(
          name, about("'{}' is already declared in this role", name).citing(", at", log_.place(entry->first)),
          entry->second < role.parameter_count ? "a parameter needs no local declaration"
                                               : "remove one declaration, or rename one variable");
    variable.old_value =
        terms_.variable(name, protocol::type_of_old_value(terms_, variable.type, spec_.dummy_namer));
    // A channel has a value only where it is wrongly used as a message.
    variable.new_value = terms_.variable(std::string(name) + "'",
                                         variable.type == type::channel ? type::message : variable.type);
    role.by_value[variable.old_value] = role.by_value[variable.new_value] = role.variables.size();
    role.variables.push_back(variable);
  }

  void check_shape(Definition& role, const Node* player) {
    if (role.is_basic() && role.composition != nullptr)
      log_.error(role.composition->text, "a role has transitions or a composition, not both",
                 "compose the roles in a role of their own, such as 'session'");
    if (!role.is_basic() && role.composition == nullptr)
      log_.error(role.name, about("the role '{}' has neither transitions nor a composition", role.name),
                 player != nullptr ? "add a 'transition' section" : "add a 'composition' section");
    if (!role.is_basic()) return;
    std::vector<std::string_view> agents;
    for (std::size_t position = 0; position < role.parameter_count; ++position) {
      const Variable& parameter = role.variables[position];
      if (parameter.type != type::agent && !parameter.is_broken) continue;
      agents.push_back(parameter.name);
      if (player != nullptr && parameter.name == player->text) role.player = position;
    }
    const std::string_view example = agents.empty() ? "A" : agents[0];
    if (player == nullptr)
      log_.error(role.name, about("the role '{}' has transitions but no player", role.name),
                 formatted("write 'played_by {}' before def=", example));
    else if (!role.player)
      log_.error(
          player->text, about("the player '{}' is not a parameter of type agent", player->text),
          did_you_mean(player->text, agents, formatted("add '{}: agent' to the parameters", player->text)));
  }

  void infer_constants(const Node& composition) {
    if (composition.kind != Kind::call) {
      for (const Node& part : composition.children) infer_constants(part);
      return;
    }
    const Definition* callee = spec_.find_definition(composition[0].text);
    if (callee == nullptr || callee->parameter_count != composition.size() - 1) return;
    for (std::size_t position = 0; position < callee->parameter_count; ++position) {
      const Node& argument = composition[position + 1];
      const TermId type = callee->variables[position].type;
      if (argument.kind == Kind::name && is_letter(argument.text[0]) && !is_capital(argument.text[0]) &&
          terms_.op(type) == Op::constant && type != type::message &&
          !spec_.constants.contains(argument.text))
        spec_.constants[argument.text] = {terms_.constant(argument.text, type), {}};
    }
  }

  Specification& spec_;
  DiagnosticLog& log_;
  Terms& terms_;
};

}  // namespace

std::vector<std::size_t> Definition::slots() const {
  std::vector<std::size_t> held;
  if (player) held.push_back(*player);
  for (std::size_t position = 0; position < variables.size(); ++position)
    if (position != player && variables[position].type != type::channel) held.push_back(position);
  return held;
}

std::string Definition::unused_name(std::string wanted) const {
  while (by_name.contains(wanted)) wanted += '_';
  return wanted;
}

void declare(Specification& spec, const Node& specification) { Declarer(spec).run(specification); }

}  // namespace sate::hlpsl
