// The Prolog Intermediate Format (section 3 of the AVISS report): one fact problem(Options,Rules), with a
// term lrr(Label,Category,Left,Right) for each rule, and the knowledge of a role as Prolog lists.
#include <ostream>

#include "frontend/aviss/file.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/prolog_names.hpp"
#include "sate/format.hpp"

namespace sate {
namespace aviss {
namespace {

struct PifWriter {
  std::string rule(const IfRule& rule) {
    return formatted("lrr({},{},\n    {},\n    {})", atom(rule.label), atom(name_of(rule.category)),
                     facts(rule.left), facts(rule.right));
  }

  std::string atom(std::string_view name) { return names.of(terms.symbol(name)); }

  std::string facts(const std::vector<TermId>& side) {
    return formatted("[{}]", joined(side, ",\n     ", [&](TermId fact) { return show(fact); }));
  }

  std::string knowledge(TermId list) {
    std::vector<std::string> elements;
    for (; words.is(list, words.c, 2); list = terms.arg(list, 1))
      elements.push_back(show(terms.arg(list, 0)));
    if (terms.name(list) == "etc" || terms.name(list) == "etc2")
      return formatted("[{}]", joined(elements, ","));
    return elements.empty() ? show(list) : formatted("[{}|{}]", joined(elements, ","), show(list));
  }

  std::string show(TermId term) {
    if (terms.is_variable(term)) return names.of_variable(term);
    std::string text = names.of(terms.head(term));
    for (std::size_t i = 0; i < terms.args(term).size(); ++i) {
      const bool is_list = words.is_state(term) && (i == w_field::acquired || i == w_field::initial);
      text += i == 0 ? '(' : ',';
      text += is_list ? knowledge(terms.arg(term, i)) : show(terms.arg(term, i));
    }
    if (!terms.args(term).empty()) text += ')';
    return text;
  }

  Terms& terms;
  FormatSymbols words{terms};
  PrologNames names{terms, true};
};

}  // namespace
}  // namespace aviss

void write_pif(std::ostream& out, const Source& source, Budget& budget) {
  aviss::IfFile file = aviss::parse_if(source, budget);
  aviss::PifWriter writer{file.terms};
  out << formatted("problem([{}],[", file.typed ? "typed" : "untyped");
  for (const aviss::IfRule& rule : file.rules) {
    budget.poll();
    out << (&rule == file.rules.data() ? "\n  " : ",\n  ") << writer.rule(rule);
  }
  out << "\n]).\n";
}

}  // namespace sate
