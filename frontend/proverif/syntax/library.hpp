// The libraries of --lib.
#pragma once

#include <string>

#include "frontend/language.hpp"

namespace sate::proverif {

// The file that `--lib name` means, which may leave out the extension.
inline std::string library_file(const std::string& name) {
  return extension_of(name) == ".pvl" ? name : name + ".pvl";
}

}  // namespace sate::proverif
