#include "frontend/spdl/keys.hpp"

#include "sate/format.hpp"

namespace sate::spdl {

Keys::Keys(Model& model) : model_(model) {
  for (const auto& [leaf, name] : model.names)
    if (!model.terms.is_variable(leaf) && model.is_agent(leaf) && !name.is_public) agents_are_public_ = false;
  model.for_each_event([&](const Event& event) {
    for (const TermId term : event.terms()) note(term, event.where, event.type != Event::Type::claim);
  });
  for (const TermId term : model.compromised) note(term, model.log.source().text(), true);
  for (const TermId agent : model.untrusted) note(agent, {}, false);

  for (const TermId constant : std::set(constants_))
    for (const TermId other : {model.name(constant).inverse, model.name(constant).inverse_function})
      if (other != no_term) constants_.insert(other);
  for (const TermId constant : constants_)
    if (const TermId other = model.name(constant).inverse_function; other > constant)
      pair_functions(constant, other);
  for (const TermId function : called_)
    if (needs_no_opening(function)) applied_.insert(function);
  for (const ProtocolBlock& block : model.protocols)
    for (const Script& script : block.roles) note_key_patterns(script);
}

// `is_shown` is false for a term that neither the intruder nor a variable can get.
void Keys::note(TermId term, std::string_view where, bool is_shown) {
  if (model_.is(term, Name::Sort::constant)) {
    constants_.insert(term);
    if (is_shown && uses_[term].as_data.empty()) uses_[term].as_data = where;
  }
  if (model_.is_leaf(term)) return;
  const TermId key = model_.terms.arg(term, 0);
  const TermId content = model_.terms.arg(term, 1);
  note(key, where, is_shown && !(model_.is_encryption(term) && model_.is_leaf(key)));
  note(content, where, is_shown);
  if (!model_.is_encryption(term)) return;
  note_key(key);
  if (!model_.is(key, Name::Sort::constant)) return;
  Use& use = uses_[key];
  if (model_.terms.is(term, sym::apply)) called_.insert(key);
  if (!model_.terms.is(term, sym::apply) && use.braced.empty()) use.braced = where;
  for (const TermId part : model_.flattened(content))
    use.hides_something |= !model_.is_always_known(part) && !(agents_are_public_ && model_.is_agent(part));
  const bool is_public_agent =
      model_.is_agent(content) && (agents_are_public_ || model_.is_always_known(content));
  const bool may_be_agent = model_.is_agent(content) || model_.can_hold(content, model_.eve);
  if (may_be_agent && !is_public_agent && use.on_doubtful_agent.empty()) use.on_doubtful_agent = where;
}

void Keys::note_key(TermId key) {
  if (model_.is(key, Name::Sort::variable)) variable_keys_.insert(key);
  if (!model_.is_encryption(key)) return;
  Use& use = uses_[model_.terms.arg(key, 0)];
  use.makes_key = true;
  use.makes_braced_key |= !model_.terms.is(key, sym::apply);
  use.makes_other_key |= !model_.is_agent(model_.terms.arg(key, 1));
}

const Keys::Use& Keys::use(TermId constant) const {
  static constexpr Use none;
  const auto found = uses_.find(constant);
  return found == uses_.end() ? none : found->second;
}

bool Keys::variable_key_can_be(TermId value) const {
  model_.budget.poll();
  return std::ranges::any_of(variable_keys_, [&](TermId key) { return model_.can_hold(key, value); });
}

// The intruder cannot build inv(f(x)) from g and x, nor open it. So g must stay secret, and if its inverse
// could open g(x), x should be an agent, whom he knows anyway.
void Keys::pair_functions(TermId first, TermId second) {
  if (!use(first).makes_key && !use(second).makes_key && !variable_key_can_be(first)) return;
  const auto is_exposed = [&](TermId half) {
    return model_.name(half).is_public || !use(half).as_data.empty();
  };
  if (model_.name(second).is_public || (is_exposed(second) && !is_exposed(first))) std::swap(first, second);
  const Name& hidden = model_.name(second);
  // Of two public functions, whoever has f(x) or g(x) has both, provided that he then has x.
  const auto keeps_argument = [&](TermId half) { return is_hash(half) && use(half).hides_something; };
  if (hidden.is_public && !keeps_argument(first) && !keeps_argument(second))
    return note_public_pair(first, second);
  if (is_exposed(second))
    return model_.log.error(
        hidden.is_public ? model_.name(is_hash(first) ? first : second).where : use(second).as_data,
        about("'{}' makes private keys, and a model in which the intruder may get that function is not "
              "supported",
              hidden.spelling),
        formatted("keep it secret, and send single keys such as {}(A)", hidden.spelling));
  key_functions_.emplace(second, first);
  const bool other_keys = use(first).makes_other_key || use(second).makes_other_key;
  uses_[second].makes_other_key = other_keys;
  note_overloading(second);
  note_braced_keys(first);
  note_braced_keys(second);
}

// Scyther pairs only the keys that are written f(x). The same term, written {x}f, is its own inverse there.
void Keys::note_braced_keys(TermId function) {
  const Use& used = use(function);
  const bool may_be_key =
      used.makes_braced_key ||
      (!used.braced.empty() && variable_key_can_be(model_.terms.make(sym::scrypt, {function, model_.eve})));
  if (may_be_key)
    model_.log.omit(model_.log.place(used.braced),
                    formatted("attacks that use {{x}}{} as a symmetric key are not searched",
                              model_.name(function).spelling));
}

// The keys f(x) and g(x) of a public pair are read as their own inverses. If only a secret key opens f(x),
// he may have that key without x, and so without g(x), and still open {m}g(x).
void Keys::note_public_pair(TermId first, TermId second) {
  for (const auto& [half, other] : {std::pair{first, second}, {second, first}}) {
    const Name& name = model_.name(half);
    if (name.inverse != no_term && !model_.name(name.inverse).is_public && use(half).hides_something)
      model_.log.omit(model_.log.place(name.where),
                      formatted("attacks that open {{m}}{1}(x) with {0}(x), but without x, are not searched",
                                name.spelling, model_.name(other).spelling));
  }
}

// To Scyther the private key sk(x) and the signature {x}sk are one term. Here they are one only if x is
// surely an agent, and that term cannot be opened. So it must hide nothing, and no other x may be an agent.
void Keys::note_overloading(TermId hidden) {
  const Use& used = use(hidden);
  const Name& name = model_.name(hidden);
  if (name.inverse == no_term || !used.hides_something) return;
  if (!used.makes_other_key && used.on_doubtful_agent.empty()) return;
  const Place place =
      model_.log.place(used.makes_other_key ? model_.log.source().text() : used.on_doubtful_agent);
  const std::string omission = formatted(
      "attacks that take the key {0}(x) for the signature {{x}}{0} are not searched", name.spelling);
  model_.log.omit(place, omission);
  model_.log.warn(place, "overloaded-key",
                  about("'{}' is both a key and a function that makes keys; {}", name.spelling, omission),
                  "declare another pair of keys for one of the two uses");
}

// To Scyther sk(A) fits the pattern {x}y. That is the only way for y to become sk, which is never sent. So it
// takes a variable whose first occurrences are all as a key.
void Keys::note_key_patterns(const Script& script) {
  std::set<TermId> valued;
  for (const Event& event : script.events) {
    std::vector<TermId> ciphers;
    if (event.type == Event::Type::recv) note_variables(event.message, valued, ciphers);
    if (event.type == Event::Type::match) note_variables(event.pattern, valued, ciphers);
    for (const TermId cipher : ciphers)
      for (const auto& [hidden, shown] : key_functions_) {
        const TermId key = model_.terms.arg(cipher, 0);
        if (valued.contains(key) || !model_.can_hold(key, hidden)) continue;
        model_.log.omit(model_.log.place(event.where),
                        formatted("attacks in which a private key {}(x) fits {} are not searched",
                                  model_.name(hidden).spelling, model_.show(cipher)));
      }
  }
}

// Lists the encryptions whose key is a variable, and the variables that occur in any other place.
void Keys::note_variables(TermId term, std::set<TermId>& elsewhere, std::vector<TermId>& ciphers) const {
  if (model_.is(term, Name::Sort::variable)) elsewhere.insert(term);
  if (model_.is_leaf(term)) return;
  if (model_.is_encryption(term) && model_.is(model_.terms.arg(term, 0), Name::Sort::variable))
    ciphers.push_back(term);
  else
    note_variables(model_.terms.arg(term, 0), elsewhere, ciphers);
  note_variables(model_.terms.arg(term, 1), elsewhere, ciphers);
}

// The only difference between apply(f,x) and an encryption with f is that the inverse of f opens the latter.
// That gives the intruder nothing if he knows each x anyway, or never gets the inverse. No variable key may
// take f, since its encryption would then have to equal f(x).
bool Keys::needs_no_opening(TermId function) const {
  if (!use(function).braced.empty() || public_half(function) != no_term || variable_key_can_be(function))
    return false;
  const TermId inverse = model_.name(function).inverse;
  const TermId opener = inverse == no_term ? function : inverse;
  return !use(function).hides_something || (!model_.name(opener).is_public && use(opener).as_data.empty());
}

TermId Keys::public_half(TermId constant) const {
  const Name& name = model_.name(constant);
  if (name.inverse == no_term) return no_term;
  const bool is_private =
      name.is_public == model_.name(name.inverse).is_public ? constant > name.inverse : !name.is_public;
  return is_private ? name.inverse : no_term;
}

TermId Keys::public_function(TermId key, TermId argument) const {
  const auto pair = key_functions_.find(key);
  if (pair == key_functions_.end()) return no_term;
  const bool is_signature =
      model_.name(key).inverse != no_term && !model_.is_agent(argument) && !use(key).makes_other_key;
  return is_signature ? no_term : pair->second;
}

bool Keys::is_key_function(TermId function) const {
  return model_.is_leaf(function) && (key_functions_.contains(function) ||
                                      key_functions_.contains(model_.name(function).inverse_function));
}

bool Keys::is_hash(TermId constant) const {
  return model_.name(constant).is_hash && model_.name(constant).inverse == no_term;
}

Symbol Keys::cipher(TermId key) const {
  if (!model_.is_leaf(key))
    return model_.is_encryption(key) && is_key_function(model_.terms.arg(key, 0)) ? sym::crypt : sym::scrypt;
  if (is_hash(key) || applied_.contains(key)) return sym::apply;
  return model_.name(key).inverse != no_term ? sym::crypt : sym::scrypt;
}

}  // namespace sate::spdl
