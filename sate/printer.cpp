#include "sate/printer.hpp"

#include <optional>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

using Style = TermPrinter::Style;

// Whether the user writes the term as its first argument applied to its second.
bool is_application(const TermPrinter& printer, TermId term) {
  const Op op = printer.terms.op(term);
  if (printer.functions == nullptr || (op != Op::pair && op != Op::crypt && op != Op::scrypt))
    return op == Op::apply;
  return contains(op == Op::pair ? printer.functions->formats : printer.functions->keys,
                  printer.terms.arg(term, 0));
}

// The key of a cipher, or the function of an application.
std::string written_key(const TermPrinter& printer, TermId key) {
  const Op op = printer.terms.op(key);
  const bool is_cipher = (op == Op::crypt || op == Op::scrypt) && !is_application(printer, key);
  return is_cipher && printer.style != Style::hlpsl_source ? "(" + printer.write(key) + ")"
                                                           : printer.item(key);
}

// The xor of HLPSL takes two arguments.
std::string written_sum(const TermPrinter& printer, std::span<const TermId> summands) {
  if (summands.size() == 1) return printer.write(summands[0]);
  return formatted("xor({},{})", printer.write(summands[0]), written_sum(printer, summands.subspan(1)));
}

// The inverse of `key`, if the language has a name for it.
std::optional<std::string> named_inverse(const TermPrinter& printer, TermId key) {
  if (printer.functions == nullptr) return std::nullopt;
  const bool is_applied = is_application(printer, key);
  const auto name = printer.functions->inverses.find(is_applied ? printer.terms.arg(key, 0) : key);
  if (name == printer.functions->inverses.end()) return std::nullopt;
  if (!is_applied) return printer.leaf(name->second);
  return formatted("{}({})", printer.leaf(name->second), printer.write(printer.terms.arg(key, 1)));
}

std::optional<Transmission> transmission_in(const TermPrinter& printer, TermId term) {
  return printer.functions == nullptr ? std::nullopt
                                      : printer.functions->channels.transmission(printer.terms, term);
}

std::string written_transmission(const TermPrinter& printer, const Transmission& sent) {
  const ChannelKeys& channels = printer.functions->channels;
  const auto end = [&](TermId key) {
    if (const TermId owner = channels.owner(printer.terms, key); owner != no_term) return printer.item(owner);
    const bool is_agents =
        printer.terms.op(key) == Op::apply && printer.terms.arg(key, 0) == channels.pseudonym;
    return formatted("[{}]", printer.write(is_agents ? printer.terms.arg(key, 1) : key));
  };
  return formatted("({}{}{}: {})", sent.sender_key == no_term ? "" : end(sent.sender_key) + " ", sent.arrow(),
                   sent.recipient_key == no_term ? "" : " " + end(sent.recipient_key),
                   printer.write(sent.payload));
}

}  // namespace

std::string TermPrinter::write(TermId term) const {
  const std::span<const TermId> parts = terms.args(term);
  if (parts.empty()) return leaf(term);
  if (const auto sent = transmission_in(*this, term)) return written_transmission(*this, *sent);
  const bool is_hlpsl = style == Style::hlpsl || style == Style::hlpsl_source;
  const auto argument = [&](TermId part) { return is_hlpsl ? write(part) : item(part); };
  if (style == Style::hlpsl_source) {
    if (terms.head(term) == sym::set) return "set";
    if (terms.head(term) == sym::enumeration) return formatted("{{{}}}", joined(parts, ",", argument));
    if (terms.op(term) == Op::apply)
      return formatted("{}({})", parts[0] == type::hash_func ? "hash" : write(parts[0]), write(parts[1]));
  }
  if (is_hlpsl && terms.op(term) == Op::xor_) return written_sum(*this, parts);
  if (is_application(*this, term)) return formatted("{}({})", written_key(*this, parts[0]), write(parts[1]));
  if (terms.op(term) == Op::inv)
    if (const std::optional<std::string> named = named_inverse(*this, parts[0])) return *named;
  if (terms.op(term) == Op::scrypt && style == Style::anb)
    return formatted("{{|{}|}}{}", write(parts[1]), written_key(*this, parts[0]));
  switch (terms.op(term)) {
    case Op::pair: return item(parts[0]) + (is_hlpsl ? "." : ", ") + write(parts[1]);
    case Op::crypt:
    case Op::scrypt:
      return formatted("{{{}}}{}{}", write(parts[1]), is_hlpsl ? "_" : "", written_key(*this, parts[0]));
    default: return formatted("{}({})", terms.name(term), joined(parts, is_hlpsl ? "," : ", ", argument));
  }
}

std::string TermPrinter::item(TermId term) const {
  const bool is_list =
      terms.op(term) == Op::pair && !is_application(*this, term) && !transmission_in(*this, term);
  return is_list ? "(" + write(term) + ")" : write(term);
}

std::string in_hlpsl(const Terms& terms, TermId term) {
  return TermPrinter{terms, Style::hlpsl_source, [&](TermId leaf) { return terms.show(leaf); }}.write(term);
}

}  // namespace sate
