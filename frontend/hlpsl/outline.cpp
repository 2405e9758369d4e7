#include "frontend/protocol/outline.hpp"

#include "frontend/hlpsl/grammar.hpp"
#include "frontend/hlpsl/hints.hpp"
#include "frontend/hlpsl/read.hpp"

namespace sate {

void outline_hlpsl(const Source& source, Budget& budget, Outline& outline) {
  protocol::predefine_words(outline);
  outline.predefine(Outline::Kind::keyword, hlpsl::keywords());
  outline.predefine(Outline::Kind::keyword, {"def"});
  outline.predefine(Outline::Kind::type, {"dy"});
  outline.predefine(Outline::Kind::function, words_of("new in cons delete hash"));
  DiagnosticLog log(source);
  protocol::declare_names(syntax::tree_of<hlpsl::grammar::file>(hlpsl::grammar::Parser(log, budget)).root,
                          outline);
}

}  // namespace sate
