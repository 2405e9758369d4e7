#include "frontend/sas/parse.hpp"

#include "frontend/sas/grammar.hpp"
#include "sate/format.hpp"

namespace sate::sas {
namespace {

// Fills one Section after another with what the grammar emits.
struct Collector {
  const Source& source;
  const std::function<void(const Section&)>& deliver;
  Section section;

  void take(grammar::Field field, std::string_view text) {
    switch (field) {
      case grammar::Field::number: return section.numbers.push_back(text);
      case grammar::Field::name:
        return section.names.push_back(text.substr(0, text.find_last_not_of(" \t") + 1));
      case grammar::Field::end: section.end = text;
    }
  }

  void take(SectionKind kind, std::string_view /*text*/) {
    section.kind = kind;
    if (kind == SectionKind::count) section.end = section.numbers.front();
    deliver(section);
    section.names.clear();
    section.numbers.clear();
  }

  [[noreturn]] void fail(const char* at, std::string_view expected) const {
    const std::string_view rest = source.text().substr(at - source.text().data());
    throw InputError(source.place(rest.substr(0, rest.find_first_of(" \t\n"))),
                     formatted("expected {}{}", expected, rest.empty() ? ", but the file ends" : ""));
  }
};

}  // namespace

void parse(const Source& source, const std::function<void(const Section&)>& take) {
  Collector collector{source, take, {}};
  syntax::parse<grammar::file>(source.text(), collector);
}

}  // namespace sate::sas
