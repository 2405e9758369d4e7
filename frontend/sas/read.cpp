#include "frontend/sas/read.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <memory>
#include <unordered_map>

#include "frontend/limits.hpp"
#include "frontend/sas/grammar.hpp"
#include "frontend/sas/mutexes.hpp"
#include "frontend/sas/variables.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace sas {
namespace {

using grammar::SectionKind;

// The texts of one section, as views into the source. Its numbers are read in turn.
class Section {
 public:
  Section(const Source& source, const Variables& variables) : source_(source), variables_(variables) {}

  Place last_place() const { return source_.place(numbers[next_ - 1]); }

  std::int64_t between(std::int64_t least, std::int64_t most, std::string_view what) {
    if (next_ == numbers.size()) throw InputError(source_.place(end), formatted("expected {}", what));
    const std::string_view text = numbers[next_++];
    std::int64_t value = 0;
    const bool fits = std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc{};
    if (!fits || value < least || value > most)
      throw InputError(last_place(), formatted("expected {}, from {} to {}", what, least, most));
    return value;
  }

  std::uint32_t up_to(std::int64_t most, std::string_view what) {
    return static_cast<std::uint32_t>(between(0, most, what));
  }
  std::uint32_t count(std::string_view what) { return up_to(limits::count, what); }
  std::uint32_t variable() { return up_to(static_cast<std::int64_t>(variables_.count()) - 1, "a variable"); }
  std::uint32_t value(std::uint32_t of) {
    return up_to(variables_.values(of) - 1, "a value of the variable");
  }

  // A count, and so many pairs of a variable and a value.
  Facts facts(std::string_view what) {
    Facts all;
    for (std::uint32_t left = count(what); left > 0; --left) {
      const std::uint32_t of = variable();
      all.push_back({of, value(of)});
    }
    return all;
  }

  // Makes room for the next section.
  void finish() {
    if (next_ < numbers.size())
      throw InputError(source_.place(numbers[next_]), formatted("expected {}", end),
                       "there are more numbers than the counts before them call for");
    names.clear();
    numbers.clear();
    next_ = 0;
  }

  std::vector<std::string_view> names;  // a variable's name and values, or an operator's name
  std::vector<std::string_view> numbers;
  std::string_view end;  // the closing keyword

 private:
  const Source& source_;
  const Variables& variables_;
  std::size_t next_ = 0;
};

[[noreturn]] void refuse_axioms(Place place) {
  throw InputError(place, "axioms (derived predicates) are not supported",
                   "they also come from quantified or disjunctive goals and conditions in the PDDL");
}

// Takes what the grammar emits.
class Reader {
 public:
  Reader(const Source& source, const Budget& budget) : source_(source), budget_(budget) {}

  void take(grammar::Field field, std::string_view text) {
    switch (field) {
      case grammar::Field::number: return section_.numbers.push_back(text);
      case grammar::Field::name:
        return section_.names.push_back(text.substr(0, text.find_last_not_of(" \t") + 1));
      case grammar::Field::end: section_.end = text;
    }
  }

  void take(SectionKind kind, std::string_view /*text*/) {
    budget_.poll();
    switch (kind) {
      case SectionKind::version: read_version(); break;
      case SectionKind::metric: metric_ = section_.up_to(1, "a metric") == 1; break;
      case SectionKind::count: read_count(); break;
      case SectionKind::variable: read_variable(section_.names); break;
      case SectionKind::mutex_group: read_group(); break;
      case SectionKind::state: read_state(); break;
      case SectionKind::goal: read_goal(); break;
      case SectionKind::op: read_operator(section_.names.front()); break;
      case SectionKind::rule: refuse_axioms(source_.place(section_.end));
    }
    section_.finish();
  }

  [[noreturn]] void fail(const char* at, std::string_view expected) const {
    const std::string_view rest = source_.text().substr(at - source_.text().data());
    throw InputError(source_.place(rest.substr(0, rest.find_first_of(" \t\n"))),
                     formatted("expected {}{}", expected, rest.empty() ? ", but the file ends" : ""));
  }

  Task finish() && {
    check_count();
    task_.fluent_count = variables_.fluent_count();
    task_.mutex_groups = variables_.mutex_groups();
    add_proved_groups(task_, std::move(claimed_groups_), budget_);
    task_.fluent_name = [names = shared(fluent_names_)](Fluent fluent) { return (*names)[index(fluent)]; };
    task_.action_name = [names = shared(action_names_)](ActionId action) { return (*names)[index(action)]; };
    return std::move(task_);
  }

 private:
  using Names = std::vector<std::string>;
  static constexpr std::array<std::string_view, 4> lists{"variables", "mutex groups", "operators", "axioms"};

  static std::shared_ptr<const Names> shared(Names& names) {
    return std::make_shared<Names>(std::move(names));
  }

  void read_version() {
    if (const std::uint32_t version = section_.count("a version"); version != 3)
      throw InputError(section_.last_place(), formatted("this is version {} of the format, not 3", version));
  }

  void read_count() {
    check_count();
    announced_ = section_.count(formatted("the number of {}", lists.at(lists_read_++)));
    announced_at_ = section_.last_place();
    listed_ = 0;
    if (lists_read_ == lists.size() && announced_ > 0) refuse_axioms(announced_at_);
  }

  void check_count() const {
    if (listed_ != announced_)
      throw InputError(announced_at_, formatted("{} {} are announced, but {} follow", announced_,
                                                lists.at(lists_read_ - 1), listed_));
  }

  void read_variable(const std::vector<std::string_view>& names) {
    ++listed_;
    if (section_.between(-1, limits::count, "an axiom layer") != -1) refuse_axioms(section_.last_place());
    const auto values =
        static_cast<std::uint32_t>(section_.between(1, limits::count, "the number of values"));
    if (values != names.size() - 1)
      throw InputError(section_.last_place(),
                       formatted("{} values are announced, but {} follow", values, names.size() - 1));
    variables_.declare(values);
    if (variables_.fluent_count() > limits::count)
      limits::require(variables_.fluent_count(), limits::count, "values", section_.last_place());
    for (std::size_t value = 1; fluent_names_.size() < variables_.fluent_count(); ++value)
      fluent_names_.push_back(formatted("{} = {}", names.front(), names[value]));
  }

  void read_group() {
    ++listed_;
    std::vector<Fluent>& group = claimed_groups_.emplace_back();
    for (const FluentLiteral literal : variables_.literals(section_.facts("the number of facts")))
      if (literal.positive) group.push_back(literal.fluent);
    make_set(group);
  }

  void read_state() {
    for (std::uint32_t variable = 0; variable < variables_.count(); ++variable)
      if (const FluentLiteral literal = variables_.literal({variable, section_.value(variable)});
          literal.positive)
        task_.initial.push_back(literal.fluent);
  }

  void read_goal() {
    task_.goals.push_back(
        {"goal", {.literals = variables_.literals(section_.facts("the number of goal facts"))}});
  }

  void read_operator(std::string_view name) {
    ++listed_;
    Facts pre = section_.facts("the number of prevail conditions");
    std::vector<Assignment> assignments;
    for (std::uint32_t left = section_.count("the number of effects"); left > 0; --left) {
      Facts condition = section_.facts("the number of effect conditions");
      const std::uint32_t variable = section_.variable();
      const std::int64_t old =
          section_.between(-1, variables_.values(variable) - 1, "the variable's old value");
      if (old >= 0) pre.push_back({variable, static_cast<std::uint32_t>(old)});
      assignments.push_back({std::move(condition), {variable, section_.value(variable)}});
    }
    const std::uint32_t cost = section_.up_to(std::numeric_limits<std::int32_t>::max(), "a cost");
    Action action = variables_.action(
        pre, assignments, [&] { return source_.place(name); }, budget_);
    action.cost = metric_ ? cost : 1;
    action.factors = factors_of(name);
    task_.actions.push_back(std::move(action));
    action_names_.emplace_back(name);
  }

  // A number for each word of the name.
  std::vector<std::uint32_t> factors_of(std::string_view name) {
    std::vector<std::uint32_t> factors;
    factors.reserve(static_cast<std::size_t>(std::count(name.begin(), name.end(), ' ')) + 1);
    while (!name.empty()) {
      const std::string_view word = name.substr(0, name.find(' '));
      factors.push_back(words_.try_emplace(word, static_cast<std::uint32_t>(words_.size())).first->second);
      name.remove_prefix(std::min(word.size() + 1, name.size()));
    }
    return factors;
  }

  const Source& source_;
  const Budget& budget_;
  bool metric_ = false;
  std::size_t lists_read_ = 0;
  std::size_t announced_ = 0;  // of the list that is being read
  std::size_t listed_ = 0;
  Place announced_at_;
  Variables variables_;
  Section section_{source_, variables_};
  std::vector<std::vector<Fluent>> claimed_groups_;
  std::unordered_map<std::string_view, std::uint32_t> words_;
  Names fluent_names_;
  Names action_names_;
  Task task_;
};

}  // namespace
}  // namespace sas

Task read_sas(const Source& source, Budget& budget) {
  sas::Reader reader(source, budget);
  syntax::parse<sas::grammar::file>(source.text(), reader);
  return std::move(reader).finish();
}

void outline_sas(const Source& /*source*/, Budget& /*budget*/, Outline& outline) {
  outline.predefine(Outline::Kind::keyword,
                    words_of("begin_version end_version begin_metric end_metric begin_variable end_variable "
                             "begin_mutex_group end_mutex_group begin_state end_state begin_goal end_goal "
                             "begin_operator end_operator begin_rule end_rule"));
}

}  // namespace sate
