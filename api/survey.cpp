// `--compromise each`. One check often answers for another, and the goal is then left out of that other:
//
// - Every leak is optional, so an attack that needs none is an attack under every kind.
// - `after-passive` is `after` with one more condition on the run that is attacked, and `ephemeral` is
//   `randomness` for fewer runs. Each attack under the narrower kind is thus one under the wider, and a proof
//   under the wider kind is one under the narrower.
#include "sate/survey.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "api/commands.hpp"
#include "api/input.hpp"
#include "api/overall.hpp"
#include "sate/format.hpp"
#include "sate/goal_choice.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

using Kind = std::optional<Compromise>;

// Each wider kind comes before its narrower one.
constexpr std::array<Kind, compromise_names.size() + 1> order_of_work{
    std::nullopt,         Compromise::after,        Compromise::after_passive,
    Compromise::actor,    Compromise::session_keys, Compromise::randomness,
    Compromise::ephemeral};

Kind wider_than(Compromise kind) {
  if (kind == Compromise::after_passive) return Compromise::after;
  return kind == Compromise::ephemeral ? Kind(Compromise::randomness) : std::nullopt;
}

std::string reason_in(const Diagnostic& refusal) {
  return refusal.hint.empty() ? refusal.message : refusal.hint;
}

std::ptrdiff_t count_open(const Result& result) {
  return std::ranges::count(result.goals, Verdict::inconclusive, &GoalResult::verdict);
}

class Surveyor {
 public:
  Surveyor(const Source& source, const Options& options, Budget& budget)
      : source_(source), options_(options), budget_(budget) {
    checks_.push_back({KindCheck::no_kind});
    for (const std::string_view name : compromise_names) checks_.push_back({std::string(name)});
  }

  // A check that runs long must not take the time of those after it, so each gets an equal share of what is
  // left. One that has needed more starts again once the others have left it a larger share.
  Survey run(double seconds) && {
    std::vector<std::pair<Kind, double>> unfinished;  // with the share that did not suffice
    std::size_t left = order_of_work.size();
    for (const Kind kind : order_of_work) {
      const double share = share_of(seconds, left--);
      check_under(kind, share);
      if (checks_[column_of(kind)].result.stop == Stop::time) unfinished.emplace_back(kind, share);
    }
    left = unfinished.size();
    for (const auto& [kind, earlier_share] : unfinished)
      if (const double share = share_of(seconds, left--); share > earlier_share) check_again(kind, share);
    for (KindCheck& check : checks_) take_plain_attacks(check);
    return {overall_result(checks_, options_.prove), std::move(checks_)};
  }

 private:
  static std::size_t column_of(Kind kind) { return kind ? static_cast<std::size_t>(*kind) + 1 : 0; }
  const Result& plain() const { return checks_.front().result; }

  // 0 is no limit but that of the whole.
  double share_of(double seconds, std::size_t checks) const {
    constexpr double least = 0.001;
    if (seconds == 0) return 0;
    return std::max(least, (seconds - budget_.elapsed_seconds()) / static_cast<double>(checks));
  }

  void check_under(Kind kind, double share) {
    Budget limited(budget_, share);
    KindCheck& check = checks_[column_of(kind)];
    if (kind)
      check_with_leaks(*kind, check, limited);
    else
      check_plainly(limited);
    if (share > 0 && check.result.stop == Stop::time) reword_limit(check.result, limited);
  }

  // The length of a share is no limit that the user has set, and it differs from check to check.
  static void reword_limit(Result& result, const Budget& limited) {
    try {
      limited.poll();
    } catch (const LimitReached& limit) {
      for (std::string& caveat : result.caveats)
        if (caveat.starts_with(limit.what())) caveat = "the time limit, which all columns share, was reached";
    }
  }

  void check_with_leaks(Compromise kind, KindCheck& check, Budget& limited) const {
    try {
      check_the_rest(kind, check, limited);
    } catch (const LimitReached& limit) {
      check.result = inconclusive(limit);
      check.result.goals = open_goals(plain().goals);
    }
    if (check.result.compromise.empty()) check.result.compromise = {check.kind};
  }

  // Reading is on the budget of the whole: without the goals there would be no table.
  void check_plainly(Budget& limited) {
    Input input(source_, options_, budget_);
    if (!input.language().has(Language::sessions) || input.language().has(Language::own_theory))
      input.refuse("use --compromise each on", "it is for HLPSL, AnB and SPDL");
    const Protocol protocol = input.protocol();
    chosen_ = chosen_goals(protocol, options_.goals);
    checks_.front().result = check_roles(input, protocol, options_, limited);
  }

  // Ctrl-C may end the second try sooner than the first, whose answers must not be lost then.
  void check_again(Kind kind, double share) {
    Result& result = checks_[column_of(kind)].result;
    Result first = result;
    try {
      check_under(kind, share);
    } catch (const LimitReached&) {
      return;
    }
    if (count_open(result) > count_open(first)) result = std::move(first);
  }

  // The check that answers for a goal under this kind, or null.
  //
  // Once a goal is broken, a check gives up on those that prove hard. If the plain check has done so, the
  // broken goals stay in, or the others would search the hard ones without end.
  const Result* answering(std::size_t goal, Compromise kind) const {
    const bool has_given_up = plain().stop == Stop::none && count_open(plain()) > 0;
    if (plain().goals[goal].verdict == Verdict::attack) return has_given_up ? nullptr : &plain();
    const Kind wider = wider_than(kind);
    if (!wider || !checks_[column_of(wider)].applies()) return nullptr;
    const Result& result = checks_[column_of(wider)].result;
    return result.goals[goal].proved ? &result : nullptr;
  }

  void check_the_rest(Compromise kind, KindCheck& check, Budget& limited) const {
    Options options = options_;
    options.compromise = {kind};
    options.goals.clear();
    std::vector<const Result*> answers;  // by chosen goal
    std::vector<bool> asked = chosen_;
    for (std::size_t goal = 0; goal < asked.size(); ++goal) {
      if (!chosen_[goal]) continue;
      const std::string& name = plain().goals[answers.size()].name;
      asked[goal] = answers.emplace_back(answering(answers.size(), kind)) == nullptr;
      if (asked[goal] && !options_.goals.empty()) options.goals.push_back(name);  // these get more effort
    }

    std::optional<Input> input;
    std::optional<Protocol> protocol;
    try {
      input.emplace(source_, options, budget_).keep_goals(asked);
      protocol = input->protocol();
    } catch (const InputError& error) {
      check.refusal = reason_in(error.errors().front());
      return;
    }
    if (!protocol->uncompromised) {  // nothing leaks, and the last warning says why
      const Diagnostic& why = protocol->notes.warnings.back();
      check.refusal = why.hint.empty() ? why.message : formatted("{}; {}", why.message, why.hint);
      return;
    }
    check.result =
        contains(asked, true)
            ? check_roles(*input, *protocol, options, limited)
            : Result{.exhaustive = true, .bounds = plain().bounds, .assumptions = plain().assumptions};
    insert_answers(check.result, answers);
  }

  static void insert_answers(Result& result, const std::vector<const Result*>& answers) {
    for (std::size_t goal = 0; goal < answers.size(); ++goal) {
      const Result* const from = answers[goal];
      if (from == nullptr) continue;
      result.goals.insert(result.goals.begin() + static_cast<std::ptrdiff_t>(goal), from->goals[goal]);
      if (!from->goals[goal].proved || !result.proof_scope.empty()) continue;
      result.proof_scope = from->proof_scope;
      result.brief_proof_scope = from->brief_proof_scope;
    }
  }

  // Also into a check that a limit has ended, or that has run before the plain one found its attack.
  void take_plain_attacks(KindCheck& check) const {
    if (!check.applies() || check.kind == KindCheck::no_kind) return;
    for (std::size_t goal = 0; goal < plain().goals.size(); ++goal)
      if (plain().goals[goal].verdict == Verdict::attack) check.result.goals[goal] = plain().goals[goal];
    conclude(check.result, {.complete = check.result.exhaustive, .needs_proofs = options_.prove});
  }

  const Source& source_;
  const Options& options_;
  Budget& budget_;
  std::vector<KindCheck> checks_;
  std::vector<bool> chosen_;  // by goal of the source: whether the options ask for it
};

}  // namespace

Survey survey(const Source& source, const Options& options, double seconds, Budget& budget) {
  return Surveyor(source, options, budget).run(seconds);
}

}  // namespace sate
