// The outline of HLPSL and of AVISPA IF, whose trees have the same kinds of node.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/protocol/tree.hpp"

namespace sate::protocol {

// The comments, types and operators of both languages.
void predefine_words(Outline& outline);
// Every role and every declaration below `node`. Constants are global, and variables belong to their role.
void declare_names(const Node& node, Outline& outline, std::string_view scope = {});

}  // namespace sate::protocol
