// Doing a job of the language server. A job and its answer are texts, so that they can cross to another
// process or worker, and only the server looks into them.
#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <string_view>

#include "frontend/source.hpp"
#include "sate/host.hpp"

namespace sate::server {

struct Workshop {
  const Host& host;
  // The reader of the files that the model at `path` includes. `path` is empty if the text is in no file.
  std::function<IncludeReader(const std::string& path, const Budget&)> include_reader;
  const std::atomic<bool>* interrupt = nullptr;
};

// Bad input, a limit and an internal error are answers too.
std::string work_on(std::string_view job, const Workshop& workshop);

}  // namespace sate::server
