#include "library/commands.hpp"

#include <algorithm>

#include "engine/lowered/check.hpp"
#include "engine/problem/check.hpp"
#include "engine/protocol/check.hpp"
#include "engine/protocol/export.hpp"
#include "engine/steps/export.hpp"
#include "engine/steps/plan.hpp"
#include "frontend/avispa/write.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/sate/write.hpp"
#include "library/applicable.hpp"
#include "library/input.hpp"

namespace sate {
namespace {

Result check_protocol(Input& input, const Options& options, Budget& budget) {
  Result result = check(input.protocol(), options, budget);
  if (input.is_causal()) add_idle_in_causal(options, result.warnings);
  return result;
}

void write_formula(std::ostream& out, Input& input, const Options& options, Budget& budget) {
  if (input.is_causal()) return export_dimacs(out, input.protocol(), options, budget);
  if (input.is(Language::dimspec)) return export_dimacs(out, input.system(), options, budget);
  export_dimacs(out, input.task(), options, budget);
}

void write_system(std::ostream& out, Input& input, const Options& options, Budget& budget) {
  if (options.encoding == Encoding::causal)
    input.refuse("write DIMSPEC for the causal encoding of", "it has no steps; name a step encoding");
  if (input.is(Language::dimspec)) return export_dimspec(out, input.system());
  export_dimspec(out, input.task(), options, budget);
}

}  // namespace

Result check(const Source& source, const Options& options, Budget& budget) {
  Input input(source, options, budget);
  if (input.is_planning_task()) input.refuse("look for attacks in", "for a planning task, use 'sate plan'");
  return input.has_roles() ? check_protocol(input, options, budget) : check(input.problem(), options, budget);
}

Result plan(const Source& source, const Options& options, Budget& budget) {
  Input input(source, options, budget);
  if (input.is(Language::sas)) return plan(input.task(), options, budget);
  if (input.is(Language::dimspec)) return plan(input.system(), options, budget);
  if (input.is(Language::sate)) return plan(input.problem(), options, budget);
  input.refuse("find a plan in", "for a protocol, use 'sate check'");
}

Result simulate(const Source& source, const Options& options, Budget& budget) {
  Options explaining = options;
  explaining.explain = true;
  Input input(source, explaining, budget);
  if (!input.has_roles()) input.refuse("simulate", "simulate reads HLPSL and AVISPA IF");
  return check_protocol(input, explaining, budget);
}

std::vector<Diagnostic> translate(std::ostream& out, const Source& source, Stage stage,
                                  const Options& options, Budget& budget) {
  Input input(source, options, budget);
  switch (stage) {
    case Stage::avispa_if:
      if (!input.has_roles()) input.refuse("make AVISPA IF of", "--to if reads HLPSL and AVISPA IF");
      write_avispa_if(out, input.protocol(), budget);
      break;
    case Stage::pif:
      if (!input.is(Language::aviss_if)) input.refuse("make PIF of", "--to pif reads AVISS IF");
      write_pif(out, source, budget);
      break;
    case Stage::sate:
      if (input.is_planning_task())
        input.refuse("make SATE of", "--to sate reads HLPSL, either IF, and SATE");
      write_sate(out, input.problem());
      break;
    case Stage::dimacs: write_formula(out, input, options, budget); break;
    case Stage::dimspec: write_system(out, input, options, budget); break;
  }
  std::vector<Diagnostic> warnings = input.remarks();
  if (stage == Stage::dimacs && input.is_causal()) add_idle_in_causal(options, warnings);
  return warnings;
}

Result decode(const Source& source, std::string_view answer, const Options& options, Budget& budget) {
  Input input(source, options, budget);
  const Model model = read_model(answer);
  if (input.is(Language::sas)) return decode_plan(input.task(), model, options, budget);
  if (input.is(Language::dimspec)) return decode_plan(input.system(), model, options, budget);
  if (input.is_causal()) return decode_attack(input.protocol(), model, options, budget);
  if (input.has_roles()) return decode_by_steps(input.protocol(), model, options, budget);
  const Grounding grounding = ground(input.problem(), options, budget);
  return decode(grounding, decode_actions(grounding.task, model, options, budget), budget);
}

}  // namespace sate
