#include "berm/extremes/uncertainty.h"

#include <algorithm>

#include "berm/base/minimise.h"
#include "berm/base/parallel.h"
#include "berm/base/roots.h"
#include "berm/probability/random.h"

namespace berm {
namespace {

double SpreadAt(const LawParameters& p, Tails tails) {
  const Distribution law = p.Make();
  return std::abs(law.Quantile(tails) - law.Quantile(0.5)) + law.Quantile(0.75) - law.Quantile(0.25);
}

// The greatest log-likelihood with the quantile held at `level`. `near` is the start, and follows the solution.
double ProfileAt(LawParameters& near, const Vector& values, Tails tails, double level) {
  // The level fixes the scale, unless the quantile is too near the location to say anything of it.
  const bool fixes_location = near.free_location && std::abs(near.StandardQuantile(tails)) < 1;
  const std::ptrdiff_t fixed = near.free_location && !fixes_location ? 1 : 0;
  const auto completed = [&](std::span<const double> others) {
    Vector free(others.begin(), others.end());
    free.insert(free.begin() + fixed, 0);
    LawParameters p = near.WithFree(free);
    if (!p.Valid()) return p;
    const double z = p.StandardQuantile(tails);
    if (fixes_location) p.location = level - p.scale * z;
    if (!fixes_location) p.scale = (level - p.location) / z;
    return p;
  };
  const auto objective = [&](std::span<const double> others) { return -LogLikelihood(completed(others), values); };
  Vector start = near.Free();
  start.erase(start.begin() + fixed);
  for (int attempt = 0; attempt < 8 && near.has_shape() && std::isinf(objective(start)); ++attempt) start.back() *= 0.5;
  const std::optional<Vector> best = Minimise(objective, start, 0.05, 1e-5);
  if (!best) return kNan;
  const double greatest = -objective(*best);
  near = completed(*best);
  return greatest;
}

}  // namespace

std::optional<Interval> ProfileInterval(const LawParameters& best, const Vector& values, Tails tails) {
  // In units of the fit's own scale.
  Vector standard = values;
  for (double& value : standard) value = (value - best.location) / best.scale;
  const LawParameters centre{best.law, 0, 1, best.shape, best.free_location};
  const double cut = LogLikelihood(centre, standard) - 0.5 * Square(kNormal975);
  const double level = centre.StandardQuantile(tails);
  const double step = 0.7 * SpreadAt(centre, tails) / std::sqrt(values.size());
  const auto end = [&](double sign) -> std::optional<double> {
    LawParameters near = centre;
    const auto excess = [&](double x) {
      return x == level ? 0.5 * Square(kNormal975) : ProfileAt(near, standard, tails, x) - cut;
    };
    const std::optional<Interval> bracket =
        BracketRoot(excess, level, step, sign > 0 ? Interval{level, kInfinity} : Interval{-kInfinity, level});
    return bracket ? FindRoot(excess, *bracket, 1e-4 * step) : std::nullopt;
  };
  const std::optional<double> low = end(-1);
  const std::optional<double> high = end(1);
  if (!low || !high) return std::nullopt;
  return Interval{best.location + best.scale * *low, best.location + best.scale * *high};
}

std::vector<LawParameters> Refits(const LawParameters& fitted, FitMethod method, const Sample& sample, uint64_t seed,
                                  Monitor* monitor) {
  const size_t count = std::clamp<size_t>(100000 / sample.values.size(), 200, 600);
  const Distribution law = fitted.Make();
  std::vector<std::optional<LawParameters>> results(count);
  ParallelFor(count, [&](size_t i) {
    Checkpoint(monitor, "bootstrap", static_cast<double>(i) / static_cast<double>(count));
    ScalarRandom random(Reseed(seed, i));
    Sample drawn = sample;
    for (double& value : drawn.values) value = law.Quantile(random.Uniform());
    std::sort(drawn.values.begin(), drawn.values.end());
    results[i] = EstimateLaw(fitted.law, method, drawn);
  });
  std::vector<LawParameters> refits;
  for (const std::optional<LawParameters>& result : results) {
    if (result) refits.push_back(*result);
  }
  if (10 * refits.size() < 8 * count) refits.clear();
  return refits;
}

Interval BootstrapInterval(const LawParameters& fitted, const std::vector<LawParameters>& refits, Tails tails) {
  const double level = fitted.Make().Quantile(tails);
  Vector errors;
  for (const LawParameters& refit : refits)
    errors.push_back((refit.Make().Quantile(tails) - level) / SpreadAt(refit, tails));
  std::sort(errors.begin(), errors.end());
  const size_t tail = errors.size() / 40;
  const double spread = SpreadAt(fitted, tails);
  const double least = fitted.free_location ? -kInfinity : fitted.location;
  return {std::max(least, level - spread * errors[errors.size() - 1 - tail]), level - spread * errors[tail]};
}

Matrix CovarianceOf(const std::vector<LawParameters>& refits) {
  const auto count = static_cast<double>(refits.size());
  Vector mean(refits.front().free_count());
  for (const LawParameters& refit : refits) AddScaled(mean, 1 / count, refit.Free());
  Matrix deviations;
  for (const LawParameters& refit : refits) {
    Vector free = refit.Free();
    AddScaled(free, -1, mean);
    deviations.AppendRow(Scaled(free, 1 / std::sqrt(count - 1)));
  }
  return Gram(deviations);
}

}  // namespace berm
