// A source with its language, read as whichever model a command needs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "api/applicable.hpp"
#include "frontend/language.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/problem.hpp"
#include "sate/protocol.hpp"
#include "sate/task.hpp"
#include "sate/transition_system.hpp"

namespace sate {

class Input {
 public:
  // Refuses options that the language has no use for.
  Input(const Source& source, const Options& options, Budget& budget);

  bool is(Language language) const { return language_ == language; }
  bool has_roles() const { return is(Language::hlpsl) || is(Language::avispa_if); }
  bool is_planning_task() const { return is(Language::sas) || is(Language::dimspec); }
  // Whether the options choose the causal encoding for it.
  bool is_causal() const;
  // "cannot `what` SAS+".
  [[noreturn]] void refuse(std::string_view what, std::string hint) const;

  Protocol protocol();        // of HLPSL or AVISPA IF
  Problem problem();          // of those, AVISS IF or SATE
  Task task();                // of those or SAS+
  TransitionSystem system();  // of DIMSPEC

  // What the readings so far have warned of or left out.
  const std::vector<Diagnostic>& remarks() const { return remarks_; }
  // Adds the warnings that are about the file's encoding and the options.
  void add_general_warnings(Extent extent, std::vector<Diagnostic>& warnings) const;

 private:
  const Source& source_;
  Language language_;
  const Options& options_;
  Budget& budget_;
  std::vector<Diagnostic> remarks_;
};

}  // namespace sate
