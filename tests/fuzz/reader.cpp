// The libFuzzer target of every reader; the environment variable SATE_READER picks one. Any bytes must give a
// model or a refusal, and a refusal must say something and point into the file.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "frontend/aviss/read.hpp"
#include "frontend/language.hpp"
#include "sate/protocol.hpp"
#include "sate/task.hpp"
#include "sate/transition_system.hpp"

namespace sate {
namespace {

const Language& chosen_language() {
  const char* folder = std::getenv("SATE_READER");
  const Language* language = language_in_folder(folder != nullptr ? folder : "");
  if (language == nullptr)
    throw std::invalid_argument("SATE_READER must be a language's folder in frontend/");
  return *language;
}

void try_reader(const Language& language, std::string bytes) {
  std::size_t lines = SIZE_MAX;  // unknown until the bytes are text
  try {
    // An included file holds its own path, so that the input decides on its text too.
    const Source source("input", std::move(bytes), [](const std::string& path) { return path; });
    lines = source.line_count();
    Budget budget;
    std::ostringstream pif;
    if (language.has(Language::aviss_rules)) write_pif(pif, source, budget);
    Options options;
    options.insiders = language.has(Language::insiders);
    std::visit([&](auto read) { read(source, options, budget); }, language.reader);
    language_of(source);
  } catch (const InputError& refusal) {
    for (const Diagnostic& error : refusal.errors())
      if (error.message.empty() || error.place.line > lines)
        throw InternalError("a refusal without words or outside the file: " + error.message);
  } catch (const LimitReached&) {
    // Too large for this machine, and refused before it was built.
  }
}

}  // namespace
}  // namespace sate

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const sate::Language& language = sate::chosen_language();
  sate::try_reader(language, std::string(data, data + size));
  return 0;
}
