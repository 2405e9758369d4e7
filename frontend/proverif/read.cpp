#include "frontend/proverif/read.hpp"

#include <memory>

#include "frontend/proverif/syntax/check.hpp"
#include "frontend/proverif/translation/translate.hpp"

namespace sate {

Protocol read_proverif(const Source& source, const Options& options, Budget& budget) {
  DiagnosticLog log(source);
  auto program =
      std::make_shared<const proverif::Program>(proverif::read_program(source, options, log, budget));
  return proverif::translate(std::move(program), options, log, budget);
}

}  // namespace sate
