#pragma once

#include "berm/input/model.h"
#include "berm/input/reader.h"

namespace berm {

// Empty if it has a fault.
std::optional<Variable> ReadVariable(const Node& node, Reader& reader, const Model& model);

// `sound` tells which variables were read without a fault.
std::vector<Correlation> ReadCorrelations(const std::vector<Node>& nodes, Reader& reader,
                                          const std::vector<Variable>& variables, const std::vector<bool>& sound);

}  // namespace berm
