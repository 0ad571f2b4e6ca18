#pragma once

#include <vector>

#include "berm/mechanics/statics.h"

namespace berm {

struct SoilLayer {
  Expr bottom;
  Expr unit_weight;
  Expr saturated_unit_weight;
  Expr friction_angle;
  Expr cohesion;
};

struct SoilColumn {
  std::vector<SoilLayer> layers;  // From the top down. The last has no bottom.
  Expr top;
  Expr bottom;
  Expr water_level;
  Expr water_unit_weight;
  Expr surcharge;
};

// The part of one layer above or below the water. The stresses include the surcharge.
struct SoilSlice {
  size_t layer = 0;
  bool submerged = false;
  Expr top;
  Expr thickness;  // May be 0.
  Expr unit_weight;
  Expr effective_unit_weight;
  Expr total_stress;  // At the top, like the next.
  Expr effective_stress;

  Expr EffectiveStressAtBottom() const { return effective_stress + effective_unit_weight * thickness; }
  Expr MeanTotalStress() const { return total_stress + 0.5 * unit_weight * thickness; }
  Expr MeanEffectiveStress() const { return effective_stress + 0.5 * effective_unit_weight * thickness; }
};

// Cuts every layer at the water level, wherever in or outside the column that level and the boundaries lie.
std::vector<SoilSlice> SliceSoil(const SoilColumn& column);

}  // namespace berm
