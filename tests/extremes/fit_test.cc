#include "berm/extremes/fit.h"

#include "berm/probability/random.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

constexpr std::array kFitMethods = {FitMethod::kMaximumLikelihood, FitMethod::kLMoments, FitMethod::kLeastSquares};

Sample Drawn(const LawParameters& truth, size_t count, uint64_t seed) {
  ScalarRandom random(Reseed(seed, 0));
  Sample sample{truth.law == Law::kPareto ? Sample::Kind::kPeaks : Sample::Kind::kAnnualMaxima, Vector(count)};
  for (double& value : sample.values) value = truth.Make().Quantile(random.Uniform());
  std::sort(sample.values.begin(), sample.values.end());
  return sample;
}

constexpr std::array<LawParameters, 7> kTruths = {{{Law::kGumbel, 8, 2},
                                                   {Law::kGev, 8, 2, 0.15},
                                                   {Law::kWeibull, 0, 3, 1.7},
                                                   {Law::kFrechet, 0, 3, 6},
                                                   {Law::kPareto, 0, 2, 0.1},
                                                   {Law::kNormal, 9, 2},
                                                   {Law::kLognormal, 0, 3, 0.4}}};

TEST(Fit, EveryMethodRecoversEveryLawFromALargeSample) {
  for (const LawParameters& truth : kTruths) {
    for (const FitMethod method : kFitMethods) {
      const Distribution fitted = EstimateLaw(truth.law, method, Drawn(truth, 10000, 1))->Make();
      for (const double period : {2, 100}) {
        EXPECT_NEAR(fitted.ReturnLevel(period) / truth.Make().ReturnLevel(period), 1, 0.05)
            << kLawNames[static_cast<size_t>(truth.law)] << static_cast<int>(method);
      }
    }
  }
}

TEST(Fit, IsTheSameInAnyUnit) {
  for (const LawParameters& truth : kTruths) {
    for (const FitMethod method : kFitMethods) {
      const Sample sample = Drawn(truth, 40, 2);
      const Level level = LevelsOf(*FitLaw(truth.law, method, sample), sample, {100}, 1, nullptr).front();
      for (const double unit : {1e-6, 1e5}) {
        const Sample scaled{sample.kind, Scaled(sample.values, unit)};
        const Level other = LevelsOf(*FitLaw(truth.law, method, scaled), scaled, {100}, 1, nullptr).front();
        EXPECT_NEAR(other.value / unit / level.value, 1, 1e-5);
        EXPECT_NEAR(other.interval->high / unit / level.interval->high, 1, 1e-3);
      }
    }
  }
}

TEST(Fit, NeverRunsAwayOnAThousandSmallSamples) {
  const LawParameters truth{Law::kGev, 800, 250, 0.05};
  for (const FitMethod method : kFitMethods) {
    int fitted = 0;
    for (uint64_t seed = 0; seed < 1000; ++seed) {
      const std::optional<LawParameters> fit = EstimateLaw(Law::kGev, method, Drawn(truth, 30, seed));
      if (!fit) continue;
      ++fitted;
      const double ratio = fit->Make().ReturnLevel(100) / truth.Make().ReturnLevel(100);
      ASSERT_TRUE(ratio > 0.5 && ratio < 6) << "seed " << seed << " gives " << ratio;
    }
    EXPECT_GE(fitted, 995);
  }
}

TEST(Fit, IntervalsCoverTheTrueLevel) {
  const LawParameters truth = kTruths.front();
  for (const FitMethod method : kFitMethods) {
    int covered = 0;
    for (uint64_t seed = 0; seed < 200; ++seed) {
      const Sample sample = Drawn(truth, 30, seed);
      covered += LevelsOf(*FitLaw(truth.law, method, sample), sample, {100}, 1000 + seed, nullptr)
                         .front()
                         .interval->Contains(truth.Make().ReturnLevel(100))
                     ? 1
                     : 0;
    }
    EXPECT_GE(covered, 180);
    EXPECT_LE(covered, 198);
  }
}

}  // namespace
}  // namespace berm
