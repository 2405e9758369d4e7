// The generators are the rows of the system and the factors are its columns. The cuts around single columns
// are written as clauses from the start, because they settle most questions. Other cuts are found when a
// model needs them.
#include "encodings/causal/checks/sums.hpp"

#include <algorithm>

namespace sate::causal {

Sums::Sums(ScenarioAnalysis& analysis, Values& values, Graph& graph)
    : analysis_(analysis), values_(values), graph_(graph) {
  for (const TermId factor : analysis.closure.rules.sums.factors) column(factor);
  for (const TermId variable : analysis.closure.rules.sums.variables) column(variable);
}

std::uint32_t Sums::column(TermId factor) {
  const auto [entry, is_new] = column_of_.try_emplace(factor, static_cast<std::uint32_t>(columns_.size()));
  if (is_new) columns_.push_back({.factor = factor});
  return entry->second;
}

Columns Sums::columns_of(TermId sum) const {
  return mapped(theory_.factors(sum), [this](TermId factor) { return column_of_.at(factor); });
}

void Sums::add(Generator generator) {
  if (generator.support.lit == falsity) return;
  for (const std::uint32_t touched : generator.columns)
    columns_[touched].generators.push_back(static_cast<std::uint32_t>(generators_.size()));
  generators_.push_back(std::move(generator));
}

void Sums::add_source(TermId sum, Support support) {
  add({Generator::Kind::source, support, columns_of(sum)});
}

void Sums::add_factor(TermId factor, Support known) {
  add({Generator::Kind::factor, known, {column(factor)}});
  for (const TermId other : factors_)
    if (!theory_.is_atomic_variable(factor) || !theory_.is_atomic_variable(other))
      add({Generator::Kind::equality,
           {values_.equal(analysis_.equations.unify(factor, other)), given},
           {column(factor), column(other)}});
  factors_.push_back(factor);
}

// A literal that implies that some true source has this factor.
Lit Sums::exposed(std::uint32_t column) {
  if (columns_[column].exposed != Lit{}) return columns_[column].exposed;
  Clause sources;
  for (const std::uint32_t generator : columns_[column].generators)
    if (generators_[generator].kind == Generator::Kind::source)
      sources.push_back(generators_[generator].support.lit);
  if (sources.size() <= 1) return columns_[column].exposed = sources.empty() ? falsity : sources[0];
  const Lit lit = graph_.fresh();
  sources.push_back(~lit);
  graph_.add(Family::sums, sources);
  return columns_[column].exposed = lit;
}

bool Sums::is_exposed(std::uint32_t column, const Assignment& model) const {
  return std::ranges::any_of(columns_[column].generators, [&](std::uint32_t generator) {
    return generators_[generator].kind == Generator::Kind::source &&
           model(generators_[generator].support.lit);
  });
}

// The columns of a generator that must be exposed for it to be of use in deriving `term`. A constant is
// exempt, because it stands for the atomic variables that have it as their value.
Columns Sums::to_expose(const Generator& generator, const Columns& term) const {
  Columns hidden;
  if (generator.kind == Generator::Kind::source) return hidden;
  for (const std::uint32_t touched : generator.columns)
    if (!contains(term, touched) && terms_.op(columns_[touched].factor) != Op::constant)
      hidden.push_back(touched);
  return hidden;
}

// A literal that implies that the generator is true and that its factors are exposed.
Lit Sums::usable(std::uint32_t generator, const Columns& term) {
  const Columns hidden = to_expose(generators_[generator], term);
  Clause conditions{generators_[generator].support.lit};
  if (hidden.empty()) return conditions[0];
  for (const std::uint32_t column : hidden) conditions.push_back(exposed(column));
  if (contains(conditions, falsity)) return falsity;
  const auto [entry, is_new] =
      usable_.try_emplace(key_of(generator, hidden.size() == 1 ? hidden[0] : nothing));
  if (is_new) {
    entry.value() = graph_.fresh();
    for (const Lit condition : conditions) graph_.add(Family::sums, {~entry->second, condition});
  }
  return entry->second;
}

// Under the `condition`, the column must be cancelled by some generator other than `beside`.
void Sums::cut_around(Lit condition, std::uint32_t column, const Columns& term, std::uint32_t beside) {
  Clause crossings{~condition};
  for (const std::uint32_t generator : columns_[column].generators)
    if (generator != beside) crossings.push_back(usable(generator, term));
  graph_.add(Family::sums, crossings);
}

void Sums::constrain(NodeId node) {
  const TermId term = graph_[node].term;
  const Columns wanted = columns_of(term);
  if (analysis_.variants.is_linear(term)) {
    for (const std::uint32_t column : wanted) cut_around(graph_.lit(node), column, wanted, nothing);
    return;
  }
  // A factor is drawn from a source that has it, once the other factors of that source are cancelled. If it
  // came from a source with an equal factor, that one would serve as well.
  Clause sources{~graph_.lit(node)};
  for (const std::uint32_t generator : columns_[wanted[0]].generators) {
    const Generator& source = generators_[generator];
    if (source.kind != Generator::Kind::source) continue;
    const Lit drawn = sources.emplace_back(graph_.fresh());
    graph_.add(Family::sums, {~drawn, source.support.lit});
    for (const std::uint32_t column : source.columns)
      if (column != wanted[0]) cut_around(drawn, column, source.columns, generator);
  }
  graph_.add(Family::sums, sources);
}

// Adds generators to the span for as long as the term stays outside it. Those that would bring it inside are
// the cut. The ones that the solver could make true most easily are added first, so that the cut consists of
// those that are hard to get, and says much.
std::vector<Sums::Crossing> Sums::cut(TermId term, Span founded, const Assignment& model) {
  const Columns wanted = columns_of(term);
  std::vector<bool> open(columns_.size());
  for (std::uint32_t column = 0; column < columns_.size(); ++column)
    open[column] = contains(wanted, column) || terms_.op(columns_[column].factor) == Op::constant ||
                   is_exposed(column, model);
  const auto is_open = [&](const Generator& generator) {
    return generator.kind == Generator::Kind::source ||
           std::ranges::all_of(generator.columns, [&](std::uint32_t column) { return open[column]; });
  };
  const auto rank = [&](const Generator& generator) {
    if (generator.kind == Generator::Kind::source) return generator.support.premise == given ? 2 : 1;
    return (generator.kind == Generator::Kind::equality ? 0 : 3) + (is_open(generator) ? 0 : 1);
  };
  std::array<std::vector<std::uint32_t>, 5> ranked;
  for (std::uint32_t generator = 0; generator < generators_.size(); ++generator)
    ranked[rank(generators_[generator])].push_back(generator);

  std::vector<Crossing> crossings;
  Span::Bits outside;
  Span::Bits remainder;
  founded.reduce(wanted, outside);
  for (const std::vector<std::uint32_t>& alike : ranked)
    for (const std::uint32_t id : alike) {
      const Generator& generator = generators_[id];
      founded.reduce(generator.columns, remainder);
      if (remainder == outside) {
        const bool is_true = model(generator.support.lit) && is_open(generator);
        crossings.push_back(
            {{is_true ? generator.support.lit : usable(id, wanted), generator.support.premise}, is_true});
      } else if (!Span::is_zero(remainder)) {
        founded.extend(remainder);
        founded.reduce(wanted, outside);
      }
    }
  return crossings;
}

}  // namespace sate::causal
