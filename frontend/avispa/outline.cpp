#include "frontend/protocol/outline.hpp"

#include "frontend/avispa/grammar.hpp"
#include "frontend/avispa/read.hpp"

namespace sate {

void outline_avispa_if(const Source& source, Budget& budget, Outline& outline) {
  protocol::predefine_words(outline);
  outline.predefine(Outline::Kind::keyword,
                    words_of("section signature types inits rules properties attack_states "
                             "initial_state step exists property attack_state"));
  outline.predefine(Outline::Kind::function, words_of("iknows contains equal leq pair crypt scrypt apply"));
  DiagnosticLog log(source);
  protocol::declare_names(syntax::tree_of<avispa::grammar::file>(avispa::grammar::Parser(log, budget)).root,
                          outline);
}

}  // namespace sate
