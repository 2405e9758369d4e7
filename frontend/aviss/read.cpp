#include "frontend/aviss/read.hpp"

#include <array>

#include "frontend/aviss/translation.hpp"
#include "frontend/limits.hpp"
#include "sate/lists.hpp"
#include "sate/logic/expansion.hpp"

namespace sate {
namespace aviss {
namespace {

constexpr unsigned most_loops = 200;

// The optimisations, and how the statistics name the counts that are made without each.
constexpr std::array optimisations{std::pair{Reduction::invariants, "_without_invariants"},
                                   std::pair{Reduction::message_sorts, "_without_message_sorts"},
                                   std::pair{Reduction::knowledge_splitting, "_without_knowledge_splitting"}};

class Translator {
 public:
  Translator(Problem& problem, unsigned loops, bool typed, bool forgets, const Budget& budget)
      : problem_(problem),
        loops_(loops),
        typed_(typed),
        budget_(budget),
        split_(split_knowledge(problem, words_, loops, forgets)) {}

  // The size of the full expansion with the chosen optimisations, and with each of them switched off.
  void count(const Options& chosen, unsigned depth) {
    problem_.statistics.push_back({"translation", "expansion_depth", std::uint64_t{depth}});
    count(chosen, depth, "");
    for (const auto& [optimisation, suffix] : optimisations) {
      Options fewer = chosen;
      fewer.turn_off(optimisation);
      if (chosen.uses(optimisation)) count(fewer, depth, suffix);
    }
  }

  void apply(const Options& chosen) {
    const std::vector<Invariant> invariants = invariants_for(chosen);
    const Sorting& sorting = sorting_for(chosen);
    if (chosen.uses(Reduction::invariants) && invariants.empty())
      note("invariants", "not stated: an agent may talk to itself");
    if (chosen.uses(Reduction::knowledge_splitting) && !split_)
      note("knowledge_splitting", "not applied: it could mix up role instances");
    if (sorting.restricts_choices)
      problem_.caveats.emplace_back(
          "where the intruder may fill a field with any term it tried only atoms, and only one in a part "
          "that the receiver cannot open; --no-message-sorts lifts that");
    RuleSystem& system = problem_;
    problem_.source = system;
    if (splits(chosen)) {
      system = std::move(*split_);
      for (TermId& state : problem_.bounds.front().beyond)
        state = problem_.terms.make(words_.wk, problem_.terms.args(state));
    }
    for (RuleSystem* rules : {&system, &*problem_.source}) {
      keep_where(rules->rules, sorting.fitting_rules);
      keep_where(rules->simplifications, sorting.fitting_simplifications);
    }
    problem_.signature = sorting.signature;
    drop_idle_equations();
    append_all(problem_.invariants, invariants);
  }

 private:
  bool splits(const Options& chosen) const { return chosen.uses(Reduction::knowledge_splitting) && split_; }
  const RuleSystem& system_for(const Options& chosen) const { return splits(chosen) ? *split_ : problem_; }

  std::vector<Invariant> invariants_for(const Options& chosen) const {
    if (!chosen.uses(Reduction::invariants)) return {};
    return distinct_agents(system_for(chosen), words_);
  }

  const Sorting& sorting_for(const Options& chosen) {
    const SortChoices choices{loops_, chosen.uses(Reduction::message_sorts), typed_};
    std::optional<Sorting>& sorting = sortings_[{choices.message_sorts, splits(chosen)}];
    if (!sorting) sorting = infer_sorts(system_for(chosen), words_, choices, budget_);
    return *sorting;
  }

  void count(const Options& chosen, unsigned depth, const std::string& suffix) {
    Sorts sorts(problem_.terms, sorting_for(chosen).signature, budget_);
    Expansion expansion(problem_.terms, sorts, budget_);
    const TermCount fluents = expansion.count_fluents(invariants_for(chosen), depth);
    note("full_fluents" + suffix, show_count(fluents));
    note("full_actions" + suffix, show_count(expansion.count_actions(depth)));
  }

  void note(std::string name, std::string text) {
    problem_.statistics.push_back({"translation", std::move(name), std::move(text)});
  }

  // Every file says f(s(x)) = f(x), whether or not it has secrets.
  void drop_idle_equations() {
    Sorts sorts(problem_.terms, problem_.signature, budget_);
    std::erase_if(problem_.invariants,
                  [&](const Invariant& equation) { return sorts.declarations_of(equation.left).empty(); });
  }

  Problem& problem_;
  FormatSymbols words_{problem_.terms};
  unsigned loops_;
  bool typed_;
  const Budget& budget_;
  std::optional<RuleSystem> split_;
  std::map<std::pair<bool, bool>, std::optional<Sorting>> sortings_;  // by message sorts and splitting
};

}  // namespace
}  // namespace aviss

Problem read_aviss_if(const Source& source, const Options& options, Budget& budget) {
  const unsigned loops = options.loops.value_or(default_aviss_loops);
  limits::require(loops, aviss::most_loops, "loop turns", {});
  aviss::IfFile file = aviss::parse_if(source, budget);
  const bool typed = file.typed && !options.untyped;
  Problem problem = interpret(std::move(file), loops, options.untyped, budget);
  problem.assumptions.insert(problem.assumptions.begin(), typed ? "typed model" : "untyped model");

  aviss::Translator translator(problem, loops, typed, options.uses(Reduction::relevance), budget);
  translator.count(options, std::min(options.term_depth.value_or(written_depth(problem)), deepest_term));
  translator.apply(options);
  return problem;
}

void outline_aviss_if(const Source& /*source*/, Budget& /*budget*/, Outline& outline) {
  outline.line_comments = {"##"};
  outline.predefine(Outline::Kind::keyword, words_of("option typed untyped lb type"));
  outline.predefine(Outline::Kind::type, words_of("mr nonce pk sk fu table"));
  outline.predefine(Outline::Kind::function,
                    words_of("w m i h c s crypt scrypt funct secret witness request give"));
}

}  // namespace sate
