#include "sate/printer.hpp"

#include "sate/format.hpp"

namespace sate {
namespace {

using Style = TermPrinter::Style;

// The key of a cipher, or the function of an application.
std::string written_key(const TermPrinter& printer, TermId key) {
  const bool is_cipher = printer.terms.op(key) == Op::crypt || printer.terms.op(key) == Op::scrypt;
  return is_cipher && printer.style != Style::hlpsl_source ? "(" + printer.write(key) + ")"
                                                           : printer.item(key);
}

// The xor of HLPSL takes two arguments.
std::string written_sum(const TermPrinter& printer, std::span<const TermId> summands) {
  if (summands.size() == 1) return printer.write(summands[0]);
  return formatted("xor({},{})", printer.write(summands[0]), written_sum(printer, summands.subspan(1)));
}

}  // namespace

std::string TermPrinter::write(TermId term) const {
  const std::span<const TermId> parts = terms.args(term);
  if (parts.empty()) return leaf(term);
  const bool is_hlpsl = style != Style::alice_and_bob;
  const auto argument = [&](TermId part) { return is_hlpsl ? write(part) : item(part); };
  if (style == Style::hlpsl_source) {
    if (terms.head(term) == sym::set) return "set";
    if (terms.head(term) == sym::enumeration) return formatted("{{{}}}", joined(parts, ",", argument));
    if (terms.op(term) == Op::apply)
      return formatted("{}({})", parts[0] == type::hash_func ? "hash" : write(parts[0]), write(parts[1]));
  }
  if (is_hlpsl && terms.op(term) == Op::xor_) return written_sum(*this, parts);
  switch (terms.op(term)) {
    case Op::pair: return item(parts[0]) + (is_hlpsl ? "." : ", ") + write(parts[1]);
    case Op::crypt:
    case Op::scrypt:
      return formatted("{{{}}}{}{}", write(parts[1]), is_hlpsl ? "_" : "", written_key(*this, parts[0]));
    case Op::apply: return formatted("{}({})", written_key(*this, parts[0]), write(parts[1]));
    default: return formatted("{}({})", terms.name(term), joined(parts, is_hlpsl ? "," : ", ", argument));
  }
}

std::string TermPrinter::item(TermId term) const {
  return terms.op(term) == Op::pair ? "(" + write(term) + ")" : write(term);
}

std::string in_hlpsl(const Terms& terms, TermId term) {
  return TermPrinter{terms, Style::hlpsl_source, [&](TermId leaf) { return terms.show(leaf); }}.write(term);
}

}  // namespace sate
