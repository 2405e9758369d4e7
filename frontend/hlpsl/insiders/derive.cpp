#include "frontend/hlpsl/insiders/derive.hpp"

#include <algorithm>
#include <map>

#include "frontend/hlpsl/insiders/writer.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

class Deriver {
 public:
  explicit Deriver(const World& world) : world_(world), spec_(world.spec), terms_(world.terms) {}

  Additions run() {
    for (const Unfolded* part : world_.with_intruder) ++in_file_[plain_text_of(*part)];
    for (const Session& session : world_.sessions) {
      const Cast cast(world_, session);
      for (const Member& member : cast.members()) {
        if (cast.is_user(member))
          add_insider(session, cast, member);
        else
          note_roles(member, honest_roles_);
      }
    }
    describe();
    return std::move(added_);
  }

 private:
  std::optional<Composition> as_it_is(const Unfolded& node, std::vector<TermId>& declared) const {
    return CallWriter(world_, {}, {}, declared).composition_for(node);
  }

  std::string plain_text_of(const Unfolded& node) const {
    std::vector<TermId> declared;
    const std::optional<Composition> written = as_it_is(node, declared);
    return written ? text_of(spec_, *written) : "";
  }

  void note_roles(const Member& member, std::vector<std::string_view>& roles) const {
    for (const Unfolded* instance : member.instances)
      add_once(roles, spec_.definitions[instance->callee].name);
  }

  // An entry that is about other agents only must not get a key of the insider's.
  std::optional<TermId> entry_like(TermId entry, const Member& member, const Identity& identity) const {
    const std::vector<TermId> constants = constants_in(terms_, entry);
    if (names_an_agent(terms_, entry) && !contains(constants, member.agent)) return std::nullopt;
    const TermId renamed = identity.renamed(terms_, entry);
    return renamed == entry || contains(constants, intruder_name) ? std::nullopt : std::optional(renamed);
  }

  // The insider is registered wherever the agent that it replaces is registered.
  SetElements entries_for(const Cast& cast, const Member& member, const Identity& identity) const {
    SetElements entries;
    for (const TermId set : cast.sets()) {
      if (cast.is_private(set, member) || contains(member.pools, set)) continue;
      const std::vector<TermId>& present = world_.elements.at(set);
      for (const TermId entry : present)
        if (const auto own = entry_like(entry, member, identity); own && !contains(present, *own))
          add_once(entries[set], *own);
    }
    return entries;
  }

  void add_insider(const Session& session, const Cast& cast, const Member& member) {
    std::vector<TermId> constants = added_.constants;
    const Identity identity = identity_for(world_, cast, member, constants);
    if (!identity.obstacle.empty()) return refuse(member, identity.obstacle);
    const SetElements entries = entries_for(cast, member, identity);
    CallWriter writer(world_, identity, entries, constants);
    std::vector<Composition> parts = changed_parts(session.parts, writer);
    std::vector<Composition> servers = changed_parts(session.servers, writer);
    if (writer.has_failed()) return refuse(member, "a call has an argument that nothing sets");
    if (parts.empty() && servers.empty()) return;

    note_roles(member, played_roles_);
    for (Composition& part : parts) add_session(std::move(part));
    for (Composition& server : servers)
      if (add_once(servers_, text_of(spec_, server))) add_session(std::move(server));
    for (const TermId set : cast.sets())
      if (const auto variable = writer.variable_for(set); variable && entries.contains(set))
        for (const TermId entry : entries.at(set)) add_entry(*variable, writer.written(entry));
    for (const TermId fact : world_.facts)
      if (const auto own = entry_like(fact, member, identity); own && !contains(world_.facts, *own))
        add_once(added_.facts, writer.written(*own));
    for (const TermId known : identity.knowledge)
      if (!world_.is_known(known)) add_once(added_.knowledge, spec_.limited(known, world_.main.where));
    for (const TermId secret : identity.withheld) add_once(withheld_, world_.description(secret));
    for (const std::string& guess : identity.guesses) add_once(guesses_, guess);
    added_.constants = std::move(constants);
  }

  std::vector<Composition> changed_parts(const std::vector<const Unfolded*>& parts,
                                         CallWriter& writer) const {
    std::vector<Composition> changed;
    for (const Unfolded* part : parts)
      if (std::optional<Composition> written = writer.composition_for(*part))
        if (text_of(spec_, *written) != plain_text_of(*part)) changed.push_back(std::move(*written));
    return changed;
  }

  void add_session(Composition session) {
    std::size_t& unmatched = in_file_[text_of(spec_, session)];
    if (unmatched > 0)
      --unmatched;
    else
      added_.sessions.push_back(std::move(session));
  }

  void add_entry(std::size_t variable, TermId entry) {
    const TermId set = spec_.definitions[world_.main.callee].variables[variable].old_value;
    const TermId insertion = terms_.make(spec_.insertion, {entry, set});
    if (std::ranges::count(added_.init, insertion, &Assignment::value) == 0)
      added_.init.push_back({variable, insertion, world_.main.where});
  }

  void refuse(const Member& member, const std::string& reason) {
    add_once(refusals_, formatted("no insider takes the place of {}: {}", terms_.name(member.agent), reason));
  }

  std::string summary() const {
    if (played_roles_.empty() && world_.sessions.empty())
      return "--insiders added nothing: it needs a session of honest agents as a pattern";
    if (played_roles_.empty() && refusals_.empty())
      return "--insiders added nothing: no goal names a peer whom the intruder could replace in a call";
    if (played_roles_.empty()) return "--insiders added nothing";
    const auto honest = filtered(honest_roles_, [&](auto role) { return !contains(played_roles_, role); });
    return formatted("--insiders added {}; the intruder is a user in the role {}{}{}",
                     added_.sessions.empty() ? "no session that the file lacks"
                                             : counted(added_.sessions.size(), "session"),
                     joined(played_roles_, " or "), honest.empty() ? "" : ", and never ",
                     joined(honest, " or "));
  }

  void describe() {
    InsiderReport& report = spec_.protocol.notes.insiders;
    report.summary = summary();
    report.gaps = refusals_;
    if (!withheld_.empty())
      report.gaps.push_back(
          formatted("an insider lacks {}, which the roles have without an argument; list what is public in "
                    "intruder_knowledge, and pass what is secret as an argument",
                    joined(withheld_, " and ")));
    if (!guesses_.empty())
      report.gaps.push_back(
          formatted("the model leaves open what an insider has, so this is a guess: {}. If it is wrong, "
                    "write that session yourself",
                    joined(guesses_, "; ")));
    if (played_roles_.empty()) return;
    std::vector<Composition> repeats;
    for (const Unfolded& part : world_.main.parts)
      if (part.is_repeat)
        if (std::optional<Composition> written = as_it_is(part, added_.constants))
          repeats.push_back(std::move(*written));
    report.lines = lines_of(world_, added_, repeats);
  }

  const World& world_;
  Specification& spec_;
  Terms& terms_;
  Additions added_;
  std::map<std::string, std::size_t> in_file_;  // how often the file has each session with the intruder
  std::vector<std::string> servers_;            // the calls of servers that have been added
  std::vector<std::string_view> played_roles_;
  std::vector<std::string_view> honest_roles_;
  std::vector<std::string> refusals_;
  std::vector<std::string> withheld_;
  std::vector<std::string> guesses_;
};

}  // namespace

Additions derive(Specification& spec, const std::vector<Body>& bodies, const Unfolded& main,
                 const SetElements& elements) {
  const World world(spec, bodies, main, elements);
  return Deriver(world).run();
}

}  // namespace sate::hlpsl::insiders
