#include "berm/mechanics/statics.h"

namespace berm {

Body Rectangle(const Expr& left, const Expr& right, const Expr& bottom, const Expr& top, const Expr& unit_weight) {
  const Expr weight = (right - left) * (top - bottom) * unit_weight;
  return {weight, weight * (0.5 * (left + right)), weight * (0.5 * (bottom + top))};
}

Body Trapezoid(const Edge& bottom, const Edge& top, const Expr& unit_weight) {
  const Expr height = top.y - bottom.y;
  const Expr lower = bottom.right - bottom.left;
  const Expr upper = top.right - top.left;
  // The integral of the width times a quantity that is linear in y.
  const auto moment = [&](const Expr& at_bottom, const Expr& at_top) {
    return unit_weight * height / 6 * (lower * (2 * at_bottom + at_top) + upper * (at_bottom + 2 * at_top));
  };
  return {unit_weight * height * (0.5 * (lower + upper)),
          moment(0.5 * (bottom.left + bottom.right), 0.5 * (top.left + top.right)), moment(bottom.y, top.y)};
}

Force LinearPressure(const Expr& top, const Expr& thickness, const Expr& at_top, const Expr& at_bottom) {
  const Expr size = 0.5 * thickness * (at_top + at_bottom);
  return {size, size * top - Square(thickness) / 6 * (at_top + 2 * at_bottom)};
}

BaseContact ContactOf(const Expr& width, const Expr& vertical, const Expr& net_moment) {
  const Expr pressing = Max(vertical, kTiny);
  const Expr eccentricity = 0.5 * width - net_moment / pressing;
  const Expr to_edge = 0.5 * width - Abs(eccentricity);
  const Expr mean = pressing / width;
  const Expr tilt = 6 * Abs(eccentricity) / width;
  // The floor keeps the peak finite once the resultant has left the base; `equilibrium` then tells.
  const Expr triangular = 2 * pressing / (3 * Max(to_edge, 1e-4 * width));
  return {.eccentricity = eccentricity,
          .effective_width = Max(2 * to_edge, 0),
          .contact_length = Clamp(3 * to_edge, 0, width),
          .peak_pressure = Select(tilt <= 1, mean * (1 + tilt), triangular),
          .least_pressure = mean * Max(1 - tilt, 0),
          .equilibrium = Min(net_moment, vertical * width - net_moment)};
}

}  // namespace berm
