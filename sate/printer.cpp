#include "sate/printer.hpp"

#include <optional>

#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/prelude.hpp"

namespace sate {
namespace {

using Style = TermPrinter::Style;

// Whether the user writes the term as its first argument applied to its second.
bool is_application(const TermPrinter& printer, TermId term) {
  const Op op = printer.terms.op(term);
  if (printer.functions == nullptr || (op != Op::pair && !is_cipher(printer.terms, term)))
    return printer.terms.is(term, sym::apply);
  return contains(op == Op::pair ? printer.functions->formats : printer.functions->keys,
                  printer.terms.arg(term, 0));
}

std::optional<Transmission> transmission_in(const TermPrinter& printer, TermId term) {
  return printer.functions == nullptr ? std::nullopt
                                      : printer.functions->channels.transmission(printer.terms, term);
}

// Whether the term is written as its parts with separators between them.
bool is_list(const TermPrinter& printer, TermId term) {
  return printer.terms.op(term) == Op::pair && !is_application(printer, term) &&
         !transmission_in(printer, term);
}

bool has_defined_name(const TermPrinter& printer, TermId term) {
  return printer.is_defined && printer.is_defined(term);
}

// The term without a node for the whole of it.
Phrase spelled(const TermPrinter& printer, TermId term);

// The key of a cipher, or the function of an application. It has no node, since a made-up name in its place
// would run into the text beside it.
Phrase written_key(const TermPrinter& printer, TermId key) {
  const bool has_braces = is_cipher(printer.terms, key) && !is_application(printer, key);
  const bool needs_brackets = is_list(printer, key) || (has_braces && printer.style != Style::hlpsl_source);
  if (needs_brackets) return phrased("({})", printer.write(key));
  return has_defined_name(printer, key) ? printer.write(key) : spelled(printer, key);
}

// The xor of HLPSL takes two arguments.
Phrase written_sum(const TermPrinter& printer, std::span<const TermId> summands) {
  if (summands.size() == 1) return printer.write(summands[0]);
  return phrased("xor({},{})", printer.write(summands[0]), written_sum(printer, summands.subspan(1)));
}

Phrase written_transmission(const TermPrinter& printer, const Transmission& sent) {
  const ChannelKeys& channels = printer.functions->channels;
  const auto end = [&](TermId key) {
    if (const TermId owner = channels.owner(printer.terms, key); owner != no_term) return printer.item(owner);
    const bool is_agents =
        printer.terms.is(key, sym::apply) && printer.terms.arg(key, 0) == channels.pseudonym;
    return phrased("[{}]", printer.write(is_agents ? printer.terms.arg(key, 1) : key));
  };
  return phrased("({}{}{}: {})", sent.sender_key == no_term ? "" : phrased("{} ", end(sent.sender_key)),
                 sent.arrow(), sent.recipient_key == no_term ? "" : phrased(" {}", end(sent.recipient_key)),
                 printer.write(sent.payload));
}

// A tuple has no name before its arguments, and a chain of successors is a number or a sum. Only the reader
// knows what a commutative constructor stands for, so that is left to `leaf`.
Phrase applied(const TermPrinter& printer, TermId term) {
  const Terms& terms = printer.terms;
  if (terms.commutes(term)) return printer.leaf(term);
  unsigned added = 0;
  for (; name_in_source(terms.name(term)) == successor_name && terms.args(term).size() == 1; ++added)
    term = terms.arg(term, 0);
  if (added > 0)
    return name_in_source(terms.name(term)) == zero_name
               ? Phrase(std::to_string(added))
               : phrased("{} + {}", printer.write(term), std::to_string(added));
  return phrased("{}({})", name_in_source(terms.name(term)),
                 joined<Phrase>(terms.args(term), ", ", [&](TermId part) { return printer.write(part); }));
}

Phrase spelled(const TermPrinter& printer, TermId term) {
  const Terms& terms = printer.terms;
  const Style style = printer.style;
  const auto write = [&](TermId part) { return printer.write(part); };
  const std::span<const TermId> parts = terms.args(term);
  if (parts.empty()) return printer.leaf(term);
  if (style == Style::applied) return applied(printer, term);
  if (const auto sent = transmission_in(printer, term)) return written_transmission(printer, *sent);
  const bool is_hlpsl = style == Style::hlpsl || style == Style::hlpsl_source;
  const auto argument = [&](TermId part) { return is_hlpsl ? write(part) : printer.item(part); };
  if (style == Style::hlpsl_source) {
    if (terms.head(term) == sym::set) return "set";
    if (terms.head(term) == sym::enumeration) return phrased("{{}}", joined<Phrase>(parts, ",", argument));
    if (terms.is(term, sym::apply))
      return phrased("{}({})", parts[0] == type::hash_func ? "hash" : write(parts[0]), write(parts[1]));
  }
  if (is_hlpsl && terms.op(term) == Op::xor_) return written_sum(printer, parts);
  if (is_application(printer, term))
    return phrased("{}({})", written_key(printer, parts[0]), write(parts[1]));
  if (terms.is(term, sym::scrypt) && style == Style::anb)
    return phrased("{|{}|}{}", write(parts[1]), written_key(printer, parts[0]));
  if (is_cipher(terms, term))
    return phrased("{{}}{}{}", write(parts[1]), is_hlpsl ? "_" : "", written_key(printer, parts[0]));
  if (terms.op(term) == Op::pair)
    return phrased(is_hlpsl ? "{}.{}" : "{}, {}", printer.item(parts[0]), write(parts[1]));
  return phrased("{}({})", terms.name(term), joined<Phrase>(parts, is_hlpsl ? "," : ", ", argument));
}

}  // namespace

Phrase TermPrinter::write(TermId term) const {
  if (terms.args(term).empty() || (is_list(*this, term) && !has_defined_name(*this, term)))
    return spelled(*this, term);
  return {Phrase::Node::Kind::term, spelled(*this, term)};
}

Phrase TermPrinter::item(TermId term) const {
  return is_list(*this, term) ? Phrase(Phrase::Node::Kind::term, phrased("({})", write(term))) : write(term);
}

std::string in_hlpsl(const Terms& terms, TermId term) {
  return TermPrinter{terms, Style::hlpsl_source, [&](TermId leaf) { return terms.show(leaf); }}
      .write(term)
      .text;
}

}  // namespace sate
