// How an SPDL file, and Scyther's own choice of dishonest agents and their keys, narrow the question.
#pragma once

#include "frontend/spdl/model.hpp"
#include "sate/qualifications.hpp"

namespace sate::spdl {

// This comes after add_predefined_agents.
std::vector<Restriction> restrictions_of(const Model& model);

}  // namespace sate::spdl
