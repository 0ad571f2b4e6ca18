#pragma once

#include <span>

#include "berm/formula/tape.h"

namespace berm {

// Exact derivatives of a tape without external calls. `values` is what Tape::Forward left. At a kink they are those of
// the branch taken.

// Fills `adjoints`, one for each step; the first entries are the gradient.
void Backward(const Tape& tape, std::span<const double> values, size_t output, std::span<double> adjoints);

Matrix Hessian(const Tape& tape, std::span<const double> values, size_t output);

}  // namespace berm
