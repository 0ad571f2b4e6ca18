#include "berm/seismic/ocdi.h"

#include <algorithm>

#include "berm/seismic/spectrum.h"

namespace berm {

OcdiSteps OcdiCoefficient(const Motion& surface, const OcdiSite& site, const OcdiConstants& constants) {
  const OcdiConstants& c = constants;
  OcdiSteps steps{site.ground_period, site.lower_period};
  steps.raw_b = c.b_height * site.wall_height / 15 - c.b_ground * site.ground_period / 0.8 +
                c.b_lower * site.lower_period / 0.4 - c.b_offset;
  const double rise = c.b_limit_slope * site.wall_height;
  steps.b = std::max({std::min(steps.raw_b, rise + c.b_limit_high), rise + c.b_limit_low, c.b_least});

  Spectrum spectrum(surface);
  Eigen::ArrayXcd filtered = spectrum.values();
  for (Eigen::Index i = 0; i < filtered.size(); ++i) {
    const double x = c.filter_slope * std::max(static_cast<double>(i) * spectrum.frequency_step() - 1, 0.0);
    filtered[i] *= kGalPerG * steps.b / std::complex(1 - x * x, c.filter_damping * x);
  }
  Motion history;
  spectrum.Invert(filtered, history);
  steps.filtered_peak = history.Peak();
  // The standard sums at 100 Hz; the factor stands in for resampling.
  steps.root_sum_square = Norm(history.values) * std::sqrt(surface.dt / c.reference_dt);
  steps.p = std::min(c.p_slope * std::log(steps.root_sum_square / steps.filtered_peak) - c.p_offset, c.p_most);
  steps.corrected_peak = steps.p * steps.filtered_peak;
  if (!(steps.corrected_peak > 0)) return steps;
  steps.raw_kh =
      c.kh_factor * std::pow(site.allowed_displacement / 0.1, -c.kh_exponent) * steps.corrected_peak / kGalPerG +
      c.kh_offset;
  steps.kh = std::max(*steps.raw_kh, c.kh_least);
  return steps;
}

}  // namespace berm
