#pragma once

#include <vector>

#include "berm/formula/expr.h"

namespace berm {

// Splits the region g <= 0 at its min, max, abs and if into a union of branches. A branch is the region where all its
// constraints are <= 0. Factors are taken to be positive and large splits are cut short, so branches only say where to
// search: check what is found against g itself.
std::vector<std::vector<Expr>> Branches(const Expr& g);

}  // namespace berm
