#include "berm/seismic/shaking.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

Motion SwellingSine(double frequency) {
  Motion motion{0.01, EvenlySpaced(0, 199.99, 20000)};
  for (double& value : motion.values)
    value = 0.01 * std::sin(2 * kPi * frequency * value) * Square(std::sin(kPi * value / 200));
  return motion;
}

TEST(Darendeli, MatchesTheCalculatedValues) {
  const auto expect = [](const DarendeliCurves& soil, double strain, double modulus, double damping) {
    EXPECT_NEAR(PropertiesAt(soil, strain).modulus_ratio / modulus, 1, 1e-3);
    EXPECT_NEAR(PropertiesAt(soil, strain).damping / damping, 1, 1e-3);
  };
  expect({}, 0.01, 0.7607, 3.956);
  expect({}, 0.1, 0.2770, 13.79);
  expect({30, 2, 100}, 0.1, 0.4265, 10.57);
}

TEST(SlidingBlock, MatchesTheClosedFormForAPulse) {
  Motion pulse{0.01, Vector(50, 0.3)};
  pulse.values.resize(250);
  EXPECT_NEAR(SlidingBlock(pulse, 0.1).positive, 0.73550, 7e-4);
  EXPECT_EQ(SlidingBlock(pulse, 0.1).negative, 0);
}

// For one elastic layer the gain is 1 / |cos kH + i z sin kH| over an outcrop, and 1 / |cos kH| over the motion within.
TEST(SiteResponse, MatchesTheClosedFormForOneLayer) {
  const double phase = 2 * kPi * 1.3 * 20 / 200;
  const Profile profile{{{20, 18, 200, DynamicProperties{1, 0.01}}}, {0, 24, 600, DynamicProperties{}}};
  const SiteResponse outcrop = RespondTo(profile, SwellingSine(1.3), false, 7);
  EXPECT_NEAR(outcrop.peaks[0], 0.01 / std::hypot(std::cos(phase), 0.25 * std::sin(phase)), 2e-5);
  EXPECT_EQ(outcrop.depths, (Vector{0, 7, 20}));
  EXPECT_NEAR(outcrop.peaks[1], outcrop.peaks[0] * std::cos(phase * 7 / 20), 2e-5);
  EXPECT_NEAR(RespondTo(profile, SwellingSine(1.3), true, 0).peaks[0], 0.01 / std::cos(phase), 2e-5);
}

TEST(SiteResponse, DoesNotOverflowInADeepDampedProfile) {
  const Profile profile{std::vector(10, SiteLayer{500, 18, 100, DynamicProperties{1, 30}}),
                        {0, 24, 600, DynamicProperties{}}};
  const SiteResponse response = RespondTo(profile, SwellingSine(1), false, 0);
  EXPECT_LT(response.peaks.front(), 1e-6);
  EXPECT_GT(response.peaks.back(), 0.005);
}

TEST(SiteResponse, GivesNoCoefficientWithoutConvergence) {
  // The damping leaps with the strain, so the passes swing between two states.
  const TabulatedCurves leaping{{0.02, 0.021}, {1, 1}, {1, 45}};
  const Site site{.wall_height = 5, .profile = {{{25, 18, 100, leaping}}, {0, 24, 3000, DynamicProperties{}}}};
  const SiteShaking shaking = ShakeSite(site, "sine", SwellingSine(1), MotionLocation::kOutcrop, nullptr);
  EXPECT_TRUE(HasWarning(shaking.warnings, "no-convergence"));
  EXPECT_FALSE(shaking.kh.front());
  EXPECT_THAT(shaking.error, HasSubstr("did not converge"));
}

}  // namespace
}  // namespace berm
