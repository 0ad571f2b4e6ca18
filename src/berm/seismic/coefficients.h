#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace berm {

// In g.
struct PeakAccelerations {
  std::optional<double> surface;  // Of the backfill.
  std::optional<double> base;     // In the ground, at the depth of the wall's base.
  std::optional<double> average;  // Over the height of the wall.
  std::optional<double> design;   // Eurocode's alpha S, which it then uses at any height.

  bool operator==(const PeakAccelerations&) const = default;
};

enum class AccelerationSource { kSurface, kBase, kAverage, kDesign, kHistory };

inline constexpr std::array<std::string_view, 5> kSourceNames = {"surface", "base", "average", "design",
                                                                 "surface history"};

struct KhDefinition {
  std::string_view name;
  std::string_view title;
  std::string_view rule;
  AccelerationSource low_wall;  // Up to 10 m.
  AccelerationSource tall_wall;
  double (*of_peak)(double);  // Null for OCDI.

  AccelerationSource Source(double wall_height, const PeakAccelerations& peaks) const;
  // Empty if its acceleration is not known.
  std::optional<double> FromPeaks(double wall_height, const PeakAccelerations& peaks) const;
};

// As Lee et al. (2017) collect them.
extern const std::array<KhDefinition, 9> kKhDefinitions;

}  // namespace berm
