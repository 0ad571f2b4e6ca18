#pragma once

#include <vector>

#include "berm/base/monitor.h"
#include "berm/seismic/curves.h"
#include "berm/seismic/motion.h"

namespace berm {

struct SiteLayer {
  double thickness = 0;
  double unit_weight = 0;
  double vs = 0;  // At small strain.
  SoilCurves curves;

  bool operator==(const SiteLayer&) const = default;
};

struct Profile {
  std::vector<SiteLayer> layers;  // From the surface down.
  SiteLayer bedrock;
  bool linear = false;  // Keeps the small-strain properties.
  double strain_ratio = 0.65;
  double tolerance = 1e-4;

  bool operator==(const Profile&) const = default;
};

struct SiteResponse {
  int passes = 0;
  double last_change = 0;  // Relative; above the tolerance if it did not converge.
  Vector depths;           // Of the layer boundaries, and the extra one.
  Vector peaks;            // Accelerations there, in g.
  Vector peak_strains;     // In per cent, at the middle of each layer.
  std::vector<DynamicProperties> properties;
  Motion surface;
};

// One-dimensional equivalent-linear response, with the complex modulus of SHAKE91. The input is at the top of the
// bedrock: on an outcrop or, if `within`, under the soil.
SiteResponse RespondTo(const Profile& profile, const Motion& input, bool within, double extra_depth,
                       Monitor* monitor = nullptr);

}  // namespace berm
