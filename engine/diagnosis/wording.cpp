#include "engine/diagnosis/wording.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::causal {

std::string Wording::name_of(TermId variable) const {
  const std::string stem(terms_.stem(variable));
  return protocol_.notes.aliases.contains(stem) ? protocol_.notes.aliases.at(stem) : stem;
}

std::string Wording::heading(const Situation& situation) const {
  return formatted("{}.{} (line {})", protocol_.roles[situation.role].name, situation.transition->label,
                   situation.transition->place.line);
}

Phrase Wording::printed(TermId term, const Phrase& part) const {
  const auto leaf = [&](TermId name) -> Phrase {
    if (name == hole_) return part;
    if (terms_.is_variable(name))
      return name_of(name) + (terms_.name(name).find('\'') == std::string_view::npos ? "" : "'");
    return terms_.origin(name) == Origin::declared ? terms_.name(name) : terms_.stem(name);
  };
  return TermPrinter{terms_, protocol_.notes.spelling.style, leaf, &protocol_.notes.spelling.functions}.write(
      term);
}

std::vector<Comparison> Wording::names_in(const Situation& situation, Side side) const {
  const Transition& transition = *situation.transition;
  std::vector<Comparison> names = transition.definitions;
  const std::vector<std::string>& slots = protocol_.roles[situation.role].slots;
  for (std::size_t slot = 0; side == Side::actions && slot < slots.size(); ++slot)
    if (const TermId after = terms_.arg(transition.after, slot); after != terms_.arg(transition.before, slot))
      names.push_back({terms_.variable(slots[slot] + "'"), after});
  std::erase_if(names, [this](Comparison name) { return terms_.args(name.right).empty(); });
  return names;
}

TermId Wording::folded(TermId pattern, const std::vector<Comparison>& names) const {
  const auto name = std::ranges::find(names, pattern, &Comparison::right);
  if (name != names.end()) return name->left;
  return map_arguments(terms_, pattern, [&](TermId part) { return folded(part, names); });
}

TermId Wording::folded_around(TermId pattern, std::span<const std::size_t> path,
                              const std::vector<Comparison>& names) const {
  if (path.empty()) return hole_;
  TermList parts(terms_.args(pattern).begin(), terms_.args(pattern).end());
  for (std::size_t position = 0; position < parts.size(); ++position) {
    TermId& part = parts[position];
    part = position == path[0] ? folded_around(part, path.subspan(1), names) : folded(part, names);
  }
  return terms_.make(terms_.head(pattern), parts);
}

Underlined Wording::written(const Situation& situation, Side side, TermId pattern,
                            const std::optional<Path>& path) const {
  constexpr auto difference = Phrase::Node::Kind::difference;
  const std::vector<Comparison> names = names_in(situation, side);
  if (path) {
    const TermId part = folded(part_at(terms_, pattern, *path), names);
    const bool needs_brackets = !path->empty() && path->back() == 0 && terms_.op(part) == Op::pair;
    const Phrase whole = printed(folded_around(pattern, *path, names),
                                 phrased(needs_brackets ? "({})" : "{}", Phrase(difference, printed(part))));
    const auto node = std::ranges::find(whole.nodes, difference, &Phrase::Node::kind);
    if (node != whole.nodes.end())
      return {whole.text, {node->offset, node->length}};  // or the notation hides it
  }
  return {printed(folded(pattern, names)).text};
}

// The dummy of a compound type is a term of dummies.
bool Wording::is_unset(TermId value) const {
  if (terms_.args(value).empty()) return contains(protocol_.notes.dummies, value);
  return std::ranges::all_of(terms_.args(value), [this](TermId part) { return is_unset(part); });
}

std::string Wording::type_of(TermId leaf) const { return in_hlpsl(terms_, terms_.type(leaf)); }

std::string Wording::kind_of(TermId value) const {
  if (terms_.is(value, sym::crypt)) return "a public-key ciphertext";
  if (terms_.is(value, sym::scrypt)) return "a symmetric ciphertext";
  if (terms_.is(value, sym::apply)) return "a hash";
  switch (terms_.op(value)) {
    case Op::pair: return formatted("a list of {}", counted(context_.theory.spine(value).size(), "part"));
    case Op::inv: return "a private key";
    case Op::exp: return "a power";
    case Op::xor_: return "a sum";
    default: return "a compound term";
  }
}

std::string Wording::described(TermId value) const {
  if (is_unset(value)) return "unset";
  if (terms_.is_variable(value))
    return terms_.type(value) == type::message ? "" : "of type " + type_of(value);
  if (!terms_.args(value).empty()) return kind_of(value);
  for (const Situation& maker : situations_.all())
    for (const TermId variable : maker.transition->fresh)
      if (maker.values.find(variable) == value)
        return formatted("the fresh {} of {}.{}", name_of(variable), protocol_.roles[maker.role].name,
                         maker.transition->label);
  return printed(value).text;
}

std::string Wording::shown(TermId value) const {
  constexpr std::size_t longest = 40;
  const auto is_dummy = [&](TermId part) { return contains(protocol_.notes.dummies, part); };
  const bool is_plain =
      terms_.is_ground(value) && terms_.depth(value) < longest / 4 && !has_subterm(terms_, value, is_dummy);
  const std::string text = is_plain && !terms_.args(value).empty() ? printed(value).text : "";
  return !text.empty() && text.size() <= longest ? text : described(value);
}

std::string Wording::with_value(const Situation& situation, Side side, TermId pattern, TermId value,
                                std::string_view after_clause) const {
  constexpr std::size_t longest = 40;
  const std::string text = written(situation, side, pattern).text;
  const bool is_name = terms_.args(as_written(situation, side, pattern)).empty();
  if (!is_name) return text.size() <= longest ? text : kind_of(pattern);
  if (contains(situation.transition->fresh, pattern))
    return formatted("{}, which is fresh{}", text, after_clause);
  const std::string meaning = shown(value);
  return meaning.empty() || meaning == text ? text
                                            : formatted("{}, which is {}{}", text, meaning, after_clause);
}

}  // namespace sate::causal
