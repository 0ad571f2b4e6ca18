#include "berm/reliability/mixture_fit.h"

#include <algorithm>
#include <numeric>

#include "berm/base/parallel.h"

namespace berm {
namespace {

constexpr double kLeastVariance = 1e-10;
constexpr double kInflation = 1.2;
constexpr size_t kLargestEigenproblem = 128;

// Keeps the directions whose variance lies outside what noise gives (the Marchenko-Pastur range).
void FitAxes(const Matrix& deviations, double effective, MixtureComponent& component) {
  const Eigensystem system = SymmetricEigensystem(Gram(deviations));
  const size_t n = system.values.size();
  const double noise = std::max(0.1, 1.2 * std::sqrt(static_cast<double>(n) / effective));
  const double middle = system.values[n / 2];
  double bulk_sum = 0;
  for (size_t k = 0; k < n; ++k) {
    const double variance = std::max(system.values[k], kLeastVariance);
    if (k == n / 2 || (variance >= middle * Square(1 - noise) && variance <= middle * Square(1 + noise))) {
      bulk_sum += variance;
    } else {
      component.axes.AppendRow(system.vectors.row(k));
      component.variances.push_back(kInflation * variance);
    }
  }
  component.bulk = bulk_sum / static_cast<double>(n - component.variances.size());
}

// With too few points for that, the direction of the mean is the one axis.
void FitRadialAxis(const Matrix& deviations, double trace, MixtureComponent& component) {
  const auto n = static_cast<double>(component.mean.size());
  const double radius = Norm(component.mean);
  component.bulk = std::max(trace / n, kLeastVariance);
  if (n < 2 || radius < 0.5) return;
  const Vector axis = Scaled(component.mean, 1 / radius);
  const Vector along = Multiply(deviations, axis);
  component.axes.AppendRow(axis);
  component.variances = {kInflation * std::max(Dot(along, along), kLeastVariance)};
  component.bulk = std::max((trace - Dot(along, along)) / (n - 1), kLeastVariance);
}

MixtureComponent FitComponent(const MixtureComponent& old, const Matrix& points, Vector masses, bool thorough) {
  MixtureComponent component = old;
  component.weight = std::reduce(masses.begin(), masses.end());
  if (!(component.weight > 0)) return component;
  masses = Scaled(masses, 1 / component.weight);
  const double effective = 0.5 / Dot(masses, masses);  // Halved, since chains repeat their points.
  if (effective < 15) return component;

  const size_t n = old.mean.size();
  const double negligible = 1e-3 / static_cast<double>(masses.size());
  Vector mean(n);
  for (size_t i = 0; i < masses.size(); ++i) {
    if (masses[i] > 1e-6 * negligible) AddScaled(mean, masses[i], points.row(i));
  }
  Matrix deviations;
  Vector deviation(n);
  double trace = 0;
  for (size_t i = 0; i < masses.size(); ++i) {
    if (masses[i] < negligible) continue;
    const double root = std::sqrt(masses[i]);
    for (size_t j = 0; j < n; ++j) deviation[j] = root * (points(i, j) - mean[j]);
    trace += Dot(deviation, deviation);
    deviations.AppendRow(deviation);
  }
  // James-Stein shrinkage towards the old mean, across its direction only: along it the points are decisive.
  AddScaled(mean, -1, old.mean);
  const double old_radius_squared = Dot(old.mean, old.mean);
  const double along = old_radius_squared > 0 ? Dot(mean, old.mean) / old_radius_squared : 0;
  AddScaled(mean, -along, old.mean);
  const double kept = n <= 8 ? 1 : std::max(0.0, 1 - trace / effective / Dot(mean, mean));
  component = {.weight = component.weight, .mean = Scaled(old.mean, 1 + along)};
  AddScaled(component.mean, kept, mean);

  const auto size = static_cast<double>(n);
  if (n <= (thorough ? kLargestEigenproblem : 16) && effective > 4 * size) {
    FitAxes(deviations, effective, component);
  } else {
    FitRadialAxis(deviations, trace, component);
  }
  component.bulk *= 1 + (kInflation - 1) / size;
  return component;
}

Mixture RefitComponents(const Mixture& mixture, const FailurePoints& points, bool thorough) {
  Matrix shares;
  const Vector weights = mixture.Weigh(points.u, &shares);
  std::vector<MixtureComponent> components(mixture.components().size());
  ParallelFor(components.size(), [&](size_t k) {
    // A point that only the defensive density reaches belongs to no component.
    Vector masses(points.size());
    for (size_t i = 0; i < masses.size(); ++i) {
      const double mass = points.mass[i] / mixture.unit() * shares(i, k) * weights[i];
      masses[i] = std::isfinite(mass) ? mass : 0;
    }
    components[k] = FitComponent(mixture.components()[k], points.u, masses, thorough);
    components[k].weight += 1e-12;
  });
  return {components, mixture.unit()};
}

// The mean of the points that lie about `seed`: first its nearest by direction, then all on its side.
MixtureComponent ClusterAbout(const FailurePoints& points, Vector centre) {
  Vector masses(points.size());
  for (int pass = 0; pass < 4; ++pass) {
    const Vector along = Multiply(points.u, centre);
    Vector sorted = along;
    const auto cut = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() * 19 / 20);
    std::nth_element(sorted.begin(), cut, sorted.end());
    const bool by_distance = centre.size() <= 8;
    const double least = pass == 0 ? *cut : std::min(*cut, 0.7 * Dot(centre, centre));
    Vector sum(centre.size());
    for (size_t i = 0; i < masses.size(); ++i) {
      const bool member =
          by_distance ? Distance(points.u.row(i), centre) < 1 + 0.5 * std::sqrt(centre.size()) : along[i] >= least;
      masses[i] = member ? points.mass[i] / points.mass.front() : 0;
      AddScaled(sum, masses[i], points.u.row(i));
    }
    const double total = std::reduce(masses.begin(), masses.end());
    if (total > 0) centre = Scaled(sum, 1 / total);
  }
  return FitComponent({.mean = centre}, points.u, masses, false);
}

FailurePoints Uncovered(const Mixture& mixture, const FailurePoints& points, double limit) {
  const Vector weights = mixture.Weigh(points.u);
  FailurePoints uncovered;
  for (size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] > limit) uncovered.Add(points.u.row(i), points.mass[i]);
  }
  return uncovered;
}

std::vector<MixtureComponent> ComponentsAtDesignPoints(const std::vector<DesignPoint>& points, double pf) {
  std::vector<MixtureComponent> components;
  for (const DesignPoint& point : points) {
    const double tail = PfOf(std::abs(point.beta));
    if (tail > 1e-5 * pf) components.push_back({.weight = std::min(1.0, tail / pf), .mean = point.u});
  }
  return components;
}

}  // namespace

Mixture Refit(const Mixture& mixture, const FailurePoints& points) { return RefitComponents(mixture, points, true); }

double UncoveredShare(const Mixture& mixture, const FailurePoints& points, double limit) {
  return Uncovered(mixture, points, limit).TotalMass() / mixture.unit();
}

std::optional<Mixture> CoverFailures(DesignPointSearch& search, const FailurePoints& points) {
  constexpr double kLargestWeight = 100;
  constexpr int kMostAdditions = 40;
  double unit = points.TotalMass();
  if (unit == 0 && !search.points().empty()) unit = PfOf(search.points().front().beta);
  if (!(unit > 1e-290)) return std::nullopt;
  std::vector<MixtureComponent> components = ComponentsAtDesignPoints(search.points(), unit);
  if (points.size() == 0) return components.empty() ? std::nullopt : std::optional(Mixture(components, unit));

  // One component over everything serves shapes that no point describes, such as failure all around the origin.
  components.push_back(
      FitComponent({.mean = Vector(points.u.columns())}, points.u, Scaled(points.mass, 1 / unit), false));
  components.back().weight = 0.2;
  Mixture mixture = RefitComponents({components, unit}, points, false);
  double least_uncovered = kInfinity;
  for (int addition = 0, in_vain = 0; addition < kMostAdditions && in_vain < 3; ++addition) {
    const FailurePoints uncovered = Uncovered(mixture, points, kLargestWeight);
    const double share = uncovered.TotalMass() / unit;
    if (share < 0.002) break;
    in_vain = share < 0.95 * least_uncovered ? 0 : in_vain + 1;
    least_uncovered = std::min(least_uncovered, share);

    const FailurePoints typical = uncovered.Thinned(3);
    const std::span<const double> seed = typical.u.row(static_cast<size_t>(addition) % typical.size());
    search.SearchFrom({seed.begin(), seed.end()});
    components = mixture.components();
    components.push_back(ClusterAbout(uncovered, {seed.begin(), seed.end()}));
    components.back().weight = std::max(share, 0.05);
    mixture = RefitComponents({components, unit}, points, false);
  }
  for (const MixtureComponent& component : mixture.components()) {
    if (component.weight > 0.01 && Norm(component.mean) > 1) search.SearchFrom(component.mean);
  }
  return mixture;
}

}  // namespace berm
