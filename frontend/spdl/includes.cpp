#include "frontend/spdl/includes.hpp"

#include <filesystem>

#include "frontend/limits.hpp"
#include "frontend/spdl/grammar.hpp"
#include "sate/lists.hpp"

namespace sate::spdl {
namespace {

// The comments and the includes of a text.
struct Pieces {
  void take(grammar::Piece kind, std::string_view text) {
    budget.poll();
    found.emplace_back(kind, text);
  }

  const Budget& budget;
  std::vector<std::pair<grammar::Piece, std::string_view>> found;
};

std::string in_file(const Source& file, Place place, const std::string& message) {
  return formatted("in {}:{}:{}: {}", file.name(), place.line, place.column, message);
}

std::string_view name_in(std::string_view directive) {
  const std::size_t first = directive.find('"') + 1;
  return directive.substr(first, directive.rfind('"') - first);
}

// From the model's folder. A dash in the name is either that of the file's name, or a word processor has put
// it there for '-', so there may be two paths to try.
std::vector<std::filesystem::path> paths_for(const Source& model, const Source& file,
                                             std::string_view directive) {
  const std::filesystem::path folder =
      &file == &model ? "" : std::filesystem::path(file.name()).parent_path();
  std::vector<std::filesystem::path> paths{(folder / file.as_saved(name_in(directive))).lexically_normal()};
  add_once(paths, (folder / name_in(directive)).lexically_normal());
  return paths;
}

// Throws InputError, without a place.
std::string content_of(const Source& model, const std::filesystem::path& path) {
  if (path.is_absolute() || (!path.empty() && *path.begin() == ".."))
    throw InputError({}, "only files below the model's folder are read",
                     "copy it into that folder, and give its path from there");
  return model.include_reader()(path.string());
}

}  // namespace

void ask_for_includes(const Source& model, const Budget& budget) {
  if (!model.include_reader()) return;
  std::deque<Source> included;
  std::vector<std::filesystem::path> asked;
  const auto scan = [&](const Source& file) {
    if (file.text().find("include") == std::string_view::npos) return;
    Pieces pieces{budget};
    syntax::parse<grammar::pieces>(file.text(), pieces);
    for (const auto& [kind, text] : pieces.found) {
      if (kind == grammar::Piece::comment) continue;
      for (const std::filesystem::path& path : paths_for(model, file, text)) {
        if (asked.size() == limits::includes || !add_once(asked, path)) continue;
        try {
          included.emplace_back(path.string(), content_of(model, path));
        } catch (const InputError&) {
          // The reader reports it, if it gets this far.
        }
      }
    }
  };
  for (scan(model); !included.empty(); included.pop_front()) scan(included.front());
}

SplicedSource::SplicedSource(const Source& model, const Budget& budget) : model_(model), budget_(budget) {
  splice(model, 0, {});
  if (!included_.empty()) spliced_.emplace(model.name(), std::move(text_));
}

void SplicedSource::splice(const Source& file, std::size_t depth, Place include) {
  Pieces pieces{budget_};
  syntax::parse<grammar::pieces>(file.text(), pieces);
  const char* copied = file.text().data();
  for (const auto& [kind, text] : pieces.found) {
    copy(file, {copied, text.data()}, false, include);
    copied = text.data() + text.size();
    // The text of a file ends with a line end.
    if (text.starts_with("/*") && !text.ends_with("*/"))
      refuse(file, text.substr(0, 2), include, "this comment is never closed", "end it with */");
    if (kind == grammar::Piece::comment) {
      copy(file, text, true, include);
    } else {
      const Place outermost = depth == 0 ? file.place(text) : include;
      splice(load(file, text, depth, include), depth + 1, outermost);
    }
  }
  copy(file, {copied, file.text().data() + file.text().size()}, false, include);
}

const Source& SplicedSource::load(const Source& file, std::string_view directive, std::size_t depth,
                                  Place include) {
  const std::string cannot = formatted("cannot include \"{}\": ", excerpt(file.as_saved(name_in(directive))));
  if (!model_.include_reader())
    refuse(file, directive, include, cannot + "this model was not read from a file, so it has no folder",
           "put the text of that file here");
  if (depth == limits::include_depth)
    refuse(file, directive, include,
           formatted("too many levels of includes: the limit is {}", limits::include_depth),
           "does a file include itself?");
  if (included_.size() == limits::includes)
    refuse(file, directive, include, formatted("too many includes: the limit is {}", limits::includes));
  std::optional<Diagnostic> first_fault;
  for (const std::filesystem::path& path : paths_for(model_, file, directive)) {
    try {
      const Source& loaded = included_.emplace_back(path.string(), content_of(model_, path));
      limits::require_file_size(text_.size() + loaded.text().size());
      return loaded;
    } catch (const InputError& error) {
      if (!first_fault) first_fault = error.errors().front();
    }
  }
  refuse(file, directive, include, cannot + first_fault->message, first_fault->hint);
}

void SplicedSource::copy(const Source& file, std::string_view part, bool is_comment, Place include) {
  const std::size_t start = text_.size();
  stretches_.push_back({start, &file, static_cast<std::size_t>(part.data() - file.text().data()), include});
  text_ += part;
  if (&file == &model_) return;
  for (char& c : std::span(text_).subspan(start))
    if (is_comment || c == '\n') c = ' ';
}

void SplicedSource::refuse(const Source& file, std::string_view where, Place include, std::string message,
                           std::string hint) const {
  if (&file == &model_) throw InputError(file.place(where), std::move(message), std::move(hint));
  throw InputError(include, in_file(file, file.place(where), message), std::move(hint));
}

std::pair<const SplicedSource::Stretch*, Place> SplicedSource::locate(Place place) const {
  budget_.poll();
  const std::string_view before = first_characters(spliced_->line(place.line), place.column - 1);
  const auto offset = static_cast<std::size_t>(before.data() - spliced_->text().data()) + before.size();
  const Stretch& stretch = *std::prev(std::ranges::upper_bound(stretches_, offset, {}, &Stretch::start));
  return {&stretch, stretch.file->place(stretch.offset + offset - stretch.start, place.length)};
}

Place SplicedSource::original(Place place) const { return original(Diagnostic{place}).place; }

Diagnostic SplicedSource::original(Diagnostic diagnostic) const {
  if (!spliced_ || diagnostic.place.line == 0) return diagnostic;
  const auto [stretch, place] = locate(diagnostic.place);
  const bool is_own = stretch->file == &model_;
  diagnostic.place = is_own ? place : stretch->include;
  if (!is_own) diagnostic.message = in_file(*stretch->file, place, diagnostic.message);
  return diagnostic;
}

}  // namespace sate::spdl
