#include "frontend/sas/read.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <memory>
#include <unordered_map>

#include "frontend/limits.hpp"
#include "frontend/sas/mutexes.hpp"
#include "frontend/sas/parse.hpp"
#include "frontend/sas/variables.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace sas {
namespace {

// Goes through the numbers of one section.
class Numbers {
 public:
  Numbers(const Section& section, const Source& source, const Variables& variables)
      : section_(section), source_(source), variables_(variables) {}

  Place last_place() const { return source_.place(section_.numbers[next_ - 1]); }

  std::int64_t between(std::int64_t least, std::int64_t most, std::string_view what) {
    if (next_ == section_.numbers.size())
      throw InputError(source_.place(section_.end), formatted("expected {}", what));
    const std::string_view text = section_.numbers[next_++];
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

  void finish() const {
    if (next_ < section_.numbers.size())
      throw InputError(source_.place(section_.numbers[next_]), formatted("expected {}", section_.end),
                       "there are more numbers than the counts before them call for");
  }

 private:
  const Section& section_;
  const Source& source_;
  const Variables& variables_;
  std::size_t next_ = 0;
};

[[noreturn]] void refuse_axioms(Place place) {
  throw InputError(place, "axioms (derived predicates) are not supported",
                   "they also come from quantified or disjunctive goals and conditions in the PDDL");
}

class Reader {
 public:
  Reader(const Source& source, const Budget& budget) : source_(source), budget_(budget) {}

  void take(const Section& section) {
    budget_.poll();
    Numbers numbers(section, source_, variables_);
    switch (section.kind) {
      case SectionKind::version: read_version(numbers); break;
      case SectionKind::metric: metric_ = numbers.up_to(1, "a metric") == 1; break;
      case SectionKind::count: read_count(numbers); break;
      case SectionKind::variable: read_variable(section, numbers); break;
      case SectionKind::mutex_group: read_group(numbers); break;
      case SectionKind::state: read_state(numbers); break;
      case SectionKind::goal: read_goal(numbers); break;
      case SectionKind::op: read_operator(section.names.front(), numbers); break;
      case SectionKind::rule: refuse_axioms(source_.place(section.end));
    }
    numbers.finish();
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

  static void read_version(Numbers& numbers) {
    if (const std::uint32_t version = numbers.count("a version"); version != 3)
      throw InputError(numbers.last_place(), formatted("this is version {} of the format, not 3", version));
  }

  void read_count(Numbers& numbers) {
    check_count();
    announced_ = numbers.count(formatted("the number of {}", lists.at(lists_read_++)));
    announced_at_ = numbers.last_place();
    listed_ = 0;
    if (lists_read_ == lists.size() && announced_ > 0) refuse_axioms(announced_at_);
  }

  void check_count() const {
    if (listed_ != announced_)
      throw InputError(announced_at_, formatted("{} {} are announced, but {} follow", announced_,
                                                lists.at(lists_read_ - 1), listed_));
  }

  void read_variable(const Section& section, Numbers& numbers) {
    ++listed_;
    if (numbers.between(-1, limits::count, "an axiom layer") != -1) refuse_axioms(numbers.last_place());
    const auto values = static_cast<std::uint32_t>(numbers.between(1, limits::count, "the number of values"));
    if (values != section.names.size() - 1)
      throw InputError(numbers.last_place(),
                       formatted("{} values are announced, but {} follow", values, section.names.size() - 1));
    variables_.declare(values);
    if (variables_.fluent_count() > limits::count)
      limits::require(variables_.fluent_count(), limits::count, "values", numbers.last_place());
    for (std::size_t value = 1; fluent_names_.size() < variables_.fluent_count(); ++value)
      fluent_names_.push_back(formatted("{} = {}", section.names.front(), section.names[value]));
  }

  void read_group(Numbers& numbers) {
    ++listed_;
    std::vector<Fluent>& group = claimed_groups_.emplace_back();
    for (const FluentLiteral literal : variables_.literals(numbers.facts("the number of facts")))
      if (literal.positive) group.push_back(literal.fluent);
    make_set(group);
  }

  void read_state(Numbers& numbers) {
    for (std::uint32_t variable = 0; variable < variables_.count(); ++variable)
      if (const FluentLiteral literal = variables_.literal({variable, numbers.value(variable)});
          literal.positive)
        task_.initial.push_back(literal.fluent);
  }

  void read_goal(Numbers& numbers) {
    task_.goals.push_back(
        {"goal", {.literals = variables_.literals(numbers.facts("the number of goal facts"))}});
  }

  void read_operator(std::string_view name, Numbers& numbers) {
    ++listed_;
    Facts pre = numbers.facts("the number of prevail conditions");
    std::vector<Assignment> assignments;
    for (std::uint32_t left = numbers.count("the number of effects"); left > 0; --left) {
      Facts condition = numbers.facts("the number of effect conditions");
      const std::uint32_t variable = numbers.variable();
      const std::int64_t old =
          numbers.between(-1, variables_.values(variable) - 1, "the variable's old value");
      if (old >= 0) pre.push_back({variable, static_cast<std::uint32_t>(old)});
      assignments.push_back({std::move(condition), {variable, numbers.value(variable)}});
    }
    const std::uint32_t cost = numbers.up_to(std::numeric_limits<std::int32_t>::max(), "a cost");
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
  sas::parse(source, [&](const sas::Section& section) { reader.take(section); });
  return std::move(reader).finish();
}

}  // namespace sate
