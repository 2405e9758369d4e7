// Each test has exceptions for the ways in which correct models do the same thing on purpose.
#include "frontend/hlpsl/warnings.hpp"

#include <algorithm>

#include "frontend/characters.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {
namespace {

// By convention the name of a sending channel has "snd" or "send" in it or starts with S. Failing that, the
// direction that is used more often is taken to be meant.
bool is_meant_for_sending(std::string_view channel, std::ptrdiff_t sendings, std::ptrdiff_t receptions) {
  std::string name(channel);
  for (char& c : name) c = in_lower_case(c);
  const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (has("rcv") || has("rec")) return false;
  if (has("snd") || has("send") || name.starts_with('s')) return true;
  return !name.starts_with('r') && sendings >= receptions;
}

}  // namespace

void check_channels(Specification& spec, const Definition& role, const std::vector<Clauses>& written) {
  std::vector<ChannelUse> uses;
  for (const Clauses& clauses : written) append_all(uses, clauses.channels);
  const auto count = [&](std::string_view channel, bool is_sending) {
    return std::ranges::count_if(
        uses, [&](const ChannelUse& use) { return use.channel == channel && use.is_sending == is_sending; });
  };
  for (const Variable& channel : role.variables) {
    if (channel.type != type::channel) continue;
    spec.budget.poll();
    const std::ptrdiff_t sendings = count(channel.name, true);
    const std::ptrdiff_t receptions = count(channel.name, false);
    if (sendings == 0 || receptions == 0) continue;
    const bool sends = is_meant_for_sending(channel.name, sendings, receptions);
    const auto other = std::ranges::find_if(role.variables, [&](const Variable& one) {
      return one.type == type::channel && one.name != channel.name &&
             is_meant_for_sending(one.name, count(one.name, true), count(one.name, false)) != sends;
    });
    if (other == role.variables.end()) continue;
    for (const ChannelUse& use : uses) {
      if (use.channel != channel.name || use.is_sending == sends) continue;
      spec.log.warn(
          use.channel, "channel-both-ways",
          sends ? about("before =|> a channel receives, but the role also sends on '{}'", channel.name)
                : about("after =|> a channel sends, but the role also receives on '{}'", channel.name),
          formatted("to {} this message, move it {} =|>; to {} it, write {}", sends ? "send" : "receive",
                    sends ? "after" : "before", sends ? "receive" : "send", other->name));
      spec.log.may_block(use.channel, role.name);
    }
  }
}

// Sending both values is how a key is renewed.
void check_old_values(Specification& spec, const Definition& role, const Clauses& clauses) {
  const auto is_sent = [&](TermId value) {
    std::vector<TermId> carriers{value};
    for (std::size_t next = 0; next < carriers.size(); ++next)
      for (const Assignment& other : clauses.assignments)
        if (other.value != no_term && occurs(spec.terms, carriers[next], other.value))
          add_once(carriers, role.variables[other.variable].new_value);
    return std::ranges::any_of(clauses.sends,
                               [&](TermId message) { return mentions_any(spec.terms, message, carriers); });
  };
  for (const Assignment& assignment : clauses.assignments) {
    spec.budget.poll();
    const Variable& variable = role.variables[assignment.variable];
    if (assignment.value != no_term || !is_sent(variable.old_value) || is_sent(variable.new_value)) continue;
    const auto in_actions = std::span(clauses.uses).subspan(clauses.guard_uses);
    const std::string_view where = std::ranges::find(in_actions, variable.old_value, &Use::value)->where;
    if (spec.log.has_warning_at(where)) continue;
    spec.log.warn(where, "old-value-sent",
                  about("this is the old value of '{}': the fresh one is not sent", variable.name),
                  formatted("write {}' for the value that new() gives it here", variable.name));
    spec.log.may_block(where, role.name, variable.name);
  }
}

// To name one agent in both places is a known way to leave the agents out of a goal.
void check_event_agent(Specification& spec, const Definition& role, const Node& call) {
  if (!role.player || call.calls("secret")) return;
  const std::string_view player = role.variables[*role.player].name;
  const std::string_view first = call[1].text;
  const std::string_view second = call[2].text;
  const Variable* named = role.find(first);
  if (named == nullptr || named->type != type::agent || first == player || first == second) return;
  const std::string_view event = call[0].text;
  spec.log.warn(
      call[1].text, "event-by-other-agent",
      about("the first agent of a {1} is the one who raises it, but '{0}' does not play this role", first,
            event),
      second == player
          ? formatted("the agents look swapped: write {}({}, {}, ...)", event, player, first)
          : formatted("write {}({}, ...), unless {} is meant to speak for {}", event, player, player, first));
}

}  // namespace sate::hlpsl
