#include "frontend/hlpsl/insiders/identity.hpp"

#include <algorithm>

#include "frontend/hlpsl/insiders/flow.hpp"
#include "frontend/hlpsl/insiders/identifiers.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

class IdentityMaker {
 public:
  IdentityMaker(const World& world, const Cast& cast, const Member& member, std::vector<TermId>& declared)
      : world_(world), terms_(world.terms), cast_(cast), member_(member), declared_(declared) {}

  Identity make() {
    if (member_.instances.empty())
      return {.obstacle = "that agent plays no role, so nothing shows which keys are its own"};
    if (const TermId secret = fixed_secret(); secret != no_term)
      return {.obstacle = formatted(
                  "the insider would learn {}, a secret of honest users that no argument can replace",
                  world_.description(secret))};
    made_.replacements[member_.agent] = intruder_name;
    for (const TermId item : member_.items) replace_own(item);
    replace_shared_arguments();
    if (made_.replacements.size() == 1) replace_secret_function();
    replace_identifiers();
    for (const TermId item : member_.items) replace_in_credential(item);
    if (const TermId key = fixed_key(); key != no_term)
      return {.obstacle = formatted("the insider's session would use {} as the honest one does; pass it to "
                                    "the roles as an argument",
                                    world_.description(key))};
    if (const Unfolded* instance = trusts_any_name())
      return {.obstacle = formatted("the role {} would use the insider's key for whatever name it receives",
                                    world_.spec.definitions[instance->callee].name)};
    made_.pools = member_.pools;
    replace_disclosed();
    for (const TermId item : member_.items) give(item);
    return std::move(made_);
  }

 private:
  // A goal's secret that the insider would be told, and that is the same in every session.
  TermId fixed_secret() const {
    for (const Promise* promise : cast_.promises()) {
      const TermId secret = promise->secret;
      if (secret == no_term || secret == member_.agent || terms_.op(secret) != Op::constant ||
          !contains(promise->agents, member_.agent) || world_.is_known(secret))
        continue;
      if (!world_.is_replaceable(secret) || terms_.type(secret) == type::agent) return secret;
    }
    return no_term;
  }

  // Whether the member sends the constant for its peer to read.
  bool is_content(TermId constant) const {
    return std::ranges::any_of(
        member_.instances, [&](const Unfolded* instance) { return world_.usage(instance).sends(constant); });
  }

  // Whether the insider has been given a secret that sets it apart from the honest agent.
  bool has_own_secret() const {
    return std::ranges::any_of(member_.items, [&](TermId item) {
      return is_changed(item) && !world_.is_public(item) && item != member_.agent &&
             identified_by(world_, cast_, item) == nullptr;
    });
  }

  // A key of the agent's that stays. Messages for the insider would then pass for messages to that agent.
  TermId fixed_key() const {
    for (const TermId secret : made_.withheld) {
      const TermId type = terms_.type(secret);
      if (type == type::symmetric_key || type == type::public_key) return secret;
      if (!has_own_secret() && !is_content(secret)) return secret;
    }
    return no_term;
  }

  // An instance that is given one user's key and is then told its peer's name stands for one that looks the
  // key up. With the insider's key, such an instance would let the insider pose as anybody.
  const Unfolded* trusts_any_name() const {
    for (const Member& other : cast_.members())
      for (const Unfolded* instance : other.instances) {
        const Usage& usage = world_.usage(instance);
        if (&other == &member_ || !usage.learns_its_peer || contains(usage.items, member_.agent)) continue;
        const auto names_insider = [&](const Promise& promise) {
          return contains(promise.agents, member_.agent);
        };
        if (std::ranges::any_of(usage.promises, names_insider)) continue;
        for (const TermId item : usage.items)
          if (is_changed(item) && !contains(constants_in(terms_, item), member_.agent)) return instance;
      }
    return nullptr;
  }

  // Names.

  bool is_free_for(TermId candidate, TermId old) const {
    for (const auto& [replaced, replacement] : made_.replacements)
      if (replacement == candidate) return false;
    return terms_.type(candidate) == terms_.type(old) &&
           (contains(declared_, candidate) || world_.is_spare(candidate));
  }

  // The insider's own constant is ki for ka and kis for kas, and otherwise password_i for password. A
  // constant that the insider is only told is news_for_i for news.
  std::string name_for(TermId old, bool belongs_to_insider) const {
    std::string name(is_digit(terms_.name(old)[0]) ? "n" : terms_.name(old));
    if (!belongs_to_insider) return name + "_for_i";
    const std::string_view agent = terms_.name(member_.agent);
    const std::size_t as_word = (name + '_').find(formatted("_{}_", agent));
    const std::size_t at = as_word != std::string::npos ? as_word + 1 : name.rfind(agent);
    const bool is_in_word = agent.size() == 1 && name.size() > 4 && name.find('_') == std::string::npos;
    if (at == std::string::npos || at == 0 || is_in_word) return name + "_i";
    return name.replace(at, agent.size(), "i");
  }

  // One key pair can serve the insider in all its roles.
  TermId existing_for(TermId old, const std::string& name, bool belongs_to_insider) const {
    const Specification& spec = world_.spec;
    const auto named = spec.constants.find(name);
    if (belongs_to_insider && named != spec.constants.end() && is_free_for(named->second.term, old))
      return named->second.term;
    for (const TermId made : declared_)
      if (terms_.name(made) == name && is_free_for(made, old)) return made;
    if (!belongs_to_insider || terms_.type(old) != type::public_key) return no_term;
    for (const std::string_view other : spec.constant_names)
      if (is_free_for(spec.constants.at(other).term, old)) return spec.constants.at(other).term;
    for (const TermId made : declared_)
      if (is_free_for(made, old)) return made;
    return no_term;
  }

  // Without `belongs_to_insider`, the insider is only to be told the replacement, which is then none of the
  // constants that the intruder has from the start.
  void replace(TermId old, bool belongs_to_insider) {
    world_.spec.budget.poll();
    if (made_.replacements.contains(old)) return;
    if (!world_.is_replaceable(old)) {
      if (belongs_to_insider) add_once(made_.withheld, old);
      return;
    }
    const std::string wanted = name_for(old, belongs_to_insider);
    TermId replacement = existing_for(old, wanted, belongs_to_insider);
    if (replacement == no_term) {
      std::string name = wanted;
      const auto declared = mapped(declared_, [&](TermId made) { return terms_.name(made); });
      for (unsigned number = 2; world_.spec.constants.contains(name) || contains(declared, name); ++number)
        name = formatted("{}{}", wanted, number);
      replacement = declared_.emplace_back(terms_.constant(name, terms_.type(old)));
    }
    made_.replacements[old] = replacement;
  }

  // What is replaced.

  bool is_changed(TermId term) const { return made_.renamed(terms_, term) != term; }

  void replace_own(TermId item) {
    if (world_.is_known(item)) return;
    if (terms_.op(item) == Op::constant && !world_.secrets_in(item).empty() &&
        identified_by(world_, cast_, item) == nullptr) {
      replace(item, true);
      if (is_changed(item) && cast_.other_holders(item, member_) > 1 && !world_.is_protected(item))
        guess("has a value of its own for {}, although several honest agents share that one", item);
    }
    if (terms_.op(item) == Op::inv && terms_.op(terms_.arg(item, 0)) == Op::constant)
      replace(terms_.arg(item, 0), true);
  }

  // The insider has an identifier of its own, and knows those of its peers.
  void replace_identifiers() {
    for (const TermId item : member_.items)
      for (const TermId constant : constants_in(terms_, item)) {
        if (is_changed(constant) || !may_be_identifier(world_, cast_, constant)) continue;
        const Member* owner = identified_by(world_, cast_, constant);
        if (owner == &member_) {
          replace(constant, true);
          give(constant);
          guess("has an identifier of its own for {}", constant);
        } else if (owner != nullptr && constant == item) {
          give_as_it_is(constant);
        } else if (owner == nullptr && world_.secrets_in(constant).empty()) {
          guess(is_content(constant) ? "sends the same {}, which is not taken for an identifier"
                                     : "uses the same {}, which is not taken for an identifier",
                constant);
        }
      }
  }

  // Replaces the arguments that a goal calls secrets of the member's, even if its role uses them only within
  // a hash.
  void replace_shared_arguments() {
    for (const Promise* promise : cast_.promises())
      if (contains(promise->agents, member_.agent) && is_argument(promise->secret) &&
          terms_.op(promise->secret) == Op::constant && !world_.secrets_in(promise->secret).empty()) {
        replace(promise->secret, true);
        give(promise->secret);
      }
  }

  // If the member has no other secret, a function that the intruder lacks is what protects the session.
  void replace_secret_function() {
    for (const TermId item : member_.items)
      if (terms_.op(item) != Op::constant && !world_.is_public(item) && !world_.secrets_in(item).empty())
        return;
    for (const TermId item : member_.items)
      if (world_.is_algorithm(item) && !world_.is_known(item)) replace(item, true);
  }

  bool is_argument(TermId constant) const {
    return std::ranges::any_of(
        member_.instances, [&](const Unfolded* instance) { return contains(instance->values, constant); });
  }

  // The other members who have the constant, on its own or within any credential but `except`.
  std::ptrdiff_t other_users(TermId constant, TermId except = no_term) const {
    const auto has_it = [&](TermId item) {
      return item != except && contains(constants_in(terms_, item), constant);
    };
    return std::ranges::count_if(cast_.members(), [&](const Member& other) {
      world_.spec.budget.poll();
      return &other != &member_ && std::ranges::any_of(other.items, has_it);
    });
  }

  bool is_key_of_others(TermId constant) const {
    for (const Member& other : cast_.members())
      for (const Unfolded* instance : other.instances)
        if (&other != &member_ && contains(world_.usage(instance).keys, constant)) return true;
    return false;
  }

  // exp(g,x), where x is another agent's alone and the base g is any term without secrets. Exponents
  // commute, so x need not be the outermost one.
  bool is_public_power(TermId item) const {
    if (terms_.op(item) != Op::exp || world_.is_protected(item)) return false;
    const TermId base = terms_.arg(item, 0);
    const TermId exponent = terms_.arg(item, 1);
    if (world_.secrets_in(exponent).empty() && is_public_power(base)) return true;
    return (world_.is_known(base) || world_.secrets_in(base).empty()) &&
           cast_.other_holders(exponent, member_) == 1;
  }

  // A credential that depends on nothing of the insider's would be the honest agent's own. So would a
  // certificate that names no agent, since all that its reader can check is what else it says.
  //
  // A pseudonym h(pw) is another matter if two other agents use pw between them: replacing pw would change
  // their messages too, and hide a replay of those. The insider then gets h(pw) as it is, provided that some
  // other secret sets the insider apart from the honest agent.
  void replace_in_credential(TermId item) {
    if (terms_.op(item) == Op::constant || world_.is_public(item) || world_.is_known(item)) return;
    const bool is_signed = terms_.is(item, sym::crypt) && terms_.op(terms_.arg(item, 0)) == Op::inv;
    const bool belongs_to_insider = std::ranges::any_of(constants_in(terms_, item), [&](TermId part) {
      return is_changed(part) &&
             !(identified_by(world_, cast_, part) == &member_ && is_named_after_pair(world_, cast_, part));
    });
    if (belongs_to_insider && (!is_signed || names_an_agent(terms_, item))) return;
    if (is_public_power(item)) {
      give_as_it_is(item);
      return guess("has {}, which is taken for a public key", item);
    }
    const bool may_share = terms_.is_ground(item) && has_own_secret();
    bool keeps_a_secret = false;
    for (const TermId secret : world_.secrets_in(is_signed ? terms_.arg(item, 1) : item)) {
      if (is_changed(secret) || identified_by(world_, cast_, secret) != nullptr) continue;
      if (may_share && is_kept_by_others(secret, item)) {
        keeps_a_secret = true;
        guess("has a credential with the same {} as honest agents use among themselves", secret);
        continue;
      }
      replace(secret, !belongs_to_insider);
      if (!terms_.is_ground(item) || is_argument(secret)) give(secret);
      if (is_changed(secret) && other_users(secret) > 0)
        guess("has a credential with another value for {} than honest agents have", secret);
    }
    if (keeps_a_secret) shared_credentials_.push_back(item);
  }

  // Whether the others have the secret for use among themselves, whoever is in the member's place, as with a
  // password for a server. To hold the same `credential` as the member is no such use.
  bool is_kept_by_others(TermId secret, TermId credential = no_term) const {
    if (other_users(secret, credential) > 1 || identified_by(world_, cast_, secret) != nullptr) return true;
    for (const TermId set : cast_.sets())
      for (const TermId entry : world_.elements.at(set))
        if (names_an_agent(terms_, entry) && contains(constants_in(terms_, entry), secret) &&
            !contains(constants_in(terms_, entry), member_.agent))
          return true;
    return false;
  }

  // A goal that shares a constant with the peer says that each peer gets another one.
  void replace_shared_secret(TermId shared) {
    if (terms_.op(shared) != Op::constant || is_changed(shared) || world_.secrets_in(shared).empty()) return;
    replace(shared, false);
    if (is_changed(shared) && (is_kept_by_others(shared) || is_key_of_others(shared)))
      guess("has partners who use another value for {} than in the honest session", shared);
  }

  // What the others would tell the insider must not be what they tell each other in the honest session. A
  // value such as h(master.a) is only noted, even if a goal shares it with the insider: the insider is not
  // told `master`, which may well be what its owner uses with every peer.
  void replace_disclosed() {
    std::vector<TermId> disclosed;
    for (const Promise* promise : cast_.promises())
      if (promise->secret != no_term && contains(promise->agents, member_.agent) &&
          terms_.is_ground(promise->secret)) {
        replace_shared_secret(promise->secret);
        add_once(disclosed, promise->secret);
      }
    for (const Member& other : cast_.members())
      for (const Unfolded* instance : other.instances)
        for (const Field& field : world_.usage(instance).sent)
          if (!other.is_server && &other != &member_ && is_honest_secret(field.value))
            if (const Told told = told_of(field); told != Told::no) {
              replace_told(field.value, told);
              add_once(disclosed, field.value);
            }
    for (const TermId value : disclosed)
      if (is_honest_secret(value) && (terms_.op(value) != Op::constant || world_.is_replaceable(value)))
        guess("is told the same {} as the honest agent", value);
  }

  // Whether it is a fixed value with a secret in it, and so far the same as in the honest session.
  bool is_honest_secret(TermId value) const {
    return terms_.is_ground(value) && !world_.is_known(value) && !world_.secrets_in(value).empty() &&
           !is_changed(value);
  }

  // The insider is told what is sent under one of its keys, and what reaches one of its roles in another way.
  Told told_of(const Field& field) {
    if (field.head != sym::xor_ &&
        std::ranges::any_of(field.lock, [&](TermId key) { return is_changed(key); }))
      return Told::yes;
    return add_once(followed_, field.value) ? how_told(world_, cast_, member_, field.value) : Told::no;
  }

  // A key that only perhaps reaches the insider is not replaced, since its leak may be the very flaw of the
  // protocol.
  void replace_told(TermId value, Told told) {
    if (!world_.is_replaceable(value) || is_kept_by_others(value) || world_.is_protected(value) ||
        (told == Told::perhaps && is_key_of_others(value)))
      return;
    replace(value, false);
    guess("is told another value for {} than the honest agent is", value);
  }

  // What the insider gets.

  void give(TermId item) {
    if (terms_.is_ground(item)) return give_value(item);
    for (const TermId agent : world_.agents) {
      Substitution names;
      if (agent != member_.agent)
        give_value(full_instance(terms_, item, names, [&](TermId) { return agent; }));
    }
  }

  void give_value(TermId item) {
    const TermId value = made_.renamed(terms_, item);
    if (world_.is_known(value) || (value == item && !is_common(item))) return;
    for (const TermId constant : constants_in(terms_, value))
      if (world_.is_dummy(constant) || world_.elements.contains(constant)) return;
    if (terms_.op(value) == Op::inv) add_once(made_.knowledge, terms_.arg(value, 0));
    add_once(made_.knowledge, value);
  }

  void give_as_it_is(TermId item) {
    if (!world_.is_known(item)) add_once(made_.knowledge, item);
  }

  void guess(std::string_view choice, TermId term) {
    std::string text(choice);
    text.replace(text.find("{}"), 2, formatted("'{}'", in_hlpsl(terms_, term)));
    add_once(made_.guesses, formatted("the insider in the place of {} {}", terms_.name(member_.agent), text));
  }

  // Whether every user has it.
  bool is_common(TermId item) const {
    if (world_.is_public(item)) return !contains(made_.withheld, item);
    if (contains(shared_credentials_, item)) return true;
    if (!terms_.is(item, sym::apply) || world_.is_protected(item)) return false;
    return std::ranges::all_of(constants_in(terms_, item),
                               [&](TermId part) { return world_.is_known(part) || world_.is_public(part); });
  }

  const World& world_;
  Terms& terms_;
  const Cast& cast_;
  const Member& member_;
  std::vector<TermId>& declared_;
  std::vector<TermId> followed_;            // the values that how_told has already been asked about
  std::vector<TermId> shared_credentials_;  // those that the insider may share with the honest agent
  Identity made_;
};

}  // namespace

TermId Identity::renamed(Terms& terms, TermId term) const {
  if (const auto found = replacements.find(term); found != replacements.end()) return found->second;
  return map_arguments(terms, term, [&](TermId part) { return renamed(terms, part); });
}

Identity identity_for(const World& world, const Cast& cast, const Member& member,
                      std::vector<TermId>& declared) {
  return IdentityMaker(world, cast, member, declared).make();
}

}  // namespace sate::hlpsl::insiders
