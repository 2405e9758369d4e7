#include "frontend/spdl/switches.hpp"

#include <charconv>
#include <optional>
#include <utility>

#include "frontend/limits.hpp"

namespace sate::spdl {
namespace {

// Takes the first word off `text`.
std::string_view next_word(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

// The switch that a word starts with: --match for --match=2, and -m for -m2.
std::string_view switch_in(std::string_view word) {
  return word.substr(0, word.starts_with("--") ? word.find('=') : 2);
}

// The number in the rest of `word`, or else in the next word of `text`.
unsigned number_for(std::string_view word, std::string_view& text, std::size_t most, DiagnosticLog& log) {
  std::string_view digits = word.substr(switch_in(word).size());
  if (digits.starts_with('=')) digits.remove_prefix(1);
  if (digits.empty()) digits = next_word(text);
  unsigned number = 0;
  const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (fault == std::errc{} && end == digits.data() + digits.size() && number <= most) return number;
  log.error(word, about("{} takes a number from 0 to {}", switch_in(word), most));
  return 1;
}

// These only choose what Scyther prints or how it searches, or leave runs out. Any other may add runs, as
// --disable-agenttypecheck does.
bool adds_no_runs(std::string_view name) {
  constexpr std::string_view harmless =
      " -a -A -C -d -E -H -l -o -T -x --agent-unfold --all-attacks --append-errors --append-output "
      "--auto-claims"
      " --check --class --clusters --concrete --count-states --dot-output --echo --errors --expert "
      "--extravert"
      " --filter --heuristic --human-readable --init-unique --intruder-actions --lightness --max-attacks"
      " --max-length --max-of-role --monochrome --no-exitcodes --output --plain --proof --prune"
      " --remove-claims --resp-unique --role-unique --scan-claims --timer --xml-output ";
  return harmless.find(formatted(" {} ", name)) != std::string_view::npos;
}

void ignore_switch(std::string_view word, bool may_add_runs, Hint hint, DiagnosticLog& log) {
  const std::string name = excerpt(switch_in(word));
  if (may_add_runs)
    log.omit(log.place(word), formatted("attacks that the switch {} allows are not searched", name));
  log.warn(word, "ignored-switch", about("the switch {} is ignored", name), std::move(hint));
}

// The switches of the compromise branch (Basin and Cremers, "Know your enemy: compromising adversaries in
// protocol analysis", 2014) that mean one of our kinds. Each takes 0 or 1.
constexpr std::pair<std::string_view, Compromise> reveals[] = {
    {"--LKRafter", Compromise::after},
    {"--LKRaftercorrect", Compromise::after_passive},
    {"--LKRactor", Compromise::actor},
    {"--SKR", Compromise::session_keys},
    {"--RNR", Compromise::randomness}};

// Its other switches that take a number.
struct ForeignSwitch {
  std::string_view name;
  unsigned most;
  std::optional<unsigned> idle;  // the value with which it changes nothing
  std::string_view hint;
  bool may_add_runs = true;
};

constexpr std::string_view state_hint =
    "sate does not reveal a run's whole state; --compromise ephemeral leaks the fresh values of other runs";
constexpr ForeignSwitch foreign_switches[] = {
    {"--LKRothers", 1, 1, "the intruder always has Eve's keys, so an attack may use them", false},
    {"--LKRafterours", 1, 0, "--LKRafter=1 leaks the keys of these agents, and those of all others too"},
    {"--SSR", 1, 0, state_hint},
    {"--SSRfilter", 1, 0, state_hint},
    {"--SSRinfer", 2, std::nullopt, state_hint},  // any value turns --SSR on
    {"--RNRinfer", 1, 0, "--RNR=1 leaks the fresh values of all runs"},
    {"--partner-definition", 6, 1, "partners are always the runs with matching histories, as under 1"}};

// Returns false if `word` is none of these switches.
bool read_compromise_switch(std::string_view word, std::string_view& text, Switches& switches,
                            DiagnosticLog& log) {
  for (const auto& [name, kind] : reveals) {
    if (name != switch_in(word)) continue;
    std::erase(switches.compromise, kind);
    if (number_for(word, text, 1, log) == 1) switches.compromise.push_back(kind);
    return true;
  }
  for (const ForeignSwitch& foreign : foreign_switches) {
    if (foreign.name != switch_in(word)) continue;
    if (number_for(word, text, foreign.most, log) != foreign.idle)
      ignore_switch(word, foreign.may_add_runs, std::string(foreign.hint), log);
    return true;
  }
  return false;
}

}  // namespace

void read_switches(std::string_view text, Switches& switches, DiagnosticLog& log) {
  for (std::string_view word = next_word(text); !word.empty(); word = next_word(text)) {
    const std::string_view name = switch_in(word);
    if (name == "--max-runs" || name == "-r" || name == "--unbounded") {
      const unsigned runs = name == "--unbounded" ? 0 : number_for(word, text, limits::runs, log);
      switches.runs = runs == 0 ? Switches{}.runs : runs;
      if (runs == 0)
        log.warn(word, "ignored-switch",
                 formatted("the search for attacks always has a bound, which is {} runs by default",
                           switches.runs),
                 "a goal that is 'proved' holds for any number of runs; --prove asks for that of every goal");
    } else if (name == "--match" || name == "-m") {
      switches.matching = static_cast<Switches::Matching>(number_for(word, text, 2, log));
    } else if (name == "--untyped" || name == "-u") {
      switches.matching = Switches::Matching::untyped;
    } else if (name == "--one-role-per-agent") {
      switches.one_role_per_agent = true;
    } else if (name == "--tupling" || name == "--la-tupling" || name == "--ra-tupling") {
      if (name == "--tupling" ? number_for(word, text, 1, log) == 1 : name == "--la-tupling")
        log.error(word, "tuples that nest to the left are not supported",
                  "remove the switch, and write such a tuple with brackets: ((a, b), c)");
    } else if (word.starts_with('-') && !read_compromise_switch(word, text, switches, log)) {
      ignore_switch(
          word, !adds_no_runs(name),
          "sate takes --max-runs, --match, --untyped, --one-role-per-agent, --LKRafter, --LKRaftercorrect, "
          "--LKRactor, --SKR and --RNR from an option line",
          log);
    }
  }
}

}  // namespace sate::spdl
