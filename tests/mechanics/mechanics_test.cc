#include "berm/mechanics/armour.h"
#include "berm/mechanics/bearing.h"
#include "berm/mechanics/earth_pressure.h"
#include "berm/mechanics/lateral_pile.h"
#include "berm/mechanics/sections.h"
#include "berm/mechanics/water.h"
#include "berm/mechanics/waves.h"
#include "berm/reliability/mean_value.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

double Number(const Expr& value) { return value.constant().value(); }

double Active(double phi, double delta, double ratio, double lean = 0, double slope = 0) {
  return Number(
      ActiveCoefficient({phi * kDegree, delta * kDegree, slope * kDegree, lean * kDegree, ratio}).coefficient);
}

// Checked by trial wedges.
TEST(EarthPressure, MatchesMononobeOkabe) {
  EXPECT_THAT((Vector{Active(30, 15, 0), Active(35, 15, 0.2, 10, 5), Active(30, 0, 0.24 / 1.12),
                      Active(30, 20, 0, 5, 10), Active(30, 20, 0.15, 5, 10), Active(32, 10, 0, 0, 10),
                      Active(30, 15, 0.13), Active(40, 15, 0.2), Active(35, 17.5, 0.15 / 0.95, 5, 10)}),
              testing::Pointwise(testing::DoubleNear(1e-6), Vector{0.301417, 0.510745, 0.485618, 0.385729, 0.551028,
                                                                   0.320971, 0.390991, 0.316808, 0.458410}));
  const ActiveWedge beyond = ActiveCoefficient({30 * kDegree, 0, 0, 0, 0.6});
  EXPECT_LT(Number(beyond.equilibrium), 0);
  EXPECT_TRUE(std::isfinite(Number(beyond.coefficient)));
}

TEST(EarthPressure, GivesTheYieldCoefficientOfADryWall) {
  const auto safety = [](double kh) {
    const double thrust = 900 * Active(30, 15, kh);
    return 0.5 * (1000 + thrust * std::sin(15 * kDegree)) / (1000 * kh + thrust * std::cos(15 * kDegree));
  };
  EXPECT_NEAR(safety(0), 2.04214, 1e-5);
  EXPECT_NEAR(safety(0.176225), 1, 1e-5);
  EXPECT_NEAR(Number(HydrodynamicThrust(0.13, 10, 10.1).size), 76.5917, 1e-4);
}

TEST(EarthPressure, MatchesNumericalIntegrationWhereverTheWaterLies) {
  CheckProperty(
      [] {
        const double water = AnyBetween(-2, 12);
        const double boundary = AnyBetween(-1, 11);
        const std::vector<SoilLayer> layers = {{boundary, 17, 19, 0, AnyBetween(0, 30)},
                                               {0, 18, 21, 0, AnyBetween(0, 30)}};
        Force exact;
        for (const SoilSlice& slice : SliceSoil({layers, 10, 0, water, 10, 5}))
          exact += ActiveThrust(slice, 0.3, layers[slice.layer].cohesion).force;
        double stress = 5;
        Moments sums;
        for (const double y : EvenlySpaced(9.999, 0.001, 5000)) {
          const SoilLayer& layer = layers[y > boundary ? 0 : 1];
          stress += 0.002 * Number(y > water ? layer.unit_weight : layer.saturated_unit_weight - 10);
          const double force = 0.002 * std::max(0.0, 0.3 * stress - 2 * Number(layer.cohesion) * std::sqrt(0.3));
          sums = {sums.mean + force, sums.sd + force * y};
        }
        RC_ASSERT(std::abs(Number(exact.size) - sums.mean) < 0.2);
        RC_ASSERT(std::abs(Number(exact.moment) - sums.sd) < 1);
      },
      50);
}

TEST(Bearing, MatchesThePublishedFactors) {
  EXPECT_NEAR(Number(BearingFactors(BearingMethod::kMeyerhof, 30 * kDegree).weight), 15.668, 1e-3);
  EXPECT_NEAR(Number(BearingFactors(BearingMethod::kHansen, 30 * kDegree).weight), 15.070, 1e-3);
  EXPECT_NEAR(Number(BearingFactors(BearingMethod::kVesic, 30 * kDegree).weight), 22.402, 1e-3);
  EXPECT_NEAR(Number(BearingFactors(BearingMethod::kVesic, 0).cohesion), kPi + 2, 1e-4);
  EXPECT_NEAR(Number(InclinationFactors(BearingMethod::kHansen, 0, 50, {300, 75, 2}).cohesion), 0.75, 1e-12);
  EXPECT_NEAR(Number(DepthFactors(0, 4, 2).cohesion), 1 + 0.4 * std::atan(2), 1e-12);
  EXPECT_EQ(Number(InclinationFactors(BearingMethod::kMeyerhof, 20 * kDegree, 0, {100, 80, 2}).weight), 0);
}

TEST(Waves, TheWaveNumberSolvesTheDispersionRelation) {
  CheckProperty([] {
    const double period = AnyBetween(1, 25);
    const double depth = std::exp(AnyBetween(-2, 7));
    const double k = Number(WaveNumber(period, depth));
    RC_ASSERT(std::abs(kGravity * k * std::tanh(k * depth) / Square(2 * kPi / period) - 1) < 1e-12);
  });
}

TEST(Armour, RockPlungesBelowTheCriticalSurfSimilarity) {
  RockInputs rock{0, 2, 0.4, 1, 1};
  rock.surf_similarity = 0.99 * CriticalSurfSimilarity(rock);
  EXPECT_NEAR(Number(RockNumber(rock)), 6.2 * std::pow(0.4, 0.18) / std::sqrt(Number(rock.surf_similarity)), 1e-12);
  rock.surf_similarity = 1.01 * CriticalSurfSimilarity(rock);
  EXPECT_NEAR(Number(RockNumber(rock)),
              std::pow(0.4, -0.13) * std::sqrt(2) * std::pow(Number(rock.surf_similarity), 0.4), 1e-12);
}

TEST(PileGroup, HeadForcesBalanceTheCapsLoads) {
  CheckProperty([] {
    const ChangPile pile(AnyBetween(0.3, 2), AnyBetween(1e4, 1e6), AnyBetween(1e3, 1e5), AnyBetween(0, 8));
    const double reach = AnyBetween(1, 5);
    const Vector positions = EvenlySpaced(-reach, reach, static_cast<size_t>(AnyBetween(2, 7)));
    const CapLoads loads{AnyBetween(0, 1e4), AnyBetween(-2e3, 2e3), AnyBetween(-5e3, 5e3)};
    const CapResponse cap =
        SolveCap(pile, AnyBetween(1e4, 1e6), static_cast<double>(positions.size()), Dot(positions, positions), loads);
    CapLoads left = loads;
    for (const double x : positions)
      left = {left.vertical - cap.AxialAt(x), left.horizontal - (pile.K1() * cap.sway - pile.K2() * cap.rotation),
              left.moment - cap.AxialAt(x) * x - cap.moment};
    RC_ASSERT(std::hypot(Number(left.vertical), Number(left.horizontal), Number(left.moment)) < 1e-7);
  });
}

TEST(Pile, AFreeHeadHasChangsLargestMoment) {
  const ChangPile pile(0.5, 1e5, 2e4, 0);
  EXPECT_NEAR(Number(pile.LargestMoment(-100, 0) * pile.characteristic()), 32.24, 0.005);
}

// The first-order CoV of a capacity in x1, x2, ..., each given by its mean and CoV.
double CovOf(const Expr& capacity, const std::vector<Moments>& inputs) {
  std::vector<Distribution> laws;
  laws.reserve(inputs.size());
  for (const Moments& input : inputs) laws.push_back(Normal({input.mean, input.mean * input.sd}));
  const Moments moments = MeanValue(Problem(JointDistribution(laws), {capacity})).margin;
  return moments.sd / moments.mean;
}

TEST(Pile, CapacitiesHaveTheWorkedCoefficientsOfVariation) {
  const auto x = [](size_t i) { return Expr::Input(i); };
  const Expr tip = BearingPressure({0, 15 * x(0), x(0)}, 0.5, {0, x(1), x(2)}, {1.3, 1, 0.6});
  EXPECT_NEAR(CovOf(tip * kPi / 16 + kPi * 0.5 * 15 * x(3) * 7.5 * x(0) * Tan(x(4)),
                    {{9, 0.05}, {22.5, 0.25}, {19.7, 0.3}, {1, 0.2}, {20 * kDegree, 0.1}}),
              0.1758, 5e-4);
  EXPECT_NEAR(CovOf(9 * BearingPressure({x(0), 15 * x(2), x(2)}, 3, {5.7, 1, 0}, {1.3, 1, 0.8}) + 180 * x(1),
                    {{50, 0.3}, {30, 0.25}, {8, 0.05}}),
              0.1713, 5e-4);
  const std::vector<Moments> lateral = {{20000, 0.35}, {2e8, 0.05}, {5.47978e-4, 0.05}, {0.015, 0.1}};
  EXPECT_NEAR(CovOf(ChangPile(0.5, x(1) * x(2), x(0), 0).Capacity(x(3)), lateral), 0.2815, 5e-4);
  EXPECT_NEAR(CovOf(ChangPile(0.5, x(1) * x(2), x(0), 3).Capacity(x(3)), lateral), 0.2390, 5e-4);
  const ReinforcedSection reinforced{x(0), x(1), x(2)};
  EXPECT_NEAR(CovOf(reinforced.Compression(x(3)), {{40000, 0.15}, {0.002, 0.03}, {4e5, 0.08}, {0.105558, 0.04}}),
              0.1276, 5e-4);
  const std::vector<Moments> bending = {{40000, 0.15}, {0.002, 0.03}, {4e5, 0.08}, {0.08, 0.05}};
  EXPECT_NEAR(CovOf(reinforced.Bending({0.21, x(3)}, 0).moment, bending), 0.0811, 5e-4);
  EXPECT_NEAR(CovOf(reinforced.Bending({0.21, x(3)}, 1000).moment, bending), 0.0580, 5e-4);
  EXPECT_NEAR(CovOf(PrestressedCompression(x(0), x(1), x(2)), {{50000, 0.12}, {4547.28, 0.1}, {0.105558, 0.04}}),
              0.1345, 5e-4);
  EXPECT_NEAR(CovOf(PrestressedSection{x(0), x(1), x(2), x(3)}.Bending({0.21, x(4)}).moment,
                    {{50000, 0.12}, {6e-4, 0.02}, {8e5, 0.1}, {1.4e6, 0.04}, {0.08, 0.05}}),
              0.0405, 5e-4);
}

}  // namespace
}  // namespace berm
