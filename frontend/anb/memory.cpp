// A message is received in two stages. First every new part gets a variable, and each part that the role can
// open or recompute gives an equation for that variable. Then the equations for the new variables are solved,
// which yields the pattern of the message. The others remain as checks.
#include "frontend/anb/memory.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "frontend/limits.hpp"
#include "sate/format.hpp"

namespace sate::anb {

Memory::Memory(ProtocolDraft& draft, const std::vector<TermId>& known, std::string_view role)
    : draft_(draft), role_(role) {
  learn(xor_zero);
  for (const TermId term : known) learn(term);
  analyse();
  has_started_ = true;
}

Memory::Receipt Memory::receive(TermId message) {
  recent_.clear();
  account_ = {};
  solved_summands_.clear();
  equations_.clear();
  new_parts_.clear();
  resolved_symbols_ = 0;
  learn(message);
  analyse();
  Receipt receipt{.checks = solve_equations()};
  for (const TermId term : recent_) values_[term] = algebra_.normal(resolved(values_.at(term)));
  composed_.clear();
  receipt.pattern = values_.at(message);
  receipt.account = finished_account();
  return receipt;
}

Memory::Account Memory::finished_account() {
  const IdSet<TermId> unexplained(unexplained_.begin(), unexplained_.end());
  for (const TermId term : recent_)
    if (unexplained.contains(term))
      (terms_.op(term) == Op::inv ? account_.learnt : account_.unread).push_back(term);
  IdSet<TermId> listed;
  std::erase_if(account_.checked, [&](TermId term) { return !listed.insert(term).second; });
  return std::move(account_);
}

TermId Memory::create(TermId variable) {
  // A variable without a type matches anything, but a value that is made for it is a Number.
  const bool has_type = terms_.type(variable) != type::message;
  const TermId typed = has_type ? variable : terms_.variable(terms_.name(variable), type::text);
  // A key pair stays one in an untyped check, since its type tells a leak to give away the private half too.
  const bool is_key_pair = terms_.type(variable) == type::public_key;
  const TermId own = is_key_pair ? typed : own_variable(typed);
  store(variable, own);
  if (is_key_pair) store(algebra_.inverse(variable), algebra_.inverse(own));
  return own;
}

TermId Memory::send(TermId message) {
  const TermId value = build(message);
  std::vector<Comparison> ciphertexts;
  walk(terms_, message, [&](TermId part) {
    if (values_.contains(part) || build(part) == no_term) return false;
    if (terms_.is(part, sym::crypt)) ciphertexts.push_back({part, build(part)});
    return true;
  });
  for (const auto [ciphertext, own] : ciphertexts) store(ciphertext, own);
  return algebra_.normal(value);
}

// Analysis.

TermId Memory::own_variable(TermId atom) const {
  const bool loses_type = draft_.protocol.is_untyped && terms_.is_variable(atom);
  return loses_type ? terms_.variable(terms_.name(atom), type::message) : atom;
}

void Memory::store(TermId term, TermId value) {
  if (!values_.emplace(term, value).second) return;
  draft_.log.require(values_.size(), limits::narration_terms, "terms in one role", role_);
  if (terms_.op(term) == Op::exp) powers_.push_back(term);
  recent_.push_back(term);
  if (!composed_.empty()) composed_ = {};
}

// Returns the value. What the role knows from the start is just what the narration says.
TermId Memory::learn(TermId term) {
  if (const auto known = values_.find(term); known != values_.end()) {
    account_.checked.push_back(term);
    return known->second;
  }
  const bool is_atom = terms_.args(term).empty();
  TermId value = no_term;
  if (!has_started_) {
    value = term;
  } else if (is_atom) {
    value = own_variable(term);
  } else if (terms_.op(term) == Op::inv && terms_.depth(term) == 1) {
    const TermId key = build(terms_.arg(term, 0));
    value = algebra_.inverse(key != no_term ? key : own_variable(terms_.arg(term, 0)));
  } else {
    value = new_part(draft_.is_pseudonym(term) ? "Pseudonym" : "Part");
  }
  store(term, value);
  // Nothing ties a pseudonym to a name.
  if (!is_atom && !draft_.is_pseudonym(term))
    unexplained_.push_back(term);
  else  // a constant is in the role's pattern, whether or not the role knew it
    (terms_.op(term) == Op::constant ? account_.checked : account_.learnt).push_back(term);
  return value;
}

void Memory::analyse() {
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (std::size_t next = 0; next < unexplained_.size();) {
      draft_.budget.poll();
      const TermId term = unexplained_[next];
      const TermId shape = explanation(term);
      if (shape == no_term) {
        ++next;
        continue;
      }
      equations_.push_back({values_.at(term), shape});
      unexplained_ = without(std::move(unexplained_), next);
      has_changed = true;
    }
    has_changed = has_changed || learn_summand();
  }
}

// The value of a stored term as its parts give it, or no_term. A public-key ciphertext is never recomputed.
TermId Memory::explanation(TermId term) {
  const Op op = terms_.op(term);
  const TermId first = terms_.arg(term, 0);
  if (op == Op::pair) return map_arguments(terms_, term, [&](TermId part) { return learn(part); });
  if (op == Op::inv) return build(first) == no_term ? no_term : algebra_.inverse(build(first));
  TermId shape = no_term;
  for (const Opening& opening : openings_of(terms_, term)) {
    const TermId opened = opening.narrowing.empty() ? open(opening) : no_term;
    if (opened != no_term && shape != no_term) equations_.push_back({values_.at(term), opened});
    if (shape == no_term) shape = opened;
  }
  if (shape != no_term) account_.opened.push_back(term);
  if (shape != no_term || terms_.is(term, sym::crypt)) return shape;
  shape = compose(term);
  // A sum that has just given up a summand fits whatever it is.
  const bool was_solved = op == Op::xor_ && std::ranges::any_of(terms_.args(term), [&](TermId summand) {
                            return contains(solved_summands_, summand);
                          });
  if (shape != no_term) (was_solved ? account_.opened : account_.checked).push_back(term);
  return shape;
}

// The pattern that the role accepts when it applies the destructor, or no_term if it lacks a key. With the
// rule verify(sign(m, k), pk(k)) -> m, a role that has P for the public key accepts sign(M, Part), and P =
// pk(Part).
TermId Memory::open(const Opening& opening) {
  const std::vector<TermId> keys = mapped(opening.needs, [&](TermId need) {
    need = algebra_.normal(need);
    // Anybody can read an authentic channel. Whose it is can be checked once the sender's name is known.
    return build(need) == no_term && draft_.applies(draft_.authentic_key, need) ? learn(need) : build(need);
  });
  if (contains(keys, no_term)) return no_term;
  const Deconstruction& rule = terms_.signature.deconstructions[opening.deconstruction];
  Substitution own;
  const auto unknown = [this](TermId) { return new_part("Part"); };
  const auto take = [&](TermId pattern, TermId value) {
    if (terms_.op(pattern) == Op::inv)
      std::tie(pattern, value) = std::pair(terms_.arg(pattern, 0), algebra_.inverse(value));
    if (terms_.is_variable(pattern) && own.find(pattern) == no_term) return own.bind(pattern, value);
    equations_.push_back({value, full_instance(terms_, pattern, own, unknown)});
  };
  const TermId part = learn(opening.part);
  own.bind(rule.hole, part);
  if (rule.result != rule.hole) take(rule.result, part);
  for (std::size_t position = 0; position < keys.size(); ++position)
    take(rule.needs[position], keys[position]);
  return full_instance(terms_, rule.pattern, own, unknown);
}

TermId Memory::new_part(std::string_view stem) {
  const TermId variable = terms_.variable(formatted("{}#{}", stem, ++parts_), type::message);
  new_parts_[variable] = no_term;
  return variable;
}

// Stores one more summand of a stored sum, if the role can build it or get it by adding sums.
bool Memory::learn_summand() {
  const std::vector<Sum> basis = stored_sums(no_term);
  for (const Sum& sum : basis)
    for (const TermId summand : algebra_.factors(sum.unknown)) {
      if (const TermId value = build(summand); value != no_term)
        store(summand, value);
      else if (reduced({.unknown = summand}, basis).unknown == xor_zero)
        learn(solved_summands_.emplace_back(summand));
      else
        continue;
      return true;
    }
  return false;
}

// Composition.

TermId Memory::build(TermId term) {
  if (const auto stored = values_.find(term); stored != values_.end()) return stored->second;
  if (const auto answered = composed_.find(term); answered != composed_.end()) return answered->second;
  const TermId value = compose(term);
  return composed_[term] = value;
}

TermId Memory::compose(TermId term) {
  draft_.budget.poll();
  const Op op = terms_.op(term);
  if (op == Op::exp) return compose_power(term);
  if (op == Op::xor_) return compose_sum(term);
  if (!terms_.is_composable(term)) return no_term;
  const std::vector<TermId> parts = mapped(terms_.args(term), [&](TermId part) { return build(part); });
  return contains(parts, no_term) ? no_term : terms_.make(terms_.head(term), parts);
}

// Exponents commute, so any stored power that has only some of them may be raised to the others.
TermId Memory::compose_power(TermId term) {
  const Algebra::Power wanted = algebra_.power(term);
  std::vector<TermId> starts = powers_;
  starts.push_back(wanted.base);
  for (const TermId start : starts) {
    draft_.budget.poll();
    const Algebra::Power given = algebra_.power(start);
    if (given.base != wanted.base || given.exponents.size() >= wanted.exponents.size()) continue;
    const std::vector<TermId> rest = algebra_.quotient(wanted, given);
    if (given.exponents.size() + rest.size() != wanted.exponents.size()) continue;
    const std::vector<TermId> exponents = mapped(rest, [&](TermId exponent) { return build(exponent); });
    if (build(start) != no_term && !contains(exponents, no_term))
      return algebra_.raised(build(start), exponents);
  }
  return no_term;
}

TermId Memory::compose_sum(TermId term) {
  Sum wanted;
  for (const TermId summand : terms_.args(term)) {
    if (const TermId value = build(summand); value != no_term)
      add_to(wanted.value, value);
    else
      add_to(wanted.unknown, summand);
  }
  if (wanted.unknown != xor_zero) wanted = reduced(wanted, stored_sums(term));
  return wanted.unknown == xor_zero ? wanted.value : no_term;
}

// Gaussian elimination: the first summand of each of these occurs in none of those after it.
std::vector<Memory::Sum> Memory::stored_sums(TermId except) {
  std::vector<Sum> basis;
  std::size_t summands = 0;
  for (const TermId term : unexplained_) {
    if (terms_.op(term) != Op::xor_ || term == except) continue;
    summands += terms_.args(term).size();
    draft_.log.require(summands, limits::narration_summands, "terms under xor in one role", role_);
    Sum sum{.value = values_.at(term)};
    for (const TermId summand : terms_.args(term)) {
      if (values_.contains(summand))
        add_to(sum.value, values_.at(summand));
      else
        add_to(sum.unknown, summand);
    }
    sum = reduced(sum, basis);
    if (sum.unknown != xor_zero) basis.push_back(sum);
  }
  return basis;
}

Memory::Sum Memory::reduced(Sum sum, const std::vector<Sum>& basis) {
  for (const Sum& row : basis) {
    if (!contains(algebra_.factors(sum.unknown), algebra_.factors(row.unknown).front())) continue;
    add_to(sum.unknown, row.unknown);
    add_to(sum.value, row.value);
  }
  return sum;
}

void Memory::add_to(TermId& sum, TermId summand) {
  draft_.budget.poll();
  sum = algebra_.sum(std::array{sum, summand});
}

// An application of a function that the role lacks is missing as a whole, since that is how it would be
// listed.
std::vector<TermId> Memory::missing(TermId term, std::vector<TermId> found) {
  if (build(term) != no_term) return found;
  const Op op = terms_.op(term);
  if (terms_.args(term).empty() || op == Op::inv || (op == Op::constructor && !terms_.is_composable(term)) ||
      (terms_.is(term, sym::apply) && build(terms_.arg(term, 0)) == no_term)) {
    add_once(found, term);
  } else if (op == Op::exp) {
    const std::size_t before = found.size();
    found = missing(algebra_.power(term).base, std::move(found));
    for (const TermId exponent : algebra_.power(term).exponents)
      if (found.size() == before) found = missing(exponent, std::move(found));
  } else {
    for (const TermId part : terms_.args(term)) found = missing(part, std::move(found));
  }
  return found;
}

std::vector<TermId> Memory::unread() const {
  return filtered(unexplained_, [&](TermId term) { return terms_.is_variable(values_.at(term)); });
}

TermId Memory::with_other_order(TermId application) const {
  if (!terms_.is(application, sym::apply)) return no_term;
  const auto arguments_of = [&](TermId call) {
    std::vector<TermId> arguments;
    TermId rest = terms_.arg(call, 1);
    for (; terms_.op(rest) == Op::pair; rest = terms_.arg(rest, 1)) arguments.push_back(terms_.arg(rest, 0));
    arguments.push_back(rest);
    return arguments;
  };
  // What it could recompute is no longer among these, but then it could apply the function in any order.
  for (const TermId held : unexplained_)
    if (held != application && draft_.applies(terms_.arg(application, 0), held) &&
        std::ranges::is_permutation(arguments_of(held), arguments_of(application)))
      return held;
  return no_term;
}

// From equations to a pattern.

std::vector<Comparison> Memory::solve_equations() {
  const auto bind = [&](TermId variable, TermId value) {
    if (!new_parts_.contains(variable) || occurs(terms_, variable, value)) return false;
    new_parts_[variable] = value;
    return true;
  };
  std::vector<Comparison> checks;
  for (const Comparison equation : equations_) {
    const TermId stored = algebra_.normal(resolved(equation.left));
    const TermId shape = algebra_.normal(resolved(equation.right));
    if (!bind(stored, shape) && !bind(algebra_.inverse(shape), algebra_.inverse(stored)))
      checks.push_back({stored, shape});
  }
  for (auto& [stored, shape] : checks) {
    stored = algebra_.normal(resolved(stored));
    shape = algebra_.normal(resolved(shape));
  }
  std::erase_if(checks, [](Comparison check) { return check.left == check.right; });
  return checks;
}

TermId Memory::resolved(TermId value) {
  draft_.log.require(++resolved_symbols_, 10 * limits::items, "terms in the checks of one message", role_);
  if (const auto part = new_parts_.find(value); part != new_parts_.end() && part->second != no_term)
    return resolved(part->second);
  const TermId result = map_arguments(terms_, value, [&](TermId part) { return resolved(part); });
  draft_.log.require(terms_.depth(result), 2 * limits::nesting, "levels of nesting", role_);
  return result;
}

}  // namespace sate::anb
