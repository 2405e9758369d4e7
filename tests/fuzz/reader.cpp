// The libFuzzer target of every reader; the environment variable SATE_READER picks one. Any bytes must give a
// model or a refusal, and a refusal must say something and point into the file.
#include <array>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "frontend/avispa/read.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/dimspec/read.hpp"
#include "frontend/hlpsl/read.hpp"
#include "frontend/language.hpp"
#include "frontend/sas/read.hpp"
#include "frontend/sate/read.hpp"

namespace sate {
namespace {

struct Reader {
  std::string_view name;
  void (*read)(const Source&, Budget&);
};

void read_and_print_aviss_if(const Source& source, Budget& budget) {
  std::ostringstream pif;
  write_pif(pif, source, budget);
  read_aviss_if(source, {}, budget);
}

constexpr std::array<Reader, 6> readers{{
    {"hlpsl", [](const Source& source, Budget& budget) { read_hlpsl(source, {}, budget); }},
    {"avispa", [](const Source& source, Budget& budget) { read_avispa_if(source, budget); }},
    {"aviss", read_and_print_aviss_if},
    {"sate", [](const Source& source, Budget& budget) { read_sate(source, {}, budget); }},
    {"sas", [](const Source& source, Budget& budget) { read_sas(source, budget); }},
    {"dimspec", [](const Source& source, Budget& budget) { read_dimspec(source, budget); }},
}};

const Reader& chosen_reader() {
  const char* name = std::getenv("SATE_READER");
  for (const Reader& reader : readers)
    if (name != nullptr && reader.name == name) return reader;
  throw std::invalid_argument("SATE_READER must be hlpsl, avispa, aviss, sate, sas or dimspec");
}

void try_reader(const Reader& reader, std::string bytes) {
  std::size_t lines = SIZE_MAX;  // unknown until the bytes are text
  try {
    const Source source("input", std::move(bytes));
    lines = source.line_count();
    Budget budget;
    reader.read(source, budget);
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
  static const sate::Reader& reader = sate::chosen_reader();
  sate::try_reader(reader, std::string(data, data + size));
  return 0;
}
