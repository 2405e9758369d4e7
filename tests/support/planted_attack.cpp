// The run comes first. At each step the intruder sends some message that it can build, and the role's pattern
// is made from that message by putting variables in the place of parts. The last step gives the secret away.
#include "tests/support/planted_attack.hpp"

#include <algorithm>
#include <array>

#include "engine/trace/notation.hpp"
#include "sate/replay/protocol/intruder.hpp"
#include "tests/support/narration.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

class Planter {
 public:
  explicit Planter(unsigned seed)
      : dice_(seed), algebra_(terms_, dice_.chance(25)), intruder_(algebra_, false) {
    if (dice_.chance(50)) operators_.insert(operators_.end(), 2, sym::xor_);
    if (dice_.chance(35)) operators_.insert(operators_.end(), 2, sym::exp);
    for (const char* name : {"c1", "c2", "g"}) public_.push_back(text(name));
    for (const TermId term : public_) intruder_.learn(term);
    intruder_.learn(function("h"));
  }

  std::string write() {
    std::vector<std::string> lines;
    for (std::size_t left = 2 + dice_.below(3); left > 0; --left) lines.push_back(step(left == 1));
    const std::string values = joined(values_, "", [&](const auto& entry) {
      return formatted(" {}={}", terms_.name(entry.first), notation_.native(entry.second).text);
    });
    return script_model(lines,
                        formatted("--loops 1{} planted{}", algebra_.untyped() ? " --untyped" : "", values));
  }

 private:
  TermId text(const char* name) { return terms_.constant(name, type::text); }
  TermId function(const char* name) { return terms_.constant(name, type::hash_func); }

  std::string step(bool is_last) {
    held_ = values_.size();
    std::string line = formatted("RCV({})", spelt(generalised(delivery(), is_last         ? 12
                                                                          : sent_.empty() ? 60
                                                                                          : 30)));
    if (values_.size() > held_ && dice_.chance(25)) {
      const auto [variable, value] = *(values_.end() - 1);
      const TermId other = role_term(terms_.type(variable) == type::message ? dice_.below(2) : 0);
      if (algebra_.value(other, values_) != value && terms_.type(other) == terms_.type(variable))
        line += formatted(" & not({} = {})", spelt(variable), spelt(other));
    }
    if (is_last) {
      const TermId key = role_term(2);
      return line + (intruder_.knows(algebra_.value(key, values_))
                         ? formatted(" => SND({{s}}_h({}))", spelt(key))
                         : " => SND(s)");
    }
    const TermId answer = sealed(role_term(1 + dice_.below(2)));
    sent_.push_back(algebra_.value(answer, values_));
    intruder_.learn(sent_.back());
    return formatted("{} => SND({})", line, spelt(answer));
  }

  TermId combined(TermId left, TermId right) {
    const Symbol head = dice_.pick(operators_);
    return terms_.make(head, {head == sym::apply ? function("h") : left, right});
  }

  TermId random_term(const std::vector<TermId>& leaves, std::size_t depth) {
    if (depth == 0 || dice_.chance(15)) return dice_.pick(leaves);
    const TermId left = random_term(leaves, depth - 1);
    return combined(left, random_term(leaves, dice_.below(depth)));
  }

  TermId delivery() {
    if (sent_.empty()) return algebra_.normal(random_term(public_, 1 + dice_.below(2)));
    std::vector<TermId> others = public_;
    others.insert(others.end(), sent_.begin(), sent_.end());
    return algebra_.normal(dice_.chance(65) ? sent_.back()
                                            : combined(sent_.back(), random_term(others, dice_.below(2))));
  }

  // Mostly over the latest variables.
  TermId role_term(std::size_t depth) {
    std::vector<TermId> leaves{text("c1"), text("c2"), text("n1"), text("n2")};
    std::size_t position = 0;
    for (const auto& [variable, value] : values_)
      leaves.insert(leaves.end(), position++ < held_ ? 1 : 5, variable);
    return random_term(leaves, depth);
  }

  TermId sealed(TermId message) {
    const Symbol head = dice_.chance(35) ? dice_.pick(operators_) : sym::scrypt;
    if (head == sym::apply) return terms_.make(head, {function("f"), message});
    if (head == sym::exp || head == sym::xor_)
      return terms_.make(head, {message, text(dice_.chance(50) ? "n1" : "n3")});
    return terms_.make(sym::scrypt,
                       {terms_.constant(formatted("k{}", 1 + dice_.below(3)), type::symmetric_key), message});
  }

  // A variable that has or gets this value, or the value itself if none is left.
  TermId variable_for(TermId value) {
    const bool is_text = algebra_.untyped() || (terms_.type(value) == type::text && dice_.chance(60));
    for (const char* name : is_text ? std::array{"T", "U", "V"} : std::array{"X", "Y", "Z"}) {
      const TermId variable = terms_.variable(name, is_text ? type::text : type::message);
      if (values_.find(variable) == no_term) values_.bind(variable, value);
      if (values_.find(variable) == value) return variable;
    }
    return value;
  }

  TermId generalised(TermId value, std::size_t percent) {
    const bool is_sealed = terms_.is(value, sym::scrypt) || terms_.is(value, sym::apply);
    for (const auto& [variable, held] : values_)
      if (held == value && dice_.chance(50)) return variable;
    if (dice_.chance(is_sealed ? percent / 4 : percent)) {
      if (std::ranges::count(operators_, sym::xor_) == 0 || dice_.chance(65)) return variable_for(value);
      const TermId mask = role_term(dice_.below(2));
      return terms_.make(
          sym::xor_, {variable_for(algebra_.sum(std::array{value, algebra_.value(mask, values_)})), mask});
    }
    if (terms_.args(value).empty()) return value;
    auto [left, right] = halves(value);
    if (!is_sealed) left = generalised(left, percent);
    return terms_.make(terms_.head(value), {left, generalised(right, percent)});
  }

  // Two terms that the value's operator puts together to the value, in any way that the equations allow.
  std::pair<TermId, TermId> halves(TermId value) {
    if (terms_.op(value) == Op::xor_) {
      const TermId factor = dice_.pick(algebra_.factors(value));
      return {algebra_.sum(std::array{value, factor}), factor};
    }
    if (terms_.op(value) == Op::exp) {
      const TermId exponent = dice_.pick(algebra_.power(value).exponents);
      return {algebra_.raised(value, std::array{algebra_.inverse(exponent)}), exponent};
    }
    if (terms_.op(value) != Op::pair || !algebra_.untyped())
      return {terms_.arg(value, 0), terms_.arg(value, 1)};
    const std::vector<TermId> parts = algebra_.components(value);
    const std::size_t cut = 1 + dice_.below(parts.size() - 1);
    return {algebra_.concatenation(std::span(parts).first(cut)),
            algebra_.concatenation(std::span(parts).subspan(cut))};
  }

  std::string spelt(TermId pattern) {
    Substitution primes;
    std::size_t position = 0;
    for (const auto& [variable, value] : values_)
      if (position++ >= held_)
        primes.bind(variable, terms_.variable(formatted("{}'", terms_.name(variable))));
    return notation_.native(primes.apply(terms_, pattern)).text;
  }

  narration::Dice dice_;
  Terms terms_;
  Algebra algebra_;
  Intruder intruder_;
  Notation notation_{terms_};
  std::vector<Symbol> operators_{sym::pair, sym::pair, sym::apply};
  std::vector<TermId> public_;
  std::vector<TermId> sent_;
  Substitution values_;
  std::size_t held_ = 0;  // how many of the variables got their value in earlier steps
};

}  // namespace

std::string planted_attack(unsigned seed) { return Planter(seed).write(); }

}  // namespace sate
