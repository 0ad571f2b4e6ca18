#include "berm/base/roots.h"
#include "berm/probability/catalogue.h"
#include "berm/probability/joint.h"
#include "berm/probability/multinormal.h"
#include "berm/probability/nataf.h"
#include "berm/probability/random.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

Distribution WithMeanAndSd(const char* name, double mean, double sd) {
  return MakeDistribution(name, {{"mean", mean}, {"sd", sd}});
}

Distribution WithShape(const char* name, double shape) {
  return MakeDistribution(name, {{"location", 1}, {"scale", 2}, {"shape", shape}});
}

const std::vector<Distribution>& EveryLaw() {
  static const std::vector<Distribution> kLaws = {
      Normal({3, 2}),
      Lognormal({3, 2}),
      WithMeanAndSd("gumbel", 3, 2),
      WithMeanAndSd("gumbel-min", 3, 2),
      WithMeanAndSd("weibull", 3, 2),
      WithMeanAndSd("frechet", 3, 1),
      WithMeanAndSd("gamma", 3, 2),
      WithMeanAndSd("gamma", 1, 2),
      WithShape("gev", 0.2),
      WithShape("gev", -0.3),
      WithShape("pareto", 0.2),
      WithShape("pareto", 0),
      WithShape("pareto", -0.4),
      WithShape("weibull", 3),
      MakeDistribution("weibull", {{"scale", 7.554e-4}, {"shape", 0.374}}),
      MakeDistribution("weibull", {{"scale", 1}, {"shape", 0.6}}).LargestOf(50),
      MakeDistribution("exponential", {{"mean", 2}}),
      MakeDistribution("rayleigh", {{"mean", 2}, {"location", 1}}),
      MakeDistribution("uniform", {{"lower", -1}, {"upper", 3}}),
      MakeDistribution("triangular", {{"lower", 0}, {"mode", 1}, {"upper", 4}}),
      MakeDistribution("triangular", {{"lower", 0}, {"mode", 0}, {"upper", 4}}),
      MakeDistribution("beta", {{"lower", 0}, {"upper", 10}, {"mean", 3}, {"sd", 1.5}}),
      Normal({0, 1}).Truncated({10, 39}),
      Lognormal({3, 2}).Truncated({1, kInfinity}),
      WithMeanAndSd("gumbel", 3, 2).Truncated({-kInfinity, 12}).LargestOf(20),
      Normal({0, 1}).LargestOf(100)};
  return kLaws;
}

TEST(Distribution, FollowsTheParameterConventions) {
  const Distribution gumbel = MakeDistribution("gumbel", {{"location", 10}, {"scale", 2}});
  EXPECT_NEAR(gumbel.moments().mean, 11.15443, 1e-5);
  EXPECT_NEAR(gumbel.moments().sd, 2.56510, 1e-5);
  EXPECT_NEAR(gumbel.Quantile(0.99), 19.20030, 1e-5);
  EXPECT_NEAR(Lognormal({300, 30}).Quantile(0.05), 253.340, 1e-3);
  EXPECT_NEAR(MakeDistribution("lognormal", {{"log_mean", 5.698807}, {"log_sd", 0.099751}}).moments().mean, 300, 1e-3);
  EXPECT_NEAR(MakeDistribution("gumbel", {{"mean", -1}, {"cov", 0.1}}).moments().sd, 0.1, 1e-15);
  EXPECT_NEAR(MakeDistribution("normal", {{"nominal", 0.6}, {"bias", 1.06}, {"cov", 0.15}}).moments().sd, 0.0954,
              1e-15);
  EXPECT_NEAR(MakeDistribution("frechet", {{"scale", 2}, {"shape", 3}}).TailsAt(4).lower, std::exp(-0.125), 1e-15);
  EXPECT_NEAR(WithShape("gev", 0.5).TailsAt(5).lower, std::exp(-0.25), 1e-15);
  EXPECT_NEAR(WithShape("pareto", 0.5).TailsAt(5).upper, 0.25, 1e-15);
  EXPECT_NEAR(MakeDistribution("gamma", {{"scale", 2}, {"shape", 2}}).TailsAt(2).upper, 2 / std::numbers::e, 1e-15);
  EXPECT_NEAR(MakeDistribution("rayleigh", {{"mean", 1}}).TailsAt(2).upper, std::exp(-kPi), 1e-15);
  EXPECT_NEAR(MakeDistribution("exponential", {{"mean", 3}, {"location", 1}}).TailsAt(5).upper, std::exp(-2), 1e-15);
  EXPECT_TRUE(WithMeanAndSd("weibull", 3, 0).constant());
}

TEST(Distribution, HasTheMeanAndDeviationItWasGiven) {
  for (const char* name : {"normal", "lognormal", "gumbel", "gumbel-min", "weibull", "frechet", "gamma"}) {
    const Moments integrated = WithMeanAndSd(name, 5, 1.5).Truncated({-kInfinity, kInfinity}).moments();
    EXPECT_NEAR(integrated.mean, 5, 1e-7) << name;
    EXPECT_NEAR(integrated.sd, 1.5, 1e-7) << name;
  }
}

TEST(Distribution, RefusesImpossibleParameters) {
  EXPECT_THAT(Refusal([] { WithMeanAndSd("gumbel", -1, -0.1); }), HasSubstr("cannot be negative"));
  EXPECT_THAT(Refusal([] { WithMeanAndSd("lognormal", -1, 1); }), HasSubstr("greater than 0"));
  EXPECT_THAT(Refusal([] { MakeDistribution("gumbel", {{"mean", 1}, {"scale", 1}}); }), HasSubstr("(location, scale)"));
  EXPECT_THAT(Refusal([] {
                MakeDistribution("beta", {{"lower", 0}, {"upper", 1}, {"mean", 0.5}, {"sd", 0.6}});
              }),
              HasSubstr("less than 0.5"));
  EXPECT_THAT(Refusal([] { Lognormal({1, 1}).Truncated({-2, -1}); }), HasSubstr("leaves no probability"));
}

TEST(Distribution, KeepsItsDigitsFarOut) {
  const Distribution cut = Normal({0, 1}).Truncated({10, 39});
  EXPECT_NEAR(cut.Density(10.1), 3.696353, 1e-6);
  EXPECT_NEAR(cut.Quantile(0.5), 10.068412, 1e-6);
  const Distribution gumbel = MakeDistribution("gumbel", {{"location", 0}, {"scale", 1}});
  EXPECT_NEAR(gumbel.TailsAt(45).upper / std::exp(-45), 1, 1e-14);
  EXPECT_NEAR(gumbel.TailsAt(-4).lower / std::exp(-std::exp(4)), 1, 1e-13);
  EXPECT_NEAR(Normal({0, 1}).LargestOf(50).TailsAt(10).upper / (50 * 7.619853024160527e-24), 1, 1e-12);
  EXPECT_NEAR(gumbel.LargestOf(50).moments().mean, std::log(50) + std::numbers::egamma, 1e-14);
}

TEST(Distribution, QuantileInvertsCdf) {
  CheckProperty(
      [] {
        const Distribution& law = EveryLaw()[*rc::gen::resize(100, rc::gen::inRange<size_t>(0, EveryLaw().size()))];
        const double u = AnyBetween(-12, 12);
        const double x = law.FromNormal(u);
        // Against a bound, the spacing of doubles limits what x can hold.
        const double rounding = 1e-14 * std::max(std::abs(x), law.support().low == 0 ? 0.0 : 1.0);
        RC_ASSERT(NormalQuantile(law.TailsAt(x - rounding)) <= u + 1e-8);
        RC_ASSERT(NormalQuantile(law.TailsAt(x + rounding)) >= u - 1e-8);
      },
      3000);
}

TEST(Distribution, DerivativesOfTheTransformAgreeWithDifferences) {
  for (const Distribution& law : EveryLaw()) {
    for (const double u : {-2.5, -0.3, 1.1, 3.0}) {
      const auto slope = [&](double v) { return law.Slope(v, law.FromNormal(v)); };
      EXPECT_NEAR(slope(u), (law.FromNormal(u + 1e-5) - law.FromNormal(u - 1e-5)) / 2e-5, 1e-6 * slope(u));
      EXPECT_NEAR(law.Curvature(u, law.FromNormal(u)), (slope(u + 1e-5) - slope(u - 1e-5)) / 2e-5, 1e-5 * slope(u));
    }
  }
}

TEST(JointDistribution, TransformsBlocksAsItDoesPointsOnEveryInstructionSet) {
  const JointDistribution space(EveryLaw());
  Block u(space.size());
  Block x(space.size());
  const Vector grid = EvenlySpaced(-13, 13, kBlockSize);
  for (Lanes& row : u) std::copy(grid.begin(), grid.end(), row.data());
  OnEveryInstructionSet([&] {
    space.ToPhysical(u, x);
    for (size_t i = 0; i < space.size(); ++i) {
      for (size_t lane = 0; lane < kBlockSize; ++lane) {
        const double exact = space.marginal(i).FromNormal(grid[lane]);
        const double shift = space.marginal(i).FromNormal(grid[lane] + 0.01) - exact;
        ASSERT_NEAR(x[i][lane], exact, 3e-5 * shift + 1e-14 * std::abs(exact)) << "law " << i << " at " << grid[lane];
      }
    }
  });
}

// Pearson's statistic over cells that reach far into both tails, as a standard normal score (Wilson & Hilferty).
double FitScore(const Distribution& law, size_t blocks, double reach) {
  const JointDistribution space({law});
  Vector edges = EvenlySpaced(-reach, reach, 41);
  for (double& edge : edges) edge = law.FromNormal(edge);
  Vector counts(edges.size() + 1);
  Block row(1);
  for (size_t block = 0; block < blocks; ++block) {
    RandomStream(7, block).FillNormal(row);
    space.ToPhysical(row, row);
    Lanes shifted{};
    for (size_t k = 0; k < edges.size(); ++k) {
      AffineLanes(row[0], 1, -edges[k], shifted);
      counts[k] += static_cast<double>(CountLanes(shifted, kBlockSize).not_positive);
    }
  }
  const double total = counts.back() = static_cast<double>(blocks * kBlockSize);
  double statistic = 0;
  for (size_t k = 0; k < counts.size(); ++k) {
    const double expected =
        total * ((k < edges.size() ? law.TailsAt(edges[k]).lower : 1) - (k > 0 ? law.TailsAt(edges[k - 1]).lower : 0));
    statistic += Square(counts[k] - (k > 0 ? counts[k - 1] : 0) - expected) / expected;
  }
  return (std::cbrt(statistic / 41) - 1 + 2.0 / 369) / std::sqrt(2.0 / 369);
}

TEST(Sampling, EveryLawPassesAGoodnessOfFitTest) {
  for (const Distribution& law : EveryLaw()) EXPECT_LT(FitScore(law, 4000, 4), 3.3);
}

TEST(Sampling, NormalsFitFarIntoTheTails) { EXPECT_LT(FitScore(Normal({0, 1}), 200000, 5), 3.3); }

// The stream by its definition, one generator at a time and with the C library's functions.
Block ReferenceNormals(uint64_t seed, uint64_t index, size_t count) {
  constexpr size_t kHalf = kBlockSize / 2;
  ScalarRandom seeds(Reseed(seed, index));
  std::array<std::array<uint64_t, 4>, 8> states{};
  for (size_t word = 0; word < 32; ++word) states[word % 8][word / 8] = seeds.Bits();
  const auto next = [&](size_t lane) {
    std::array<uint64_t, 4>& s = states[lane % 8];
    const uint64_t word = std::rotl(s[0] + s[3], 23) + s[0];
    s = {s[0] ^ s[1] ^ s[3], s[0] ^ s[1] ^ s[2], s[0] ^ s[2] ^ (s[1] << 17U), std::rotl(s[1] ^ s[3], 45)};
    return word;
  };
  const auto fraction = [](uint64_t word) { return static_cast<double>(word >> 12U) * 0x1p-52; };
  Block rows(count);
  for (Lanes& row : rows) {
    for (size_t lane = 0; lane < kHalf; ++lane) row[lane] = std::sqrt(-2 * std::log(fraction(next(lane)) + 0x1p-53));
    for (size_t lane = 0; lane < kHalf; ++lane) {
      const uint64_t word = next(lane);
      const double angle = kPi * (fraction(word) - 0.5);
      row[kHalf + lane] = row[lane] * std::cos(angle) * ((word & 2048U) != 0 ? -1 : 1);
      row[lane] *= std::sin(angle);
    }
  }
  return rows;
}

double LargestDifference(const Block& first, const Block& second) {
  double largest = 0;
  for (size_t i = 0; i < first.size() * kBlockSize; ++i) {
    const double difference = std::abs(first[i / kBlockSize][i % kBlockSize] - second[i / kBlockSize][i % kBlockSize]);
    largest = std::isnan(difference) ? kInfinity : std::max(largest, difference);
  }
  return largest;
}

TEST(Sampling, AStreamFollowsItsDefinitionOnEveryInstructionSet) {
  const Block exact = ReferenceNormals(3, 5, 1000);
  Block best(exact.size());
  RandomStream(3, 5).FillNormal(best);
  EXPECT_LT(LargestDifference(best, exact), 3e-9);
  OnEveryInstructionSet([&] {
    Block rows(exact.size());
    RandomStream(3, 5).FillNormal(rows);
    EXPECT_LT(LargestDifference(rows, best), 1e-14);
  });
}

TEST(Nataf, MatchesTheClosedForms) {
  const Distribution law = Lognormal({1, 1});
  EXPECT_NEAR(NormalSpaceCorrelation(law, law, 0.5), 0.584963, 1e-6);
  EXPECT_NEAR(NormalSpaceCorrelation(law, law, 0.999), 0.999278, 1e-6);
  EXPECT_THAT(Refusal([&] { NormalSpaceCorrelation(law, law, -0.6); }), HasSubstr("between -0.5 and 1"));
  const Distribution uniform(kUniformFamily, 0, 1);
  EXPECT_NEAR(NormalSpaceCorrelation(uniform, uniform, 0.7), 2 * std::sin(0.7 * kPi / 6), 1e-9);
}

TEST(Nataf, RefusesAMatrixThatIsNotPositiveDefinite) {
  const auto make = [] {
    JointDistribution(std::vector(3, Normal({0, 1})), {{0, 1, 0.9, 0.9}, {1, 2, 0.9, 0.9}, {0, 2, -0.9, -0.9}});
  };
  EXPECT_THAT(Refusal(make), HasSubstr("not positive definite"));
}

TEST(Multinormal, MatchesTheOrthantFormulas) {
  for (const double rho : {-0.999, -0.5, 0.0, 0.8, 0.99999})
    EXPECT_NEAR(BivariateNormalUpper(0, 0, rho), 0.25 + std::asin(rho) / (2 * kPi), 1e-11);
  EXPECT_NEAR(BivariateNormalUpper(8, 7, 0) / (PfOf(8) * PfOf(7)), 1, 1e-10);
  const double r = std::sqrt(0.5);
  const std::vector<HalfSpace> events = {{{r, r, 0, 0}, 0}, {{r, 0, r, 0}, 0}, {{r, 0, 0, r}, 0}};
  EXPECT_NEAR(ProbabilityOfAll(events), 0.25, 2e-4);
}

TEST(BinomialInterval, MatchesTheClosedFormForNoHitsAndTheTables) {
  EXPECT_NEAR(BinomialInterval(0, 1000000).high, 1 - std::pow(0.025, 1e-6), 1e-12);
  EXPECT_NEAR(BinomialInterval(5, 20).low, 0.0866, 1e-4);
  EXPECT_NEAR(BinomialInterval(5, 20).high, 0.4910, 1e-4);
}

}  // namespace
}  // namespace berm
