#include "frontend/hlpsl/insiders/writer.hpp"

#include <algorithm>

#include "frontend/limits.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

// The printer writes a set literal as it would an enumeration.
TermId printable(Specification& spec, TermId term) {
  Terms& terms = spec.terms;
  const TermId inner = map_arguments(terms, term, [&](TermId part) { return printable(spec, part); });
  const std::span<const TermId> parts = terms.args(inner);
  if (terms.head(term) == spec.insertion) return terms.make(terms.symbol("cons"), parts);
  if (terms.head(term) != spec.set_literal) return inner;
  return parts.size() == 1 ? terms.constant("{}") : terms.make(sym::enumeration, parts.subspan(1));
}

std::string listed(Specification& spec, const std::vector<TermId>& values) {
  return joined(values, ", ", [&](TermId term) { return in_hlpsl(spec.terms, printable(spec, term)); });
}

std::string declarations_of(const Terms& terms, const std::vector<TermId>& constants) {
  std::vector<TermId> types;
  for (const TermId constant : constants) add_once(types, terms.type(constant));
  return joined(types, ", ", [&](TermId type) {
    const auto alike = filtered(constants, [&](TermId constant) { return terms.type(constant) == type; });
    const std::string names = joined(alike, ", ", [&](TermId constant) { return terms.name(constant); });
    return formatted("{}: {}", names, type == type::channel ? "channel(dy)" : in_hlpsl(terms, type));
  });
}

}  // namespace

bool CallWriter::has_honest_player(const Unfolded& node) const {
  std::vector<const Unfolded*> instances;
  collect_instances(world_.spec, node, instances);
  for (const Unfolded* instance : instances)
    if (identity_.renamed(terms_, world_.usage(instance).player) != intruder_name) return true;
  return false;
}

bool CallWriter::mentions_replaced(const std::vector<TermId>& among) const {
  return std::ranges::any_of(among, [&](TermId term) { return identity_.renamed(terms_, term) != term; });
}

bool CallWriter::mentions_replaced(const Composition& composition) const {
  return mentions_replaced(composition.terms) ||
         std::ranges::any_of(composition.parts,
                             [&](const Composition& part) { return mentions_replaced(part); });
}

// Whether a composed role names a replaced constant itself, so that its arguments cannot replace it.
bool CallWriter::hides_replaced(const Unfolded& node) const {
  world_.spec.budget.poll();
  if (node.is_call() && !world_.spec.definitions[node.callee].is_basic()) {
    const Body& body = world_.bodies[node.callee];
    if (mentions_replaced(body.composition) || mentions_replaced(mapped(body.init, &Assignment::value)))
      return true;
  }
  return std::ranges::any_of(node.parts, [&](const Unfolded& part) { return hides_replaced(part); });
}

std::optional<Composition> CallWriter::composition_for(const Unfolded& node) {
  if (!has_honest_player(node)) return std::nullopt;
  Composition made{.where = node.where};
  if (node.is_call() && !hides_replaced(node)) {
    made.form = Composition::Form::call;
    made.callee = node.callee;
    const std::size_t count = world_.spec.definitions[node.callee].parameter_count;
    for (const TermId value : std::span(node.values).first(count))
      made.terms.push_back(written(identity_.renamed(terms_, value)));
    return made;
  }
  if (node.form == Composition::Form::sequence) made.form = node.form;
  for (const Unfolded& part : node.parts)
    if (std::optional<Composition> inner = composition_for(part)) made.parts.push_back(std::move(*inner));
  if (made.parts.size() == 1) return std::move(made.parts[0]);
  return made;
}

std::optional<std::size_t> CallWriter::variable_for(TermId value) const {
  const std::size_t position = position_of(world_.main.values, value);
  return position < world_.main.values.size() ? std::optional(position) : std::nullopt;
}

TermId CallWriter::channel() {
  for (const TermId made : declared_)
    if (terms_.type(made) == type::channel) return made;
  return declared_.emplace_back(terms_.constant(world_.spec.unused_name("network"), type::channel));
}

TermId CallWriter::written(TermId value, std::size_t depth) {
  Specification& spec = world_.spec;
  spec.budget.poll();
  spec.log.require(depth, limits::nesting, "levels of sets within sets", world_.main.where);
  const auto set = world_.elements.find(value);
  if (set == world_.elements.end() && !world_.is_dummy(value))
    return spec.limited(map_arguments(terms_, value, [&](TermId part) { return written(part, depth + 1); }),
                        world_.main.where);
  const bool is_pool = contains(identity_.pools, value);
  if (const std::optional<std::size_t> variable = variable_for(value); variable && !is_pool)
    return spec.definitions[world_.main.callee].variables[*variable].old_value;
  if (terms_.type(value) == type::channel) return channel();
  if (set == world_.elements.end()) {
    has_failed_ = true;
    return value;
  }
  std::vector<TermId> parts{spec.set_type};
  for (const TermId element : set->second)
    parts.push_back(written(is_pool ? identity_.renamed(terms_, element) : element, depth + 1));
  if (const auto more = entries_.find(value); more != entries_.end())
    for (const TermId element : more->second) add_once(parts, written(element, depth + 1));
  return spec.limited(terms_.make(spec.set_literal, parts), world_.main.where);
}

std::string text_of(Specification& spec, const Composition& composition) {
  if (composition.form == Composition::Form::call)
    return formatted("{}({})", spec.definitions[composition.callee].name, listed(spec, composition.terms));
  return formatted(
      "({})", joined(composition.parts, composition.form == Composition::Form::sequence ? " ; " : " /\\ ",
                     [&](const Composition& part) { return text_of(spec, part); }));
}

std::vector<std::string> lines_of(const World& world, const Additions& additions,
                                  const std::vector<Composition>& repeats) {
  Specification& spec = world.spec;
  const Definition& main = spec.definitions[world.main.callee];
  std::vector<std::string> init = mapped(additions.init, [&](const Assignment& entry) {
    return formatted("{} := {}", main.variables[entry.variable].name, listed(spec, {entry.value}));
  });
  for (const TermId fact : additions.facts) init.push_back(listed(spec, {fact}));

  std::vector<std::string> lines;
  if (!additions.constants.empty())
    lines.push_back("const " + declarations_of(world.terms, additions.constants));
  if (!init.empty()) lines.push_back("init " + joined(init, " /\\ "));
  if (!additions.knowledge.empty())
    lines.push_back(formatted("intruder_knowledge = {{{}}}", listed(spec, additions.knowledge)));
  if (!lines.empty())
    lines.insert(lines.begin(), formatted("% in the role {}, before 'composition':", main.name));
  if (repeats.empty() && additions.sessions.empty()) return lines;
  // ; binds less tightly than a parallel composition.
  const bool is_sequence = world.bodies[world.main.callee].composition.form == Composition::Form::sequence;
  lines.push_back(formatted("% in the role {}, {}:", main.name,
                            is_sequence ? "after the composition, which needs brackets around it"
                                        : "at the end of the composition"));
  for (const auto* sessions : {&repeats, &additions.sessions})
    for (const Composition& session : *sessions) lines.push_back("/\\ " + text_of(spec, session));
  return lines;
}

}  // namespace sate::hlpsl::insiders
