#include "frontend/proverif/replay/guesses.hpp"

#include <map>

#include "sate/lists.hpp"

namespace sate::proverif::concrete {

// ProVerif guesses one secret at a time, so a test that needs the guess of another does not count.
bool tells_a_right_guess(const GuessTest& test, Value secret, Values& values, Importer& importer,
                         Knowledge& knowledge) {
  if (knowledge.since(secret) != never) return true;
  std::map<Value, Value> if_wrong{{secret, values.new_name({})}};  // what each result is with the wrong guess
  const auto wrong_value = [&](Value right) {
    if (if_wrong.contains(right)) return if_wrong.at(right);
    if (knowledge.since(right) == never)
      throw Rejection("the test of a guess needs a term that the intruder lacks");
    return right;
  };
  const auto premises_of = [&](const Deduction& step) {
    return mapped(step.premises, [&](TermId one) { return importer.value_of(one); });
  };
  for (const Deduction& step : test.steps) {
    const Value result = importer.value_of(step.term);
    const std::optional<Recipe> recipe = knowledge.recipe_for(premises_of(step), result);
    if (!recipe) throw Rejection("the test of a guess has a step that no function of the file takes");
    const Value wrong = knowledge.followed(*recipe, mapped(premises_of(step), wrong_value));
    if (wrong == failure) return true;
    if_wrong.emplace(result, wrong);
  }
  // Several functions may give the result of the check, as many give `true`.
  const Value result = importer.value_of(test.check.term);
  const auto tells = [&](const Recipe& recipe) {
    const Value wrong = knowledge.followed(recipe, mapped(premises_of(test.check), wrong_value));
    return wrong == failure || wrong != wrong_value(result);
  };
  return knowledge.recipe_for(premises_of(test.check), result, tells).has_value();
}

}  // namespace sate::proverif::concrete
