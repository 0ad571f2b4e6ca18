#pragma once

#include "berm/design/sizing.h"
#include "berm/study/rows.h"

namespace berm {

// Solves one parameter of one row for a target.
class Solver {
 public:
  // Throws InputError if the parameter or the limit state is unknown.
  Solver(const Job& job, const SizeOptions& size);
  // For a row whose model is already built.
  Solver(const Job& job, const SizeOptions& size, std::shared_ptr<const Model> start);

  // The model as the row gives it.
  const Model& start() const { return *start_; }
  Model ModelAt(double value) const { return job_.Build(NamedValue{size_.solve, value}); }
  std::optional<Design> DesignAt(double value) const;

  Sizing ForBeta(double target) const;
  Sizing For(const ScalarFunction& measure, double target, const std::string& name) const;
  // Quicker than For, where a nearby solution is known.
  std::optional<double> ForSafetyFactorNear(double start, double target) const;

  // Measures as functions of the parameter, for as long as the solver lives.
  ScalarFunction SafetyFactor() const;
  ScalarFunction SpareCapacity() const;
  ScalarFunction FirstOrderBeta() const;

 private:
  // The least of `measure` over the chosen limit states; NaN where the model is impossible.
  ScalarFunction Least(const std::function<double(const Model&, const LimitState&)>& measure) const;
  bool Chosen(const LimitState& state) const { return size_.limit_state.empty() || state.name == size_.limit_state; }

  const Job& job_;
  const SizeOptions& size_;
  std::shared_ptr<const Model> start_;
  SizingRange range_;
};

// Throws InputError if the options cannot apply to the model.
void CheckSizeOptions(const SizeOptions& size, const Model& model);

}  // namespace berm
