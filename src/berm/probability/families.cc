#include "berm/probability/families.h"

namespace berm {
namespace {

Interval WholeLine(Shape /*shape*/) { return {-kInfinity, kInfinity}; }
Interval HalfLine(Shape /*shape*/) { return {0, kInfinity}; }
Interval UnitRange(Shape /*shape*/) { return {0, 1}; }

constexpr double kGumbelSd = kPi / (std::numbers::sqrt2 * std::numbers::sqrt3);

// The mean of E^p for a unit exponential E, and its coefficient of variation, as a mean and a deviation.
Moments ExponentialPowerMoments(double p) {
  if (p <= -1) return {kInfinity, kInfinity};
  const double mean = std::exp(LogGamma(1 + p));
  if (p <= -0.5) return {mean, kInfinity};
  return {mean, mean * std::sqrt(std::expm1(LogGamma(1 + 2 * p) - 2 * LogGamma(1 + p)))};
}

}  // namespace

constexpr Family kNormalFamily = {
    .support = WholeLine,
    .tails = [](double z, Shape) { return NormalTails(z); },
    .quantile = [](Tails t, Shape) { return NormalQuantile(t); },
    .density = [](double z, Shape) { return NormalDensity(z); },
    .log_density_slope = [](double z, Shape) { return -z; },
    .moments =
        [](Shape) {
          return Moments{0, 1};
        },
};

constexpr Family kLognormalFamily = {
    .support = HalfLine,
    .tails = [](double z, Shape s) { return NormalTails(std::log(z) / s.a); },
    .quantile = [](Tails t, Shape s) { return std::exp(s.a * NormalQuantile(t)); },
    .density = [](double z, Shape s) { return z > 0 ? NormalDensity(std::log(z) / s.a) / (s.a * z) : 0; },
    .log_density_slope = [](double z, Shape s) { return -(1 + std::log(z) / Square(s.a)) / z; },
    .moments =
        [](Shape s) {
          const double mean = std::exp(0.5 * Square(s.a));
          return Moments{mean, mean * std::sqrt(std::expm1(Square(s.a)))};
        },
};

constexpr Family kGevFamily = {
    .support =
        [](Shape s) {
          return Interval{s.a > 0 ? -1 / s.a : -kInfinity, s.a < 0 ? -1 / s.a : kInfinity};
        },
    .tails = [](double z, Shape s) { return TailsFromMinusLogLower(std::exp(-ShapeLog(z, s.a))); },
    .quantile = [](Tails t, Shape s) { return ShapeExp(-std::log(MinusLogLower(t)), s.a); },
    .density =
        [](double z, Shape s) {
          const double y = ShapeLog(z, s.a);
          return std::exp(-(1 + s.a) * y - std::exp(-y));
        },
    .log_density_slope = [](double z, Shape s) { return (std::exp(-ShapeLog(z, s.a)) - 1 - s.a) / (1 + s.a * z); },
    .moments =
        [](Shape s) {
          if (std::abs(s.a) < 1e-5) return Moments{std::numbers::egamma, kGumbelSd};
          const Moments power = ExponentialPowerMoments(-s.a);
          return Moments{(power.mean - 1) / s.a, power.sd / std::abs(s.a)};
        },
};

constexpr Family kGumbelMinFamily = {
    .support = WholeLine,
    .tails = [](double z, Shape) { return TailsFromMinusLogUpper(std::exp(z)); },
    .quantile = [](Tails t, Shape) { return std::log(MinusLogUpper(t)); },
    .density = [](double z, Shape) { return std::exp(z - std::exp(z)); },
    .log_density_slope = [](double z, Shape) { return -std::expm1(z); },
    .moments =
        [](Shape) {
          return Moments{-std::numbers::egamma, kGumbelSd};
        },
};

constexpr Family kWeibullFamily = {
    .support = HalfLine,
    .tails = [](double z, Shape s) { return TailsFromMinusLogUpper(std::pow(z, s.a)); },
    .quantile = [](Tails t, Shape s) { return s.a == 1 ? MinusLogUpper(t) : std::pow(MinusLogUpper(t), 1 / s.a); },
    .density = [](double z, Shape s) { return s.a * std::pow(z, s.a - 1) * std::exp(-std::pow(z, s.a)); },
    .log_density_slope = [](double z, Shape s) { return (s.a - 1 - s.a * std::pow(z, s.a)) / z; },
    .moments = [](Shape s) { return ExponentialPowerMoments(1 / s.a); },
};

constexpr Family kParetoFamily = {
    .support =
        [](Shape s) {
          return Interval{0, s.a < 0 ? -1 / s.a : kInfinity};
        },
    .tails = [](double z, Shape s) { return TailsFromMinusLogUpper(ShapeLog(z, s.a)); },
    .quantile = [](Tails t, Shape s) { return ShapeExp(MinusLogUpper(t), s.a); },
    .density = [](double z, Shape s) { return std::exp(-(1 + s.a) * ShapeLog(z, s.a)); },
    .log_density_slope = [](double z, Shape s) { return -(1 + s.a) / (1 + s.a * z); },
    .moments =
        [](Shape s) {
          return Moments{s.a < 1 ? 1 / (1 - s.a) : kInfinity,
                         s.a < 0.5 ? 1 / ((1 - s.a) * std::sqrt(1 - 2 * s.a)) : kInfinity};
        },
};

constexpr Family kGammaFamily = {
    .support = HalfLine,
    .tails = [](double z, Shape s) { return GammaTails(s.a, z); },
    .quantile = [](Tails t, Shape s) { return GammaQuantile(s.a, t); },
    .density = [](double z, Shape s) { return GammaDensity(s.a, z); },
    .log_density_slope = [](double z, Shape s) { return (s.a - 1) / z - 1; },
    .moments =
        [](Shape s) {
          return Moments{s.a, std::sqrt(s.a)};
        },
};

constexpr Family kUniformFamily = {
    .support = UnitRange,
    .tails =
        [](double z, Shape) {
          return Tails{z, 1 - z};
        },
    .quantile = [](Tails t, Shape) { return t.lower; },
    .density = [](double, Shape) { return 1.0; },
    .log_density_slope = [](double, Shape) { return 0.0; },
    .moments =
        [](Shape) {
          return Moments{0.5, 0.5 / std::numbers::sqrt3};
        },
};

constexpr Family kTriangularFamily = {
    .support = UnitRange,
    .tails =
        [](double z, Shape s) {
          if (z < s.a) return Tails{z * z / s.a, 1 - s.a + (s.a - z) * (s.a + z) / s.a};
          return Tails{s.a + (z - s.a) * (2 - s.a - z) / (1 - s.a), Square(1 - z) / (1 - s.a)};
        },
    .quantile =
        [](Tails t, Shape s) {
          if (t.lower <= s.a) return std::sqrt(t.lower * s.a);
          // 1 - sqrt(upper (1 - a)), arranged to keep its digits near 0.
          return (t.lower + t.upper * s.a) / (1 + std::sqrt(t.upper * (1 - s.a)));
        },
    .density = [](double z, Shape s) { return z < s.a || s.a == 1 ? 2 * z / s.a : 2 * (1 - z) / (1 - s.a); },
    .log_density_slope = [](double z, Shape s) { return z < s.a ? 1 / z : -1 / (1 - z); },
    .moments =
        [](Shape s) {
          return Moments{(1 + s.a) / 3, std::sqrt((1 - s.a + s.a * s.a) / 18)};
        },
};

constexpr Family kBetaFamily = {
    .support = UnitRange,
    .tails = [](double z, Shape s) { return BetaTails(s.a, s.b, z); },
    .quantile = [](Tails t, Shape s) { return BetaQuantile(s.a, s.b, t); },
    .density = [](double z, Shape s) { return BetaDensity(s.a, s.b, z); },
    .log_density_slope = [](double z, Shape s) { return (s.a - 1) / z - (s.b - 1) / (1 - z); },
    .moments =
        [](Shape s) {
          const double sum = s.a + s.b;
          return Moments{s.a / sum, std::sqrt(s.a * s.b / (sum + 1)) / sum};
        },
};

}  // namespace berm
