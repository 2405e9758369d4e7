#include "sate/prelude.hpp"

namespace sate {

void declare_cipher(Terms& terms, Symbol cipher, TermId key, TermId opener) {
  const TermId content = terms.variable("Content#", type::message);
  declare(terms, {terms.symbol("decrypt"), {terms.make(cipher, {key, content}), opener}, content});
}

void declare_prelude(Terms& terms) {
  for (const Symbol head : prelude_constructors) declare(terms, Constructor{head, 2});
  const TermId key = terms.variable("Key#", type::message);
  declare_cipher(terms, sym::scrypt, key, key);
  declare_cipher(terms, sym::crypt, key, terms.make(sym::inv, {key}));
}

}  // namespace sate
