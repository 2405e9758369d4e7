#include "frontend/spdl/includes.hpp"

#include <filesystem>
#include <utility>

#include "frontend/included.hpp"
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
  Place place = file.place(where);
  place.file = file.name();
  throw InputError({at_include({place, std::move(message), std::move(hint)}, include)});
}

const SplicedSource::Stretch& SplicedSource::stretch_at(std::size_t offset) const {
  return *std::prev(std::ranges::upper_bound(stretches_, offset, {}, &Stretch::start));
}

// A range that ends in another file is cut at the end of its first stretch.
std::pair<const SplicedSource::Stretch*, Place> SplicedSource::locate(const Place& place) const {
  budget_.poll();
  const std::size_t begin = spliced_->offset(place.line, place.column);
  const std::size_t last = std::max(begin + 1, spliced_->offset(place.end_line, place.end_column)) - 1;
  const Stretch& first = stretch_at(begin);
  const Stretch& other = stretch_at(last);
  const std::size_t offset = first.offset + begin - first.start;
  Place found =
      first.file->place(offset, other.file == first.file ? other.offset + last - other.start + 1 - offset
                                                         : std::next(&first)->start - begin);
  if (first.file != &model_) found.file = first.file->name();
  return {&first, found};
}

Place SplicedSource::original(Place place) const { return original(Diagnostic{place}).place; }

Diagnostic SplicedSource::original(Diagnostic diagnostic) const {
  if (!spliced_ || diagnostic.place.line == 0) return diagnostic;
  for (Place& other : diagnostic.related) other = locate(other).second;
  const auto [stretch, place] = locate(diagnostic.place);
  diagnostic.place = place;
  return stretch->file == &model_ ? diagnostic : at_include(diagnostic, stretch->include);
}

}  // namespace sate::spdl
