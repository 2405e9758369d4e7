// The input languages, and how to tell a file's language from its extension and its content.
//
// To add a language, write its reader in a folder of its own and give it a row in language.cpp. The commands
// and the options that apply to it follow from the model that the reader gives, and from its traits.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>

#include "frontend/outline.hpp"
#include "frontend/source.hpp"

namespace sate {

struct Options;
struct Problem;
struct Protocol;
struct Task;
struct TransitionSystem;

// Throws InputError.
template <class Model>
using Reader = Model (*)(const Source&, const Options&, Budget&);

struct Language {
  // What the model does not tell about a language. A set of traits is their bitwise or.
  enum Trait : std::uint8_t {
    sessions = 1U,      // its reader takes --sessions
    aviss_rules = 2U,   // its Problem is compiled from AVISS rules, with a loop bound, types and reductions
    written = 4U,       // 'sate translate' writes it
    quoted_names = 8U,  // a name between single quotes may hold any character
    line_names = 16U,   // a name is a whole line, and may hold any character
    templates = 32U,    // its roles are session templates without loops, and its reader takes --runs
    insiders = 64U,     // its reader takes --insiders
    own_theory = 128U,  // a file, with the libraries of --lib, declares all functions, types and threats
  };

  std::string_view name;    // "AVISPA IF"
  std::string_view folder;  // below frontend/
  std::string_view extension;
  // The ways in which a line that tells the language can start, each a list of tokens with blanks between
  // them.
  std::array<std::string_view, 8> openings;
  std::variant<Reader<Protocol>, Reader<Problem>, Reader<Task>, Reader<TransitionSystem>> reader;
  Outliner outliner = nullptr;
  unsigned traits = 0;

  bool has(Trait trait) const { return (traits & trait) != 0; }
  template <class Model>
  bool gives() const {
    return std::holds_alternative<Reader<Model>>(reader);
  }
  // Whether its model has no terms, as that of a planning task has none.
  bool is_ground() const { return gives<Task>() || gives<TransitionSystem>(); }
};

// The language whose reader is in this folder, or null.
const Language* language_in_folder(std::string_view folder);

// An extension that only one language has decides, unless the file is plainly misnamed: it opens like another
// language, and has no line of the named one. Otherwise the first line of code that tells a language decides.
// Comments never do. Throws InputError for an empty file and for an unknown language.
const Language& language_of(const Source& source);

// As far as the text has one. It is empty if the language is unknown.
Outline outline_of(const Source& source);

// In lower case, with its dot; empty if the name has no dot.
std::string extension_of(const std::string& name);
// The same if it is one of those that models have; otherwise empty.
std::string model_extension(const std::string& name);

}  // namespace sate
