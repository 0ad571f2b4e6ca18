#include "berm/probability/special.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "berm/base/roots.h"

namespace berm {
namespace {

namespace policies = boost::math::policies;

// Infinity and NaN in place of exceptions, and no slow promotion to long double.
using Quiet =
    policies::policy<policies::promote_double<false>, policies::domain_error<policies::ignore_error>,
                     policies::overflow_error<policies::ignore_error>, policies::pole_error<policies::ignore_error>,
                     policies::evaluation_error<policies::ignore_error>>;

// The x <= 1/2 with I_x(a, b) = p, by a root in ln x. Boost's own inverse can fail in the far tail.
double LowerBetaQuantile(double a, double b, Tails tails) {
  const bool lower = tails.lower <= tails.upper;
  const double goal = std::log(lower ? tails.lower : tails.upper);
  const auto excess = [&](double log_x) {
    const double x = std::exp(log_x);
    const double tail = lower ? boost::math::ibeta(a, b, x, Quiet()) : boost::math::ibetac(a, b, x, Quiet());
    return (std::log(std::max(tail, 1e-320)) - goal) * (lower ? 1 : -1);
  };
  constexpr double kLeastLog = -708;
  const double half = -std::numbers::ln2;
  if (!(excess(kLeastLog) < 0)) return 0;
  const double guess = std::clamp(std::log(a / (a + b)) + std::log(tails.lower) / a, kLeastLog, half);
  const std::optional<Interval> bracket = BracketRoot(excess, guess, 0.5, {kLeastLog, half});
  return bracket ? std::exp(FindRoot(excess, *bracket).value_or(kNan)) : 0.5;
}

}  // namespace

Tails NormalTails(double u) {
  const double smaller = NormalCdf(-std::abs(u));
  return u < 0 ? Tails{smaller, 1 - smaller} : Tails{1 - smaller, smaller};
}

double NormalQuantile(double probability) {
  if (probability <= 0) return -kInfinity;
  if (probability >= 1) return kInfinity;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, Quiet());
}

double NormalQuantile(Tails tails) {
  return tails.lower <= tails.upper ? NormalQuantile(tails.lower) : -NormalQuantile(tails.upper);
}

double BivariateNormalUpper(double a, double b, double correlation) {
  if (a < b) std::swap(a, b);
  const double spread = std::sqrt(std::max(0.0, 1 - Square(correlation)));
  if (a > kLargestBeta) return 0;
  if (spread < 1e-7) return correlation > 0 ? PfOf(a) : std::max(0.0, PfOf(a) - PfOf(-b));
  const auto integrand = [&](double t) { return NormalDensity(t) * NormalCdf((correlation * t - b) / spread); };
  const double start = std::max(a, -9.0);
  const double end = std::max(a, 0.0) + 9;
  // The conditional probability rises steeply about t = b / correlation; give that stretch its own ranges.
  const double middle = std::abs(correlation) > 0.5 ? b / correlation : end;
  double sum = 0;
  double from = start;
  for (const double cut : {middle - 8 * spread, middle, middle + 8 * spread, end}) {
    const double to = std::clamp(cut, start, end);
    if (to > from) sum += Integrate(integrand, {from, to});
    from = std::max(from, to);
  }
  return sum;
}

Tails GammaTails(double shape, double x) {
  const double lower = boost::math::gamma_p(shape, x, Quiet());
  return {lower, lower < 0.5 ? 1 - lower : boost::math::gamma_q(shape, x, Quiet())};
}

double GammaQuantile(double shape, Tails tails) {
  return tails.lower <= tails.upper ? boost::math::gamma_p_inv(shape, tails.lower, Quiet())
                                    : boost::math::gamma_q_inv(shape, tails.upper, Quiet());
}

double GammaDensity(double shape, double x) { return boost::math::gamma_p_derivative(shape, x, Quiet()); }

Tails BetaTails(double a, double b, double x) {
  return {boost::math::ibeta(a, b, x, Quiet()), boost::math::ibetac(a, b, x, Quiet())};
}

double BetaQuantile(double a, double b, Tails tails) {
  const Tails half = BetaTails(a, b, 0.5);
  const bool below_half = tails.lower <= tails.upper ? tails.lower <= half.lower : tails.upper >= half.upper;
  return below_half ? LowerBetaQuantile(a, b, tails) : 1 - LowerBetaQuantile(b, a, {tails.upper, tails.lower});
}

double BetaDensity(double a, double b, double x) { return boost::math::ibeta_derivative(a, b, x, Quiet()); }

double LogGamma(double x) { return boost::math::lgamma(x, Quiet()); }

double Student975(double degrees_of_freedom) {
  return boost::math::quantile(boost::math::students_t_distribution<double, Quiet>(degrees_of_freedom), 0.975);
}

Interval BinomialInterval(int64_t hits, int64_t trials) {
  const auto k = static_cast<double>(hits);
  const auto n = static_cast<double>(trials);
  // With this many of each outcome, Wilson's interval with a continuity term differs by under 1 % of its width.
  if (std::min(k, n - k) > 1000) {
    const auto end = [&](double count, double z) {
      return (count + z * z / 2 + z * std::sqrt(count * (n - count) / n + z * z / 4)) / (n + z * z);
    };
    return {end(k - 0.5, -kNormal975), end(k + 0.5, kNormal975)};
  }
  return {hits == 0 ? 0 : BetaQuantile(k, n - k + 1, {0.025, 0.975}),
          hits == trials ? 1 : BetaQuantile(k + 1, n - k, {0.975, 0.025})};
}

}  // namespace berm
