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
  const auto wrong_result = [&](const Deduction& step) {
    const Value result = importer.value_of(step.term);
    const std::vector<Value> premises =
        mapped(step.premises, [&](TermId one) { return importer.value_of(one); });
    if (premises.empty() && knowledge.since(result) != never) return result;
    const std::optional<Recipe> recipe = knowledge.recipe_for(premises, result);
    if (!recipe) throw Rejection("the test of a guess has a step that no function of the file takes");
    return knowledge.followed(*recipe, mapped(premises, wrong_value));
  };
  for (const Deduction& step : test.steps) {
    const Value result = wrong_result(step);
    if (result == failure) return true;
    if_wrong.emplace(importer.value_of(step.term), result);
  }
  const Value result = wrong_result(test.check);
  return result == failure || result != wrong_value(importer.value_of(test.check.term));
}

}  // namespace sate::proverif::concrete
