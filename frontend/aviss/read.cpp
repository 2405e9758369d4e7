#include "frontend/aviss/read.hpp"

#include "frontend/aviss/translation.hpp"
#include "frontend/limits.hpp"
#include "sate/lists.hpp"
#include "sate/logic/expansion.hpp"

namespace sate {
namespace aviss {
namespace {

constexpr unsigned most_loops = 200;

struct Optimisations {
  bool invariants = false;
  bool message_sorts = false;
  bool splitting = false;
};

class Translator {
 public:
  Translator(Problem& problem, unsigned loops, bool typed, bool forgets, const Budget& budget)
      : problem_(problem),
        words_(problem.terms),
        loops_(loops),
        typed_(typed),
        budget_(budget),
        split_(split_knowledge(problem, words_, loops, forgets)) {}

  // The size of the full expansion with the chosen optimisations, and with each of them switched off.
  void count(Optimisations chosen, unsigned depth) {
    problem_.statistics.push_back({"translation", "expansion_depth", std::uint64_t{depth}});
    count(chosen, depth, "");
    const auto count_without = [&](bool Optimisations::*which, const char* suffix) {
      Optimisations fewer = chosen;
      fewer.*which = false;
      if (chosen.*which) count(fewer, depth, suffix);
    };
    count_without(&Optimisations::invariants, "_without_invariants");
    count_without(&Optimisations::message_sorts, "_without_message_sorts");
    count_without(&Optimisations::splitting, "_without_knowledge_splitting");
  }

  void apply(Optimisations chosen) {
    const std::vector<Invariant> invariants = invariants_for(chosen);
    const Sorting& sorting = sorting_for(chosen);
    if (chosen.invariants && invariants.empty())
      note("invariants", "not stated: an agent may talk to itself");
    if (chosen.splitting && !split_)
      note("knowledge_splitting", "not applied: it could mix up role instances");
    if (sorting.restricts_choices)
      problem_.caveats.emplace_back(
          "where the intruder may fill a field with any term he tried only atoms, and only one in a part "
          "that the receiver cannot open; --no-message-sorts lifts that");
    RuleSystem& system = problem_;
    problem_.source = system;
    if (chosen.splitting && split_) {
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
    problem_.invariants.insert(problem_.invariants.end(), invariants.begin(), invariants.end());
  }

 private:
  const RuleSystem& system_for(Optimisations chosen) const {
    return chosen.splitting && split_ ? *split_ : problem_;
  }

  std::vector<Invariant> invariants_for(Optimisations chosen) const {
    return chosen.invariants ? distinct_agents(system_for(chosen), words_) : std::vector<Invariant>{};
  }

  const Sorting& sorting_for(Optimisations chosen) {
    std::optional<Sorting>& sorting = sortings_[{chosen.message_sorts, chosen.splitting && split_}];
    if (!sorting)
      sorting = infer_sorts(system_for(chosen), words_,
                            {loops_, chosen.message_sorts, chosen.message_sorts && !typed_}, budget_);
    return *sorting;
  }

  void count(Optimisations chosen, unsigned depth, const std::string& suffix) {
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
  FormatSymbols words_;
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

  const aviss::Optimisations chosen{options.uses(Reduction::invariants),
                                    options.uses(Reduction::message_sorts),
                                    options.uses(Reduction::knowledge_splitting)};
  aviss::Translator translator(problem, loops, typed, options.uses(Reduction::relevance), budget);
  translator.count(chosen, std::min(options.term_depth.value_or(written_depth(problem)), deepest_term));
  translator.apply(chosen);
  return problem;
}

}  // namespace sate
