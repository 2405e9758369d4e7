// PEGTL's analysis finds the two ways in which a grammar can loop forever: left recursion, and the repetition
// of a rule that may match nothing.
#include "frontend/avispa/grammar.hpp"

#include <tao/pegtl/contrib/analyze.hpp>

#include "frontend/anb/grammar.hpp"
#include "frontend/aviss/grammar.hpp"
#include "frontend/dimspec/grammar.hpp"
#include "frontend/hlpsl/grammar.hpp"
#include "frontend/proverif/syntax/grammar.hpp"
#include "frontend/sas/grammar.hpp"
#include "frontend/sate/grammar.hpp"
#include "frontend/spdl/grammar.hpp"
#include "tests/support/catch.hpp"

namespace sate {
namespace {

// A parser applies the blanks after each token, so they are analysed apart. With -1 nothing is printed.
template <class... Rules>
std::size_t endless_loops() {
  return (tao::pegtl::analyze<Rules>(-1) + ...);
}

TEST_CASE("no grammar can loop without reading input") {
  CHECK(endless_loops<hlpsl::grammar::file, hlpsl::grammar::blanks>() == 0);
  CHECK(endless_loops<anb::grammar::file, anb::grammar::blanks>() == 0);
  CHECK(endless_loops<spdl::grammar::file, spdl::grammar::blanks, spdl::grammar::pieces>() == 0);
  namespace pv = proverif::reading::grammar;
  CHECK(endless_loops<pv::model, pv::library, pv::blanks>() == 0);
  CHECK(endless_loops<avispa::grammar::file, avispa::grammar::blanks>() == 0);
  CHECK(endless_loops<aviss::grammar::file, aviss::grammar::blanks>() == 0);
  CHECK(endless_loops<spec::grammar::file, spec::grammar::blanks>() == 0);
  CHECK(endless_loops<sas::grammar::file>() == 0);
  CHECK(endless_loops<dimspec::grammar::file>() == 0);
}

enum class Kind : std::uint8_t { sum };
struct left_recursive : syntax::node<Kind::sum, syntax::expect<"a sum", left_recursive>, syntax::token<"+">> {
};
struct idle : syntax::star<syntax::omission<syntax::word, "a comma is missing", "">> {};

TEST_CASE("the analysis sees through our own rules") {
  CHECK(endless_loops<left_recursive>() > 0);
  CHECK(endless_loops<idle>() > 0);
}

}  // namespace
}  // namespace sate
