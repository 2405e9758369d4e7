// Goes through the statements of a file in their order, and fills the Model.
#pragma once

#include "frontend/spdl/model.hpp"
#include "frontend/spdl/tree.hpp"

namespace sate::spdl {

void read_statements(Model& model, const Node& file);

}  // namespace sate::spdl
