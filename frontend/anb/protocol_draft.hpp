// What the stages of the AnB reader share.
#pragma once

#include <string>

#include "frontend/diagnostic_log.hpp"
#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "sate/replay/protocol/algebra.hpp"

namespace sate::anb {

struct ProtocolDraft {
  ProtocolDraft(Terms store, const Source& source, const Budget& its_budget)
      : log(source), budget(its_budget), protocol{.terms = std::move(store)} {
    protocol.notes.spelling.functions.channels = {authentic_key, confidential_key, pseudonym};
  }

  // A constant that differs from any of the user's, since the user cannot write its type.
  TermId reserved(std::string_view name) { return terms.constant(name, terms.constant("#reserved")); }
  TermId applied(TermId function, TermId argument) { return terms.make(sym::apply, {function, argument}); }
  bool applies(TermId function, TermId term) const {
    return terms.is(term, sym::apply) && terms.arg(term, 0) == function;
  }
  bool is_pseudonym(TermId term) const { return applies(pseudonym, term); }
  // As the user writes it.
  std::string shown(TermId term) const {
    const auto leaf = [this](TermId atom) { return std::string(terms.name(atom)); };
    return TermPrinter{terms, TermPrinter::Style::anb, leaf, &protocol.notes.spelling.functions}
        .item(term)
        .text;
  }

  DiagnosticLog log;
  const Budget& budget;
  Protocol protocol;
  Terms& terms = protocol.terms;
  Algebra algebra{terms, false};

  // The public functions from an agent to its three channel keys, under the names that OFMC gives them.
  TermId authentic_key = reserved("authChCr");
  TermId confidential_key = reserved("confChCr");
  TermId pseudonym = reserved("pseudonym");
};

}  // namespace sate::anb
