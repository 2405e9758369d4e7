#include "engine/solver/model.hpp"

#include <algorithm>
#include <charconv>
#include <climits>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// Removes the first word from `text`. Empty at the end.
std::string_view take_word(std::string_view& text) {
  constexpr std::string_view blanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(blanks));
  text.remove_prefix(word.size());
  return word;
}

std::optional<Answer> answer_named(std::string_view word) {
  if (word == "SATISFIABLE" || word == "SAT") return Answer::satisfiable;
  if (word == "UNSATISFIABLE" || word == "UNSAT") return Answer::unsatisfiable;
  if (word == "UNKNOWN" || word == "INDETERMINATE" || word == "INDET") return Answer::unknown;
  return std::nullopt;
}

// Solvers print all sorts of things, so a line that is neither an answer nor values is a comment.
class OutputReader {
 public:
  void read_line(std::string_view line) {
    ++line_number_;
    std::string_view rest = line;
    const std::string_view first = take_word(rest);
    if (first == "s") {
      const std::optional<Answer> answer = answer_named(take_word(rest));
      if (!answer) refuse("expected SATISFIABLE, UNSATISFIABLE or UNKNOWN after 's'");
      settle(*answer);
    } else if (first == "v") {
      read_values(rest);
    } else if (const auto answer = answer_named(first); answer && take_word(rest).empty()) {
      settle(*answer);
    } else if (answer_ == Answer::satisfiable && line.find_first_not_of("-0123456789 \t\r") == line.npos) {
      read_values(line);
    }
  }

  SolverOutput finish() && {
    std::sort(values_.begin(), values_.end());
    const auto positive = std::lower_bound(values_.begin(), values_.end(), Lit{0});
    for (auto lit = values_.begin(); lit != positive; ++lit)
      if (std::binary_search(positive, values_.end(), ~*lit))
        throw InputError({},
                         formatted("the solver's output gives variable {} both values", variable_of(*lit)));
    if (!values_.empty() && answer_ == Answer::unsatisfiable)
      throw InputError({}, "the solver's output says that the formula is unsatisfiable, but gives a model");
    if (!values_.empty() && !answer_) answer_ = Answer::satisfiable;
    return {answer_, !values_.empty(), SatModel({positive, values_.end()})};
  }

 private:
  [[noreturn]] void refuse(std::string_view what) const {
    throw InputError({}, formatted("line {} of the solver's output: {}", line_number_, what));
  }

  void settle(Answer answer) {
    if (answer_ && answer_ != answer) refuse("this contradicts an earlier answer");
    answer_ = answer;
  }

  void read_values(std::string_view rest) {
    for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
      int code = 0;
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), code);
      if (error != std::errc{} || end != word.data() + word.size() || code == INT_MIN)
        refuse("expected a literal");
      if (code != 0) values_.push_back({code});
    }
  }

  std::size_t line_number_ = 0;
  std::optional<Answer> answer_;
  std::vector<Lit> values_;
};

}  // namespace

SatModel::SatModel(std::vector<Lit> true_variables) : true_variables_(std::move(true_variables)) {
  std::sort(true_variables_.begin(), true_variables_.end());
}

bool SatModel::value(Lit lit) const {
  return std::binary_search(true_variables_.begin(), true_variables_.end(), Lit{variable_of(lit)}) ==
         (lit.code > 0);
}

bool SatModel::satisfies(const Cnf& cnf) const {
  for (std::size_t clause = 0; clause < cnf.size(); ++clause)
    if (std::ranges::none_of(cnf[clause], [&](Lit lit) { return value(lit); })) return false;
  return true;
}

SolverOutput read_solver_output(std::string_view text) {
  OutputReader reader;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    reader.read_line(line);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return std::move(reader).finish();
}

SatModel read_model(std::string_view text) {
  SolverOutput output = read_solver_output(text);
  if (output.answer == Answer::unsatisfiable)
    throw InputError({}, "the solver's output says that the formula is unsatisfiable, so it has no model");
  if (output.answer != Answer::satisfiable)
    throw InputError({}, "the solver's output holds no model",
                     "expected 's SATISFIABLE' and lines of literals that start with 'v'");
  return std::move(output.model);
}

}  // namespace sate
