// Every report quotes the model's own file, so a mistake in another file is reported where that comes in.
#pragma once

#include <utility>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {

// A diagnostic with its place in an included file, as one at the `include` of the model.
inline Diagnostic at_include(Diagnostic diagnostic, const Place& include) {
  const Place inner = std::exchange(diagnostic.place, include);
  diagnostic.message = formatted("in {}:{}:{}: {}", inner.file, inner.line, inner.column, diagnostic.message);
  diagnostic.form.clear();
  diagnostic.mend = {};
  diagnostic.related.insert(diagnostic.related.begin(), inner);
  return diagnostic;
}

}  // namespace sate
