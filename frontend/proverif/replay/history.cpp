#include "frontend/proverif/replay/history.hpp"

#include <algorithm>
#include <map>

#include "sate/format.hpp"

namespace sate::proverif::concrete {
namespace {

// The others are steps of one process that nobody sees. They can all be moved back to its act before, or, for
// a release, to the rendezvous, and so are over by the time that a later phase begins.
bool is_seen_by_others(const Act& act) {
  using enum Deed::Kind;
  const Deed::Kind kind = act.deed.kind;
  return kind != spawn && kind != start && kind != fresh && kind != offer && kind != release;
}

class Referee {
 public:
  Referee(const Program& program, const std::vector<Act>& acts, Knowledge& knowledge)
      : program_(program), acts_(acts), knowledge_(knowledge) {}

  void check(const Act& act) {
    if (is_seen_by_others(act) || is_only_overheard(act)) enter_phase_of(act);
    switch (act.deed.kind) {
      case Deed::Kind::reveal: return knowledge_.learn(act.value, act.time + 1);
      case Deed::Kind::input: return check_input(act);
      case Deed::Kind::output: check_channel(act); return knowledge_.learn(act.value, act.time + 1);
      case Deed::Kind::offer:
        if (is_only_overheard(act)) knowledge_.learn(act.value, act.time + 1);
        offers_[act.deed.ticket] = {&act, false};
        return;
      case Deed::Kind::take: return check_rendezvous(act);
      case Deed::Kind::release: return check_release(act);
      default: return;
    }
  }

 private:
  struct Offer {
    const Act* act = nullptr;
    bool is_taken = false;
  };

  void enter_phase_of(const Act& act) {
    if (act.phase < phase_) reject(act, formatted("comes after phase {} has begun", phase_));
    if (act.phase != every_phase) phase_ = act.phase;
  }

  // A passive intruder may receive a message that no process takes. It hears any other when that is taken.
  bool is_only_overheard(const Act& act) {
    return program_.has_passive_attacker && is_left_lying(act, acts_) &&
           knowledge_.since(act.channel) != never;
  }

  void check_channel(const Act& act) {
    if (knowledge_.since(act.channel) == never)
      reject(act, "is on a channel that the intruder does not know");
  }

  void check_input(const Act& act) {
    if (program_.has_passive_attacker) reject(act, "gets a message from the intruder, who is passive");
    check_channel(act);
    if (knowledge_.since(act.value) == never)
      reject(act, program_.ignores_types
                      ? "gets a message that the intruder cannot compute"
                      : "gets a message that the intruder cannot compute in a well-typed way");
  }

  void check_rendezvous(const Act& act) {
    Offer& offer = offers_[act.deed.ticket];
    if (offer.act == nullptr) reject(act, "has no sender");
    const auto [earlier, later] = std::minmax(offer.act->phase, act.phase);
    if (earlier != later && later != every_phase) reject(act, "has no sender");
    enter_phase_of(*offer.act);
    if (offer.is_taken) reject(act, "gets a message that has been delivered before");
    if (offer.act->channel != act.channel || offer.act->value != act.value)
      reject(act, "gets something else than its sender has sent");
    offer.is_taken = true;
    if (knowledge_.since(act.channel) != never) knowledge_.learn(act.value, act.time + 1);
  }

  void check_release(const Act& act) {
    const Offer& offer = offers_[act.deed.ticket];
    if (!offer.is_taken || offer.act->process != act.process ||
        offer.act->deed.statement != act.deed.statement)
      reject(act, "goes on although nobody has received it");
  }

  const Program& program_;
  const std::vector<Act>& acts_;
  Knowledge& knowledge_;
  unsigned phase_ = 0;
  std::map<TermId, Offer> offers_;  // by ticket
};

}  // namespace

void check_history(const Program& program, const std::vector<Act>& acts, Knowledge& knowledge) {
  Referee referee(program, acts, knowledge);
  for (const Act& act : acts) referee.check(act);
}

Time end_of_phase(const std::vector<Act>& acts, unsigned phase) {
  const auto later = std::ranges::find_if(acts, [&](const Act& act) {
    return is_seen_by_others(act) && act.phase > phase && act.phase != every_phase;
  });
  return later == acts.end() ? static_cast<Time>(2 * acts.size() + 1) : later->time - 1;
}

}  // namespace sate::proverif::concrete
