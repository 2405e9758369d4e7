#include "frontend/proverif/replay/guesses.hpp"

#include <map>

#include "sate/lists.hpp"

namespace sate::proverif::concrete {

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
  const auto wrong_result = [&](const Deduction& step) {
    const std::optional<Recipe> recipe =
        knowledge.recipe_for(premises_of(step), importer.value_of(step.term));
    if (!recipe) throw Rejection("the test of a guess has a step that no function of the file takes");
    return knowledge.followed(*recipe, mapped(premises_of(step), wrong_value));
  };
  for (const Deduction& step : test.steps) {
    const Value wrong = wrong_result(step);
    if (wrong == failure) return true;
    if_wrong.emplace(importer.value_of(step.term), wrong);
  }
  if (wrong_result(test.check) == failure) return true;
  // Several functions may give the result of the check, as many give `true`.
  const Value result = importer.value_of(test.check.term);
  const auto tells = [&](const Recipe& recipe) {
    const Value wrong = knowledge.followed(recipe, mapped(premises_of(test.check), wrong_value));
    return wrong == failure ||
           ((if_wrong.contains(result) || knowledge.since(result) != never) && wrong != wrong_value(result));
  };
  return knowledge.recipe_for(premises_of(test.check), result, tells).has_value();
}

}  // namespace sate::proverif::concrete
