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

  std::vector<TermId> named(constants_.begin(), constants_.end());
  for (std::size_t next = 0; next < named.size(); ++next)
    for (const TermId other : {model.name(named[next]).inverse, model.name(named[next]).inverse_function})
      if (other != no_term && constants_.insert(other).second) named.push_back(other);
  // A guess of sk(a) can be tested against pk(a), even if no role encrypts with either.
  for (const TermId function : constants_)
    if (const TermId other = model.name(function).inverse_function;
        other != no_term &&
        (use(function).makes_key || variable_key_can_be(function) || model.switches.has_guesses))
      key_functions_.insert({function, other});
  for (const TermId function : key_functions_) note_braced_keys(function);
  for (const TermId function : called_)
    if (needs_no_opening(function)) applied_.insert(function);
}

// `is_shown` is false for a term that neither the intruder nor a variable can get.
void Keys::note(TermId term, std::string_view where, bool is_shown) {
  if (model_.is(term, Name::Sort::constant)) {
    constants_.insert(term);
    uses_[term].is_data |= is_shown;
  }
  if (model_.is_leaf(term)) return;
  const TermId key = model_.terms.arg(term, 0);
  const TermId content = model_.terms.arg(term, 1);
  note(key, where, is_shown && !(model_.is_encryption(term) && model_.is_leaf(key)));
  note(content, where, is_shown);
  if (!model_.is_encryption(term)) return;
  if (model_.terms.is_variable(key)) variable_keys_.insert(key);
  if (model_.is_encryption(key)) {
    Use& maker = uses_[model_.terms.arg(key, 0)];
    maker.makes_key = true;
    maker.makes_braced_key |= !model_.terms.is(key, sym::apply);
  }
  if (!model_.is(key, Name::Sort::constant)) return;
  Use& use = uses_[key];
  if (model_.terms.is(term, sym::apply)) called_.insert(key);
  if (!model_.terms.is(term, sym::apply) && use.braced.empty()) use.braced = where;
  for (const TermId part : model_.flattened(content))
    use.hides_something |= !model_.is_always_known(part) && !(agents_are_public_ && model_.is_agent(part));
}

const Keys::Use& Keys::use(TermId constant) const {
  static constexpr Use none;
  const auto found = uses_.find(constant);
  return found == uses_.end() ? none : found->second;
}

bool Keys::variable_key_can_be(TermId value) const {
  model_.budget.poll();
  return std::ranges::any_of(variable_keys_, [&](TermId key) { return can_be(key, value); });
}

bool Keys::can_be(TermId key, TermId value) const {
  if (!model_.is(key, Name::Sort::role)) return model_.can_hold(key, value);
  return model_.is_leaf(value) && contains(model_.name(value).types, model_.agent);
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

// The only difference between apply(f,x) and an encryption with f is that the inverse of f opens the latter.
// That gives the intruder nothing if it knows each x anyway, or never gets the inverse, which a variable key
// could pick up and pass on. No variable key may take f, since its encryption would then have to equal f(x).
bool Keys::needs_no_opening(TermId function) const {
  if (!use(function).braced.empty() || variable_key_can_be(function)) return false;
  const TermId inverse = model_.name(function).inverse;
  if (inverse != no_term && model_.switches.has_guesses) return false;  // the inverse may be guessed
  const TermId opener = inverse == no_term ? function : inverse;
  return !use(function).hides_something ||
         (!model_.name(opener).is_public && !use(opener).is_data && !variable_key_can_be(opener));
}

bool Keys::is_hash(TermId constant) const {
  return model_.name(constant).is_hash && model_.name(constant).inverse == no_term;
}

Symbol Keys::cipher(TermId key) const {
  if (!model_.is_leaf(key))
    return model_.is_encryption(key) && key_functions_.contains(model_.terms.arg(key, 0)) ? sym::crypt
                                                                                          : sym::scrypt;
  if (is_hash(key) || applied_.contains(key)) return sym::apply;
  return model_.name(key).inverse != no_term ? sym::crypt : sym::scrypt;
}

}  // namespace sate::spdl
