#include "library/commands.hpp"

#include "engine/problem/check.hpp"
#include "engine/steps/export.hpp"
#include "engine/steps/plan.hpp"
#include "frontend/avispa/read.hpp"
#include "frontend/avispa/write.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/dimspec/read.hpp"
#include "frontend/hlpsl/read.hpp"
#include "frontend/sas/read.hpp"
#include "frontend/sate/read.hpp"
#include "frontend/sate/write.hpp"
#include "library/applicable.hpp"
#include "sate/format.hpp"
#include "sate/lower/lower.hpp"

namespace sate {
namespace {

// A source with its language, read as whichever model a command needs.
class Input {
 public:
  Input(const Source& source, const Options& options, Budget& budget)
      : source_(source), language_(language_of(source)), options_(options), budget_(budget) {
    refuse_idle_options(language_, options);
  }

  bool is(Language language) const { return language_ == language; }
  bool has_roles() const { return sate::has_roles(language_); }

  [[noreturn]] void refuse(std::string_view what, std::string hint = {}) const {
    throw InputError({}, formatted("cannot {} {}", what, name_of(language_)), std::move(hint));
  }

  Protocol protocol() const {
    if (is(Language::hlpsl)) return read_hlpsl(source_, options_, budget_);
    if (is(Language::avispa_if)) return read_avispa_if(source_, options_, budget_);
    refuse("find roles in");
  }

  Problem problem() const {
    if (has_roles()) return lower(protocol(), options_, budget_).problem;
    refuse("make a SATE problem of");
  }

  Task task() const { refuse("ground"); }

 private:
  const Source& source_;
  Language language_;
  const Options& options_;
  Budget& budget_;
};

}  // namespace

Result check(const Source& source, const Options& options, Budget& budget) {
  const Input input(source, options, budget);
  input.refuse("look for attacks in", "for a planning task, use 'sate plan'");
}

Result plan(const Source& source, const Options& options, Budget& budget) {
  const Input input(source, options, budget);
  input.refuse("find a plan in", "for a protocol, use 'sate check'");
}

Result simulate(const Source& source, const Options& options, Budget& budget) {
  const Input input(source, options, budget);
  if (!input.has_roles()) input.refuse("simulate", "simulate reads HLPSL and AVISPA IF");
  Options explaining = options;
  explaining.explain = true;
  return check(source, explaining, budget);
}

std::vector<Diagnostic> translate([[maybe_unused]] std::ostream& out, const Source& source,
                                  [[maybe_unused]] Stage stage, const Options& options, Budget& budget) {
  const Input input(source, options, budget);
  if (stage == Stage::avispa_if) return write_avispa_if(out, input.protocol()), std::vector<Diagnostic>{};
  input.refuse("translate");
}

Result decode(const Source& source, [[maybe_unused]] std::string_view answer, const Options& options,
              Budget& budget) {
  const Input input(source, options, budget);
  input.refuse("decode");
}

std::vector<ComparisonRow> compare(const Source& source, const Options& options,
                                   [[maybe_unused]] double seconds_each, Budget& budget) {
  const Input input(source, options, budget);
  input.refuse("compare");
}

}  // namespace sate
