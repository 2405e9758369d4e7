// Warnings about SPDL that is legal, but seldom means what its author thinks.
#pragma once

#include "frontend/spdl/model.hpp"

namespace sate::spdl {

void add_warnings(Model& model);

}  // namespace sate::spdl
