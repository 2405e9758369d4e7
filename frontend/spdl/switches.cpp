#include "frontend/spdl/switches.hpp"

#include <charconv>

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
// --disable-agenttypecheck and the switches for compromise do.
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
    } else if (word.starts_with('-')) {
      if (!adds_no_runs(name))
        log.omit(log.place(word),
                 formatted("attacks that the switch {} allows are not searched", excerpt(name)));
      log.warn(word, "ignored-switch", about("the switch {} is ignored", excerpt(name)),
               "sate takes --max-runs, --match, --untyped and --one-role-per-agent from an option line");
    }
  }
}

}  // namespace sate::spdl
