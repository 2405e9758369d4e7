#include "app/process/outputs.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "api/commands.hpp"
#include "app/process/files.hpp"
#include "frontend/language.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

namespace fs = std::filesystem;

// The language in which sate would read the file, or null if it would refuse it as being in none.
const Language* language_of_file(const std::string& path) {
  try {
    return &language_of(Source("", read_file(path, Budget())));
  } catch (const InputError&) {
    return nullptr;
  }
}

std::string_view extension_for(Stage stage) {
  if (stage == Stage::avispa_if || stage == Stage::pif) return ".if";
  return stage == Stage::sate ? ".sate" : stage == Stage::dimspec ? ".dimspec" : "";
}

// Whether the regular file at `path` is a model, by its content or by its extension under either name. A
// translation may replace what could be an earlier translation.
bool would_destroy_model(const Request& request, const std::string& path) {
  if (std::error_code error; fs::is_empty(path, error)) return false;
  const bool translates = request.command == Command::translate;
  for (const std::string& extension : {model_extension(path), model_extension(resolved(path))})
    if (!extension.empty() && !(translates && extension == extension_for(*request.stage))) return true;
  const Language* const language = language_of_file(resolved(path));
  return language != nullptr && !(translates && language->has(Language::written));
}

void protect(const Request& request, const std::string& input, std::string_view reason) {
  for (const std::string& output : request.outputs())
    if (is_same_regular_file(output, input)) throw WriteError(output, reason);
}

}  // namespace

void vet_outputs(const Request& request) {
  std::error_code error;
  if (const fs::file_status folder = fs::status(request.options.certificate, error);
      fs::exists(folder) && !fs::is_directory(folder))
    throw WriteError("certificates in " + request.options.certificate, "it is not a directory");
  for (const std::string& input : request.files) protect(request, input, "it is the input");
  protect(request, request.answer_file, "it is the input");
  protect(request, request.expect_file, "--expect names it");
  std::vector<std::string> taken;
  for (const std::string& path : request.outputs()) {
    const fs::file_status old = fs::status(path, error);
    if (fs::is_directory(old)) throw WriteError(path, "it is a directory");
    if (fs::exists(old) && !fs::is_regular_file(old)) continue;
    if (fs::exists(old) && would_destroy_model(request, path))
      throw WriteError(path, "it is a model; name another file, or remove this one first");
    const std::string target = resolved(path);
    if (!add_once(taken, target)) throw WriteError(path, "it is named for two outputs");
    if (access((fs::exists(old) ? target : folder_of(target).string()).c_str(), W_OK) != 0)
      throw WriteError(path, std::strerror(errno));
  }
}

void protect_included(const Request& request, const std::string& path) {
  protect(request, path, "the model includes it");
}

}  // namespace sate
