#include "berm/mechanics/water.h"

namespace berm {

Force HydrostaticThrust(const Expr& level, const Expr& bottom, const Expr& top, const Expr& unit_weight) {
  const Expr wetted_top = Clamp(level, bottom, top);
  return LinearPressure(wetted_top, wetted_top - bottom, unit_weight * (level - wetted_top),
                        unit_weight * (level - bottom));
}

Force HydrodynamicThrust(const Expr& seismic_coefficient, const Expr& depth, const Expr& unit_weight) {
  const Expr size = 7.0 / 12.0 * unit_weight * seismic_coefficient * Square(depth);
  return {size, 0.4 * depth * size};
}

Force Uplift(const Expr& width, const Expr& head_at_toe, const Expr& head_at_heel, const Expr& unit_weight) {
  return {0.5 * unit_weight * width * (head_at_toe + head_at_heel),
          unit_weight * Square(width) / 6 * (head_at_toe + 2 * head_at_heel)};
}

}  // namespace berm
