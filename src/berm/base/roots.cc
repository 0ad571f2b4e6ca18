#include "berm/base/roots.h"

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

namespace berm {

std::optional<Interval> NarrowRoot(const ScalarFunction& function, Interval bracket, double tolerance) {
  const double at_low = function(bracket.low);
  if (at_low == 0) return Interval{bracket.low, bracket.low};
  const double at_high = function(bracket.high);
  if (at_high == 0) return Interval{bracket.high, bracket.high};
  if (!std::isfinite(at_low) || !std::isfinite(at_high) || (at_low > 0) == (at_high > 0)) return std::nullopt;

  bool finite = true;
  const auto checked = [&](double x) {
    const double value = function(x);
    finite = finite && std::isfinite(value);
    return finite ? value : 0.0;  // A zero ends the search.
  };
  const auto narrow = [&](double a, double b) {
    return std::abs(a - b) <= std::max(tolerance, 1e-15 * std::max(std::abs(a), std::abs(b)));
  };
  constexpr boost::uintmax_t kMostIterations = 300;
  boost::uintmax_t iterations = kMostIterations;
  const auto ends =
      boost::math::tools::toms748_solve(checked, bracket.low, bracket.high, at_low, at_high, narrow, iterations);
  if (!finite || iterations >= kMostIterations) return std::nullopt;
  return Interval{ends.first, ends.second};
}

std::optional<double> FindRoot(const ScalarFunction& function, Interval bracket, double tolerance) {
  const std::optional<Interval> ends = NarrowRoot(function, bracket, tolerance);
  if (!ends) return std::nullopt;
  return 0.5 * (ends->low + ends->high);
}

std::optional<Interval> BracketRoot(const ScalarFunction& function, double start, double step, Interval bounds) {
  constexpr int kMostSteps = 24;
  constexpr int kMostRetreats = 10;
  struct Walker {
    double x, value, step;
    int steps = 0, retreats = 0;
  };
  start = std::clamp(start, bounds.low, bounds.high);
  const double at_start = function(start);
  if (at_start == 0) return Interval{start, start};
  std::array<Walker, 2> walkers = {Walker{start, at_start, step}, Walker{start, at_start, -step}};
  const auto active = [&](const Walker& walker) {
    return walker.steps < kMostSteps && walker.retreats < kMostRetreats &&
           walker.x != (walker.step > 0 ? bounds.high : bounds.low);
  };
  for (size_t turn = 0; active(walkers[0]) || active(walkers[1]);) {
    if (!active(walkers[turn])) turn = 1 - turn;
    Walker& walker = walkers[turn];
    const double x = std::clamp(walker.x + walker.step, bounds.low, bounds.high);
    const double value = function(x);
    if (!std::isfinite(value) && std::isfinite(walker.value)) {
      walker.step = 0.5 * (x - walker.x);
      ++walker.retreats;
      turn = 1 - turn;
      continue;
    }
    if (std::isfinite(walker.value) && value * walker.value <= 0)
      return Interval{std::min(x, walker.x), std::max(x, walker.x)};
    // Keep to a direction for as long as it brings the function nearer to zero.
    if (!(std::abs(value) < std::abs(walker.value))) turn = 1 - turn;
    walker = {x, value, walker.step * (walker.retreats > 0 ? 0.5 : 2), walker.steps + 1, walker.retreats};
  }
  return std::nullopt;
}

double MinimiseWithin(const ScalarFunction& function, Interval range) {
  constexpr int kBits = 24;
  return boost::math::tools::brent_find_minima(function, range.low, range.high, kBits).first;
}

double Integrate(const ScalarFunction& function, Interval range) {
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(function, range.low, range.high, 12, 1e-11);
}

}  // namespace berm
