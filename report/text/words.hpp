// The words in which every format speaks of a Result.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sate/result.hpp"

namespace sate {

// "no-attack", as scripts see it.
std::string_view name_of(Verdict verdict);

// "no attack", as people see it.
std::string_view phrase_of(Verdict verdict);
// The same, or "proved". A goal that only asks about an event is "reachable", "unreachable" if that is
// proved, or "not reached".
std::string_view phrase_of(const GoalResult& goal);
// Whether the goal only asks if an event can happen, and it can. Its verdict is `attack`, but it is no flaw.
bool is_reached(const GoalResult& goal);
// The overall verdict as people see it: that of the goals that are not merely reached.
Verdict worded_verdict(const Result& result);
// "2 events are reachable"; empty if none is.
std::string reached_count(const Result& result);
// "no attack in this scenario (exhaustive); 1 event is reachable", for a result without a flaw.
std::string answer_of(const Result& result);
// "Attack on secrecy_of_nb", "A run that reaches event(done)".
std::string trace_heading(const std::vector<const GoalResult*>& goals);
// Whether every goal is proved, beside those that are merely reached.
bool is_proved(const Result& result);

// "sessions 2, loops 3 (reached)"; empty without bounds.
std::string bounds_of(const Result& result);

// What follows "no attack" or "no plan" to say how far that goes; empty for other verdicts.
std::string scope_of(const Result& result);

// The name, with what is claimed if the name does not say: "nspk,R,R1 (Secret Ni)".
std::string title_of(const GoalResult& goal);
// The goals that have an attack, and are not merely reached.
std::vector<const GoalResult*> broken_goals(const Result& result);
// Their titles on one line. Semicolons part them if one is a phrase, which may have commas of its own.
std::string goal_list(const std::vector<const GoalResult*>& goals);

// Null if there is none, or if it has no steps.
const Trace* honest_run_of(const Result& result);

// A language of processes has no transitions. What never happens there is a statement, and has no label.
inline bool is_statement(const DeadTransition& dead) { return dead.label.empty(); }
// "transition 2 of role alice never fires", or "this statement of process P can never run".
std::string never_happens(const DeadTransition& dead);
// "2 transitions never fire", or "2 more statements can never run".
std::string dead_count(std::size_t count, bool are_statements, bool are_further = false);

// Why the model may not be what its author meant: "2 transitions never fire, 1 warning"; empty if nothing
// suggests so. This is what --strict fails on.
std::string warning_counts(const Result& result);

// "secrecy_of_nb: the intruder knows Nb", for the step that ends an attack.
Phrase violation_of(const Step& goal);

// The kinds of compromise whose leaks the trace has, in their order there.
std::vector<std::string> kinds_in(const Trace& trace);
// " under --compromise after,actor", to follow "attack"; empty if the trace has no leak.
std::string under_compromise(const Trace& trace);
// "LEAK (after) from b", for an arrow that is one. A secret that is nobody's in particular has no "from".
std::string leak_heading(const Arrow& leak);
// The channel of an arrow that has one, as it stands in a sentence: "*->*" as it is, and c for "-c->".
std::string channel_of(const Arrow& arrow);
// Whether the step has leaks and no message.
bool only_leaks(const Step& step);

// "line 12: MESSAGE", or the message alone for the file as a whole.
std::string message_with_line(const Diagnostic& diagnostic);

}  // namespace sate
