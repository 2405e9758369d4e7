// Expressions to terms, with name checking. The old value of X becomes the variable X and its new value the
// variable X'. Set literals, cons and delete become the model's temporary operators.
#pragma once

#include <string_view>
#include <vector>

#include "frontend/hlpsl/specification.hpp"

namespace sate::hlpsl {

// Where a variable occurs: `value` is its old or its new value.
struct Use {
  TermId value = no_term;
  std::string_view where;
};

// What an expression stands for, which decides how a set literal in it is read.
enum class Position : std::uint8_t { message, set };

inline constexpr std::string_view set_hint =
    "the element comes first and the set second; declare a set as in 'Seen: text set'";

inline constexpr std::string_view braced_key_message = "braces round a key make a set, which is no key";
inline constexpr std::string_view braced_key_hint = "drop the braces round the key: {Message}_Key";

inline std::vector<std::string_view> predicate_names() {
  return {"secret", "witness", "request", "wrequest", "in", "not", "iknows"};
}

class ExpressionReader {
 public:
  // Only a transition has new values.
  ExpressionReader(Specification& spec, const Definition& role, bool in_transition)
      : spec_(spec), terms_(spec.terms), log_(spec.log), role_(role), in_transition_(in_transition) {}

  // After an error the result is a variable of type message, which fits everywhere.
  TermId read(const Node& node, Position position = Position::message);
  // The arguments of a call.
  std::vector<TermId> read_arguments(const Node& call);
  bool can_be_set(TermId term) const;
  // The label of an event or a goal.
  TermId read_label(const Node& node);
  // The declared variable that a name or a primed name stands for; otherwise reports it.
  const Variable* read_variable(const Node& node);
  // Reports a call that has not `count` arguments; `form` shows the right use.
  bool has_arguments(const Node& call, std::size_t count, std::string_view form);
  // The variables and constants that a misspelt name may stand for.
  std::vector<std::string_view> visible_names() const;

  const std::vector<Use>& uses() const { return uses_; }
  TermId unknown() { return terms_.variable("?", type::message); }

  // While a bare name is read as the value of a variable: that variable's type.
  TermId assigned_type = no_term;

 private:
  TermId read_node(const Node& node, Position position);
  TermId read_name(const Node& node);
  TermId read_constant(std::string_view name, TermId type_if_undeclared);
  TermId read_call(const Node& call);
  TermId read_algebraic(const Node& call);
  TermId read_set_operation(const Node& call);
  TermId read_braces(const Node& node, Position position);
  TermId read_encryption(const Node& node);
  TermId reject(const Node& node, const Complaint& complaint, Hint hint = {});

  Specification& spec_;
  Terms& terms_;
  DiagnosticLog& log_;
  const Definition& role_;
  bool in_transition_;
  std::vector<Use> uses_;
};

inline constexpr std::string_view finished_predicate = "instance_finished";  // Protocol::finished

// A fact of the user's own predicate, renamed if IF gives that name a meaning.
TermId user_fact(Specification& spec, std::string_view predicate, std::vector<TermId> arguments);

}  // namespace sate::hlpsl
