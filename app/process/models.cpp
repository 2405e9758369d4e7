#include "app/process/models.hpp"

#include <fstream>

#include "api/commands.hpp"
#include "frontend/language.hpp"

namespace sate {
namespace {

// An old output may be huge, and a model's opening comments are not.
std::string start_of(const std::string& path) {
  std::string bytes(std::size_t{1} << 18U, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  bytes.resize(static_cast<std::size_t>(file.gcount()));
  return bytes;
}

const Language* language_of_start(const std::string& bytes) {
  try {
    return language_of_opening(Source("", bytes));
  } catch (const InputError&) {
    return nullptr;  // It is not text.
  }
}

std::string_view extension_for(Stage stage) {
  if (stage == Stage::avispa_if || stage == Stage::pif) return ".if";
  return stage == Stage::sate ? ".sate" : stage == Stage::dimspec ? ".dimspec" : "";
}

}  // namespace

bool would_destroy_model(const Request& request, const std::string& path) {
  const std::string start = start_of(path);
  if (start.empty()) return false;
  const Language* const language = language_of_start(start);
  const std::string extension = model_extension(path);
  if (request.command != Command::translate) return language != nullptr || !extension.empty();
  const bool could_be_translation = language == nullptr || language->has(Language::written);
  return !could_be_translation || (!extension.empty() && extension != extension_for(*request.stage));
}

}  // namespace sate
