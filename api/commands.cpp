#include "api/commands.hpp"

#include <new>
#include <system_error>

#include "api/input.hpp"
#include "api/remarks.hpp"
#include "encodings/dimacs.hpp"
#include "engine/causal/export.hpp"
#include "engine/portfolio/check.hpp"
#include "engine/portfolio/settle.hpp"
#include "engine/steps/check_problem.hpp"
#include "engine/steps/check_protocol.hpp"
#include "engine/steps/export.hpp"
#include "engine/steps/plan.hpp"
#include "frontend/avispa/write.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/sate/write.hpp"
#include "sate/host.hpp"

namespace sate {
namespace {

Result with_remarks(Result result, const Input& input, const Options& options) {
  input.add_general_warnings(Extent::verdict, result.warnings);
  note_bypassed_command(result, options);
  return result;
}

Result find_plan(Input& input, const Options& options, Budget& budget) {
  if (input.language().gives<Problem>() && !input.language().has(Language::aviss_rules))
    return plan(input.problem(), options, budget);
  if (!input.is_planning_task()) input.refuse("find a plan in", "for a protocol, use 'sate check'");
  // The one goal's name is known, so its old proof goes even if a limit ends the reading of a large task.
  budget.host().remove_certificate(options.certificate, "goal");
  return input.language().gives<Task>() ? plan(input.task(), options, budget)
                                        : plan(input.system(), options, budget);
}

Result decode_model(Input& input, const SatModel& model, const Options& options, Budget& budget) {
  if (input.language().gives<Task>()) return decode_plan(input.task(), model, options, budget);
  if (input.language().gives<TransitionSystem>()) return decode_plan(input.system(), model, options, budget);
  if (input.is_causal()) return decode_attack(input.protocol(), model, options, budget);
  if (input.has_roles()) return decode_by_steps(input.protocol(), model, options, budget);
  const Grounding grounding = ground(input.problem(), options, budget);
  return decode_attacks(grounding, decode_actions(grounding.task, model, options, budget), budget).result;
}

Extent extent_of(Stage stage, const Input& input, const Options& options) {
  if (stage == Stage::clauses) return options.steps || input.is_causal() ? Extent::formula : Extent::step;
  if (stage == Stage::dimacs) return Extent::formula;
  return stage == Stage::dimspec ? Extent::step : stage == Stage::sate ? Extent::problem : Extent::syntax;
}

void write_formula(std::ostream& out, Input& input, Stage stage, const Options& options, Budget& budget) {
  const auto write = [&](const auto& model) {
    if (stage == Stage::clauses) return export_clauses(out, model, options, budget);
    export_dimacs(out, model, options, budget);
  };
  if (input.is_causal()) return write(input.protocol());
  if (input.language().gives<TransitionSystem>()) return write(input.system());
  write(input.task());
}

void write_system(std::ostream& out, Input& input, const Options& options, Budget& budget) {
  if (options.encoding == Encoding::causal)
    input.refuse("write DIMSPEC for the causal encoding of", "it has no steps; name a step encoding");
  if (input.language().gives<TransitionSystem>()) return write_dimspec(out, input.system());
  export_dimspec(out, input.task(), options, budget);
}

}  // namespace

Result check_roles(const Input& input, const Protocol& protocol, const Options& options, Budget& budget) {
  Result result = check(protocol, options, budget);
  if (options.prove)
    settle_goals(protocol, options, budget, result, [&](unsigned sessions) {
      Options larger = options;
      larger.sessions = sessions;
      return input.with(larger).protocol();
    });
  note_dropped_sessions(result);
  note_insiders(result, input.insiders());
  return with_remarks(std::move(result), input, options);
}

Result check(const Source& source, const Options& options, Budget& budget) {
  Input input(source, options, budget);
  if (input.is_planning_task()) input.refuse("look for attacks in", "for a planning task, use 'sate plan'");
  if (input.has_roles()) return check_roles(input, input.protocol(), options, budget);
  return with_remarks(check(input.problem(), options, budget), input, options);
}

Result plan(const Source& source, const Options& options, Budget& budget) {
  Input input(source, options, budget);
  return with_remarks(find_plan(input, options, budget), input, options);
}

Result simulate(const Source& source, const Options& options, Budget& budget) {
  Options explaining = options;
  explaining.explain = true;
  Input input(source, explaining, budget);
  if (!input.has_roles()) input.refuse("simulate", "simulate reads HLPSL, AVISPA IF, AnB, SPDL and ProVerif");
  return with_remarks(check(input.protocol(), explaining, budget), input, explaining);
}

std::vector<Diagnostic> translate(std::ostream& out, const Source& source, Stage stage,
                                  const Options& options, Budget& budget) {
  Input input(source, options, budget);
  switch (stage) {
    case Stage::avispa_if:
      if (!input.has_roles() || input.language().has(Language::templates))
        input.refuse("make AVISPA IF of", "--to if reads HLPSL and AVISPA IF");
      if (!options.compromise.empty())
        throw InputError({}, "AVISPA IF cannot say which leaks a goal allows",
                         "leave out --compromise, or use --to sate");
      write_avispa_if(out, input.protocol(), budget);
      break;
    case Stage::pif:
      if (!input.language().has(Language::aviss_rules))
        input.refuse("make PIF of", "--to pif reads AVISS IF");
      write_pif(out, source, budget);
      break;
    case Stage::sate:
      if (input.is_planning_task()) input.refuse("make SATE of", "--to sate reads a protocol or SATE");
      write_sate(out, input.problem());
      break;
    case Stage::clauses:
    case Stage::dimacs: write_formula(out, input, stage, options, budget); break;
    case Stage::dimspec: write_system(out, input, options, budget); break;
  }
  std::vector<Diagnostic> warnings = input.remarks();
  warn_of_insiders(warnings, input.insiders());
  input.add_general_warnings(extent_of(stage, input, options), warnings);
  return warnings;
}

Result decode(const Source& source, std::string_view answer, const Options& options, Budget& budget) {
  Input input(source, options, budget);
  Result result = decode_model(input, read_model(answer), options, budget);
  note_insiders(result, input.insiders());
  input.add_general_warnings(Extent::formula, result.warnings);
  return result;
}

LimitReached limit_in_flight() {
  try {
    throw;
  } catch (const LimitReached& limit) {
    return limit;
  } catch (const std::bad_alloc&) {
    return {Stop::memory, "the system has no more memory to give"};
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::resource_unavailable_try_again) throw;
    return {Stop::memory, "the system has no room for another thread"};
  }
}

}  // namespace sate
