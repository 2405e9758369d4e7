#include "frontend/sas/syntax.hpp"

#include <tao/pegtl.hpp>

#include "sate/format.hpp"

namespace sate::sas {
namespace {
namespace grammar {

using namespace tao::pegtl;

// A rule that has to match, or else `What` was expected.
template <class What>
struct expected : success {};
template <class Rule, class What>
struct need : sor<Rule, expected<What>> {};

struct gap : star<space> {};
struct digits : seq<opt<one<'-'>>, plus<digit>, at<space>> {};
struct number : seq<digits, gap> {};
struct name : plus<not_one<'\n'>> {};
struct name_line : seq<name, gap> {};

template <class Text>
struct word : seq<Text, at<space>, gap> {};
template <class Text>
struct closing : seq<Text, at<space>> {};
template <SectionKind Kind, class Begin, class End, class... Body>
struct section : seq<word<Begin>, Body..., need<closing<End>, End>, gap> {};

struct a_number : TAO_PEGTL_STRING("a number") {};
struct a_name : TAO_PEGTL_STRING("a name") {};
struct the_end : TAO_PEGTL_STRING("the end of the file") {};
struct numbers : star<number> {};
struct value : seq<not_at<TAO_PEGTL_STRING("end_variable")>, not_at<TAO_PEGTL_STRING("begin_")>, name_line> {
};

using enum SectionKind;
struct version_section
    : section<version, TAO_PEGTL_STRING("begin_version"), TAO_PEGTL_STRING("end_version"), numbers> {};
struct metric_section
    : section<metric, TAO_PEGTL_STRING("begin_metric"), TAO_PEGTL_STRING("end_metric"), numbers> {};
struct variable_section
    : section<variable, TAO_PEGTL_STRING("begin_variable"), TAO_PEGTL_STRING("end_variable"),
              need<name_line, a_name>, rep<2, need<number, a_number>>, star<value>> {};
struct mutex_section : section<mutex_group, TAO_PEGTL_STRING("begin_mutex_group"),
                               TAO_PEGTL_STRING("end_mutex_group"), numbers> {};
struct state_section
    : section<state, TAO_PEGTL_STRING("begin_state"), TAO_PEGTL_STRING("end_state"), numbers> {};
struct goal_section : section<goal, TAO_PEGTL_STRING("begin_goal"), TAO_PEGTL_STRING("end_goal"), numbers> {};
struct operator_section : section<op, TAO_PEGTL_STRING("begin_operator"), TAO_PEGTL_STRING("end_operator"),
                                  need<name_line, a_name>, numbers> {};
struct rule_section : section<rule, TAO_PEGTL_STRING("begin_rule"), TAO_PEGTL_STRING("end_rule"), numbers> {};

struct section_count : number {};
template <class Item, class What>
struct counted : seq<need<section_count, What>, star<Item>> {};

struct file : seq<gap, need<version_section, TAO_PEGTL_STRING("begin_version")>,
                  need<metric_section, TAO_PEGTL_STRING("begin_metric")>,
                  counted<variable_section, TAO_PEGTL_STRING("the number of variables")>,
                  counted<mutex_section, TAO_PEGTL_STRING("begin_variable or the number of mutex groups")>,
                  need<state_section, TAO_PEGTL_STRING("begin_mutex_group or begin_state")>,
                  need<goal_section, TAO_PEGTL_STRING("begin_goal")>,
                  counted<operator_section, TAO_PEGTL_STRING("the number of operators")>,
                  counted<rule_section, TAO_PEGTL_STRING("begin_operator or the number of axioms")>,
                  need<eof, the_end>> {};

}  // namespace grammar

struct Collector {
  const Source& source;
  const std::function<void(const Section&)>& take;
  Section section;

  void finish(SectionKind kind) {
    section.kind = kind;
    take(section);
    section.names.clear();
    section.numbers.clear();
  }
};

template <char... Characters>
std::string text_of(tao::pegtl::string<Characters...> /*rule*/) {
  return {Characters...};
}

template <SectionKind Kind, class... Rules>
SectionKind kind_of(const grammar::section<Kind, Rules...>& /*rule*/) {
  return Kind;
}

template <class Rule>
struct Collect : tao::pegtl::nothing<Rule> {};

template <class Rule>
  requires requires { kind_of(Rule{}); }
struct Collect<Rule> {
  static void apply0(Collector& collector) { collector.finish(kind_of(Rule{})); }
};

template <>
struct Collect<grammar::section_count> {
  static void apply0(Collector& collector) {
    collector.section.end = collector.section.numbers.front();
    collector.finish(SectionKind::count);
  }
};

template <>
struct Collect<grammar::digits> {
  static void apply(const auto& input, Collector& collector) {
    collector.section.numbers.push_back(input.string_view());
  }
};

template <>
struct Collect<grammar::name> {
  static void apply(const auto& input, Collector& collector) {
    const std::string_view line = input.string_view();
    collector.section.names.push_back(line.substr(0, line.find_last_not_of(" \t") + 1));
  }
};

template <class Text>
struct Collect<grammar::closing<Text>> {
  static void apply(const auto& input, Collector& collector) { collector.section.end = input.string_view(); }
};

template <class What>
struct Collect<grammar::expected<What>> {
  static void apply(const auto& input, const Collector& collector) {
    const std::string_view text = collector.source.text();
    const std::string_view rest = text.substr(static_cast<std::size_t>(input.begin() - text.data()));
    if (rest.empty())
      throw InputError(collector.source.place(text.empty() ? 0 : text.size() - 1),
                       formatted("expected {}, but the file ends", text_of(What{})));
    throw InputError(collector.source.place(rest.substr(0, rest.find_first_of(" \t\n"))),
                     formatted("expected {}", text_of(What{})));
  }
};

}  // namespace

void parse(const Source& source, const std::function<void(const Section&)>& take) {
  tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy> input(source.text().data(), source.text().size(),
                                                                  "");
  Collector collector{source, take, {}};
  tao::pegtl::parse<grammar::file, Collect>(input, collector);
}

}  // namespace sate::sas
