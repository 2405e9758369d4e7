#include "api/input.hpp"

#include "api/remarks.hpp"
#include "frontend/avispa/read.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/dimspec/read.hpp"
#include "frontend/hlpsl/read.hpp"
#include "frontend/sas/read.hpp"
#include "frontend/sate/read.hpp"
#include "sate/format.hpp"
#include "sate/transform/grounding/grounding.hpp"
#include "sate/transform/lowering/lower.hpp"

namespace sate {

Input::Input(const Source& source, const Options& options, Budget& budget)
    : source_(source), language_(language_of(source)), options_(options), budget_(budget) {
  refuse_idle_options(language_, options);
}

bool Input::is_causal() const {
  return has_roles() && (options_.encoding == Encoding::automatic || options_.encoding == Encoding::causal);
}

void Input::refuse(std::string_view what, std::string hint) const {
  throw InputError({}, formatted("cannot {} {}", what, name_of(language_)), std::move(hint));
}

void Input::add_general_warnings(Extent extent, std::vector<Diagnostic>& warnings) const {
  for (Diagnostic& warning : general_warnings(source_, language_, extent, options_))
    warnings.push_back(std::move(warning));
}

Protocol Input::protocol() {
  Protocol protocol =
      is(Language::hlpsl) ? read_hlpsl(source_, options_, budget_) : read_avispa_if(source_, budget_);
  remarks_ = protocol.warnings;
  return protocol;
}

Problem Input::problem() {
  Problem problem = has_roles()
                        ? lower(protocol(), options_, budget_).problem
                        : (is(Language::sate) ? read_sate : read_aviss_if)(source_, options_, budget_);
  if (!has_roles()) remarks_ = problem.warnings;
  for (const std::string& caveat : problem.caveats)
    remarks_.push_back({{}, caveat, {}, "incomplete-translation"});
  return problem;
}

Task Input::task() {
  if (is(Language::sas)) return read_sas(source_, budget_);
  return ground(problem(), options_, budget_).task;
}

TransitionSystem Input::system() {
  TransitionSystem system = read_dimspec(source_, budget_);
  remarks_ = system.warnings;
  return system;
}

}  // namespace sate
