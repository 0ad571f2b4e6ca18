#include "berm/reliability/form.h"
#include "berm/reliability/mean_value.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

Assessment By(Method method, const std::vector<Distribution>& variables, const std::string& g) {
  return KnownProblem{"", variables, g}.Solve({.method = method});
}

TEST(Form, ReportsNegativeIndexWhenTheMedianFails) {
  const Assessment result = By(Method::kForm, {Normal({2, 1}), Normal({4, 1})}, "x1 - x2");
  EXPECT_NEAR(*result.answer.beta, -std::numbers::sqrt2, 1e-9);
  EXPECT_NEAR(*result.answer.pf, 0.92135, 1e-5);
  EXPECT_NEAR(result.design_points[0].alpha[0], std::sqrt(0.5), 1e-9);
}

TEST(Form, KeepsTheSignOfAlphaWhenTheMedianIsOnTheSurface) {
  const Assessment result = By(Method::kForm, Standard(2), "x1 - x2");
  EXPECT_NEAR(*result.answer.beta, 0, 1e-9);
  EXPECT_NEAR(result.design_points[0].alpha[0], std::sqrt(0.5), 1e-9);
}

TEST(Form, StartsDespiteAZeroGradientAndFindsBothPoints) {
  const Assessment result = By(Method::kForm, Standard(1), "9 - x1^2");
  ASSERT_EQ(result.design_points.size(), 2);
  EXPECT_NEAR(result.design_points[0].u[0] * result.design_points[1].u[0], -9, 1e-8);
  EXPECT_TRUE(HasWarning(result.warnings, "several-design-points"));
}

TEST(Form, DoesNotRestOnASaddle) {
  const Assessment result = By(Method::kForm, Standard(2), "3 - x2 - 0.5*x1^2");
  ASSERT_EQ(result.design_points.size(), 2);
  EXPECT_NEAR(*result.answer.beta, std::sqrt(5), 1e-8);
}

TEST(Form, ConvergesOnAStronglyCurvedSurface) {
  EXPECT_NEAR(*By(Method::kForm, Standard(2), "3 - (x1 + x2)/sqrt(2) + 20*(x1 - x2)^2").answer.beta, 3, 1e-8);
}

TEST(Form, FindsTheCornerOfAParallelSystemButNotAFalseCorner) {
  const Assessment corner = By(Method::kForm, Standard(2), "max(3 - x1, 4 - x2)");
  EXPECT_NEAR(*corner.answer.beta, 5, 1e-8);
  EXPECT_FALSE(corner.design_points[0].smooth);
  EXPECT_EQ(By(Method::kForm, Standard(2), "3 - x1 + if(x2 > 1, 0.1*(x2 - 1), 0)").design_points.size(), 1);
}

TEST(Form, GivesNoIndexWhereFailureIsImpossible) {
  EXPECT_FALSE(By(Method::kForm, {Distribution(kUniformFamily, 2, 1), Distribution(kUniformFamily, 0, 1)}, "x1 - x2")
                   .answer.beta);
  EXPECT_FALSE(By(Method::kForm, Standard(1), "exp(x1)").answer.beta);
  EXPECT_FALSE(By(Method::kForm, Standard(1), "(x1 - 3)^2").answer.beta);
}

TEST(Form, ReachesTheFarTail) {
  const Assessment result = By(Method::kForm, {MakeDistribution("gumbel", {{"location", 0}, {"scale", 1}})}, "45 - x1");
  EXPECT_NEAR(*result.answer.beta, 9.1495, 1e-4);
  EXPECT_NEAR(*result.answer.pf / 2.8625e-20, 1, 1e-4);
}

TEST(Form, IsExactForCorrelatedLognormals) {
  const double normal = std::log(1.5) / std::log(2);
  const JointDistribution space({Lognormal({20, 20}), Lognormal({1, 1})}, {{0, 1, 0.5, normal}});
  EXPECT_NEAR(*Form(Problem(space, {Formula("x1 - x2")})).answer.beta,
              std::log(20) / std::sqrt(2 * std::log(2) * (1 - normal)), 1e-8);
}

TEST(MeanValue, IsNotTakenForForm) {
  const std::vector variables = {Normal({10, 2}), Normal({8, 0.1}), Normal({1e-4, 2e-5}), Normal({6e5, 1e5})};
  EXPECT_NEAR(*By(Method::kMeanValue, variables, "x3*x4 - x1*x2/4").answer.beta, 2.4804, 1e-4);
  EXPECT_NEAR(*By(Method::kForm, variables, "x3*x4 - x1*x2/4").answer.beta, 2.944, 1e-3);
  EXPECT_FALSE(By(Method::kMeanValue, Standard(1), "9 - x1^2").answer.pf);
}

TEST(Sorm, CopesWithScalesThatDifferAlsoFromACallback) {
  const JointDistribution space({Normal({2.1e11, 2.1e10}), Normal({1e-4, 1e-5})});
  const Expr callback = Expr::Call([](const Matrix& points) {
    Vector g;
    for (size_t i = 0; i < points.rows(); ++i) g.push_back(points(i, 0) * points(i, 1) - 1.3e7);
    return g;
  });
  for (const Expr& g : {Formula("x1*x2 - 1.3e7"), callback}) {
    EXPECT_NEAR(*Assess(space, {.margins = {g}}, {.method = Method::kSorm}).modes[0].answer.pf, 1.504e-3, 1e-6);
    EXPECT_NEAR(*Assess(space, {.margins = {g}}, {}).modes[0].answer.pf, 1.5202e-3, 5e-5);
  }
}

TEST(Sorm, MatchesTheFormulasOnAParabola) {
  // RP22: beta 2.5 and curvature 0.4. The true probability is 4.2073e-3.
  const SormProbabilities sorm = *PublicBenchmarks()[2].Solve({.method = Method::kSorm}).design_points[0].sorm;
  EXPECT_NEAR(*sorm.breitung, PfOf(2.5) / std::sqrt(2), 1e-9);
  EXPECT_NEAR(*sorm.hohenbichler, PfOf(2.5) / std::sqrt(1 + 0.4 * NormalDensity(2.5) / PfOf(2.5)), 1e-9);
  EXPECT_NEAR(*sorm.tvedt, 4.2073e-3, 2e-5);
}

TEST(Sorm, SaysWhenItDoesNotApply) {
  for (const char* g : {"9 - x1^2 - x2^2", "max(2 - x1, 2 - x2)"}) {
    const Estimate answer = By(Method::kSorm, Standard(2), g).answer;
    EXPECT_FALSE(answer.pf);
    EXPECT_THAT(answer.reason, HasSubstr("SORM does not apply"));
  }
}

// Park, Song & Kim (1988), from their printed indices and correlations.
TEST(System, GivesTheBoundsOfThreeCorrelatedModes) {
  Matrix correlation = Matrix::Identity(3);
  correlation(0, 1) = correlation(1, 0) = 0.8626;
  correlation(0, 2) = correlation(2, 0) = 0.5186;
  correlation(1, 2) = correlation(2, 1) = 0.6798;
  const Matrix lower = *Cholesky(correlation);
  std::vector<std::optional<Plane>> planes;
  for (const double beta : {2.140, 2.379, 5.424})
    planes.emplace_back(Plane{beta, {lower.row(planes.size()).begin(), lower.row(planes.size()).end()}});
  const FirstOrderSystem exact = AnalyseFirstOrder(FailureLogic::Series(3), planes, false);
  const FirstOrderSystem bracketed = AnalyseFirstOrder(FailureLogic::Series(3), planes, true);
  EXPECT_THAT(
      (Vector{exact.unimodal_bounds->low, exact.unimodal_bounds->high, bracketed.ditlevsen_bounds->low,
              bracketed.ditlevsen_bounds->high, exact.ditlevsen_bounds->low, exact.ditlevsen_bounds->high, *exact.pf}),
      testing::Pointwise(testing::DoubleNear(1e-6),
                         Vector{0.016177, 0.024717, 0.018754, 0.021116, 0.019383, 0.019383, 0.019383}));
}

TEST(System, FollowsAnyLogicByEveryKindOfMethod) {
  const JointDistribution space(Standard(3));
  const double a = PfOf(5);
  const double b = PfOf(3);
  const double c = PfOf(3.5);
  const std::vector<std::pair<std::string, double>> cases = {{"a or (b and c)", a + b * c - a * b * c},
                                                             {"a and b and c", a * b * c},
                                                             {"c and not b", c * (1 - b)},
                                                             {"a or c", a + c - a * c}};
  for (const auto& [text, pf] : cases) {
    const FailureModes modes{{Formula("1e-3*(5 - x1)"), Formula("1e4*(3 - x2)"), Formula("3.5 - x3")},
                             FailureLogic::Parse(text, {"a", "b", "c"})};
    EXPECT_NEAR(*Assess(space, modes, {.method = Method::kForm}).system->answer.pf / pf, 1, 1e-4) << text;
    EXPECT_NEAR(*Assess(space, modes, {}).system->answer.pf / pf, 1, 0.04) << text;
  }
}

TEST(System, DoesNotTakeIndependenceForABoundOfOpposedModes) {
  const FirstOrderSystem system = AnalyseFirstOrder(FailureLogic::Series(2), {Plane{1, {1}}, Plane{1, {-1}}}, false);
  EXPECT_NEAR(*system.pf, 2 * PfOf(1), 1e-12);
  EXPECT_NEAR(system.unimodal_bounds->high, 2 * PfOf(1), 1e-12);
}

}  // namespace
}  // namespace berm
