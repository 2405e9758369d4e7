// `sate compare`: which rows a study of one file has, and in which order. For each number of sessions come
// the rows of each encoding with each solver, and then those of the ablation.
#include <algorithm>
#include <cmath>
#include <optional>

#include "api/commands.hpp"
#include "api/input.hpp"
#include "api/rows.hpp"
#include "encodings/causal/graph.hpp"
#include "encodings/steps/encode.hpp"
#include "engine/solver/solver.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "symbolic/lowering/lower.hpp"

namespace sate {
namespace {

constexpr double default_row_seconds = 10;
constexpr unsigned default_step_sessions = 2;

template <class Choice>
bool asks_for_all(const std::vector<Choice>& listed) {
  return listed.empty() || contains(listed, Choice::automatic);
}

class StudyOfFile {
 public:
  StudyOfFile(const Source& source, const Options& options, const Study& study, const Limits& limits,
              const Host& host)
      : source_(source),
        language_(language_of(source)),
        options_(options),
        study_(study),
        limits_(limits),
        clock_(host),
        budget_(std::in_place, limits, host) {
    options_.jobs = 1;         // rows are timed, so each has one core
    options_.explain = false;  // and no row shows a trace
  }

  ComparedFile run() && {
    std::vector<std::optional<unsigned>> scenarios(study_.sessions.begin(), study_.sessions.end());
    if (scenarios.empty()) scenarios.emplace_back();
    options_.sessions = scenarios.front();
    const std::vector<Encoding> encodings = suitable_encodings();
    for (const std::optional<unsigned> sessions : scenarios) {
      options_.sessions = sessions;
      add_scenario(language_.gives<Protocol>() ? expressible(encodings) : encodings);
    }
    return std::move(comparison_);
  }

 private:
  // A budget that has ended stays so. But a row that has run out of memory gives its memory back, so the next
  // row gets a new budget, with the time that the file has left.
  Budget& budget() {
    if (budget_->stop() != Stop::memory) return *budget_;
    constexpr double moment = 0.001;
    Limits left = limits_;
    if (left.seconds > 0) left.seconds = std::max(left.seconds - clock_.elapsed_seconds(), moment);
    return budget_.emplace(left, clock_.host());
  }

  Options with(Encoding encoding) const {
    Options options = options_;
    options.encoding = encoding;
    // SPDL's five runs make five instances of every role, which is more than the classical encoding can hold.
    if (encoding != Encoding::causal && language_.has(Language::templates) &&
        !language_.has(Language::own_theory) && !options.sessions && !options.runs)
      options.sessions = default_step_sessions;
    return options;
  }

  // What the language and the options do not allow is refused here, before any row has taken time. The one
  // exception is `causal` in a list, which lets a study have both protocols and planning tasks.
  std::vector<Encoding> suitable_encodings() {
    std::vector<Encoding> encodings = study_.encodings;
    if (asks_for_all(encodings)) {
      if (language_.gives<TransitionSystem>()) {
        encodings = {Encoding::automatic};
      } else {
        encodings = {Encoding::classical, Encoding::explanatory};
        if (!options_.factored) append_all(encodings, {Encoding::forall, Encoding::exists});
        if (language_.gives<Protocol>()) encodings.insert(encodings.begin(), Encoding::causal);
      }
    } else if (!language_.gives<Protocol>() && encodings.size() > 1 &&
               std::erase(encodings, Encoding::causal) > 0) {
      comparison_.warnings.push_back({{},
                                      formatted("{} has no row of the causal encoding", language_.name),
                                      {},
                                      Result::idle_option_code});
    }
    for (const Encoding encoding : encodings) {
      const Options options = with(encoding);
      Input input(source_, options, budget());
      if (encoding != Encoding::causal) steps::step_encoding(options);
      if (language_.gives<Task>() && !task_) task_ = input.task();
      if (language_.gives<TransitionSystem>()) system_ = input.system();
    }
    return encodings;
  }

  // The step encodings go if the protocol cannot be lowered.
  std::vector<Encoding> expressible(const std::vector<Encoding>& encodings) {
    if (encodings == std::vector{Encoding::causal}) return encodings;
    std::optional<Diagnostic> obstacle;
    try {
      const Protocol protocol = Input(source_, options_, budget()).protocol();
      obstacle = lowering_obstacle(protocol, options_, budget());
    } catch (const LimitReached&) {
      // The rows meet the same limit, and report it.
    }
    if (!obstacle) return encodings;
    if (!contains(encodings, Encoding::causal)) throw InputError(std::vector{*obstacle});
    const std::string message = formatted("there are only causal rows, because {}", obstacle->message);
    if (!contains(mapped(comparison_.warnings, &Diagnostic::message), message))
      comparison_.warnings.push_back({obstacle->place, message, {}, "only-causal-rows"});
    return {Encoding::causal};
  }

  // The solver command, if there is one, comes last.
  std::vector<Options> with_solvers(Encoding encoding) const {
    std::vector<Options> all = with_each_solver(with(encoding));
    if (asks_for_all(study_.solvers)) return all;
    std::vector<Options> chosen = mapped(
        study_.solvers, [&](SolverKind kind) { return *std::ranges::find(all, kind, &Options::solver); });
    if (!options_.solver_command.empty()) chosen.push_back(all.back());
    return chosen;
  }

  // `grounded` is made for the first row that needs it.
  ComparisonRow measure(const Options& options, DepthBound bound, double seconds,
                        std::optional<GroundedRows>& grounded) {
    ComparisonRow row;
    if (language_.is_ground()) {
      Budget share(budget(), seconds);
      row = task_ ? comparison_row(*task_, options, share) : comparison_row(*system_, options, share);
      if (task_) row.task = {.fluents = task_->fluent_count, .actions = task_->actions.size()};
    } else if (options.encoding == Encoding::causal) {
      row = causal_row(source_, options, seconds, budget());
    } else {
      if (!grounded) grounded.emplace(source_, options, bound, seconds, budget());
      row = grounded->row(options, seconds, budget());
    }
    row.sessions = options.sessions;
    return row;
  }

  void add_scenario(const std::vector<Encoding>& encodings) {
    std::vector<std::pair<Options, double>> ablated;  // with the seconds for each of its rows
    std::optional<GroundedRows> grounded;
    for (const Encoding encoding : encodings)
      for (const Options& options : with_solvers(encoding)) {
        const ComparisonRow& row = comparison_.rows.emplace_back(
            measure(options, DepthBound::kept, study_.seconds_each.value_or(default_row_seconds), grounded));
        if (is_ablated(options))
          ablated.emplace_back(options, study_.seconds_each.value_or(seconds_to_ablate(row)));
      }
    grounded.reset();
    for (const auto& [options, seconds] : ablated) add_ablation(options, seconds);
  }

  // Every row with each reduction off would be over a hundred rows. So unless the study lists its encodings
  // and solvers, only those of `sate check` are ablated: the causal encoding, the default step encoding, and
  // the first solver.
  bool is_ablated(const Options& options) const {
    const bool usual_encoding = options.encoding == Encoding::causal ||
                                options.encoding == steps::step_encoding(with(Encoding::automatic));
    return study_.ablate && (usual_encoding || !asks_for_all(study_.encodings)) &&
           (solver_name(options) == linked_solvers.front().name || !asks_for_all(study_.solvers));
  }

  // Some rows of an ablation never end, and one that is ten times slower has shown what it has to show.
  static double seconds_to_ablate(const ComparisonRow& row) {
    constexpr double slowdown = 10;
    constexpr double least_seconds = 2;
    return std::clamp(std::ceil(slowdown * row.seconds()), least_seconds, default_row_seconds);
  }

  void add_ablation(const Options& options, double seconds) {
    const auto add = [&](std::string_view name, const Options& fewer, DepthBound bound) {
      std::optional<GroundedRows> grounded;
      comparison_.rows.push_back(measure(fewer, bound, seconds, grounded));
      comparison_.rows.back().without = name;
    };
    const auto can_turn_off = [&](Reduction reduction) {
      return options.uses(reduction) && reduction_applies(reduction, language_, Extent::comparison, options);
    };
    const auto without = [&](Reduction reduction) {
      Options fewer = options;
      fewer.turn_off(reduction);
      return fewer;
    };
    for (const ReductionName& each : reduction_names)
      if (can_turn_off(each.reduction)) add(each.name, without(each.reduction), DepthBound::kept);
    if (language_.is_ground() || options.encoding == Encoding::causal) return;
    add("depth-bound", options, DepthBound::lifted);
    // Message sorts are finite, and so hide what the depth bound is worth for a recursive sort of all
    // messages.
    if (can_turn_off(Reduction::message_sorts))
      add("message-sorts+depth-bound", without(Reduction::message_sorts), DepthBound::lifted);
  }

  const Source& source_;
  const Language& language_;
  Options options_;  // with the sessions of the scenario at hand
  const Study& study_;
  const Limits& limits_;
  Budget clock_;
  std::optional<Budget> budget_;
  std::optional<Task> task_;
  std::optional<TransitionSystem> system_;
  ComparedFile comparison_{.file = source_.name()};
};

// An option is idle if no row reads it. Encoding::automatic stands for rows of both kinds.
std::vector<Diagnostic> idle_in(const ComparedFile& comparison, const Language& language, Options options) {
  if (std::ranges::all_of(comparison.rows, &ComparisonRow::is_causal))
    options.encoding = Encoding::causal;
  else if (language.gives<Protocol>() && std::ranges::none_of(comparison.rows, &ComparisonRow::is_causal))
    options.encoding = Encoding::explanatory;
  return idle_option_warnings(language, Extent::comparison, options);
}

}  // namespace

ComparedFile compare(const Source& source, const Options& options, const Study& study, const Limits& limits,
                     const Host& host) {
  ComparedFile comparison = StudyOfFile(source, options, study, limits, host).run();
  append_all(comparison.warnings, idle_in(comparison, language_of(source), options));
  return comparison;
}

std::vector<std::string> clause_families() {
  std::vector<std::string> names(steps::family_names.begin(), steps::family_names.end());
  names.insert(names.end(), causal::family_names.begin(), causal::family_names.end());
  return names;
}

}  // namespace sate
