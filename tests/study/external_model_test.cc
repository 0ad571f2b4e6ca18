#include "berm/berm.h"
#include "berm/formula/tape.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

Case TwoNormals() {
  return Case::FromText(R"([variables]
R = { distribution = "normal", mean = 6, sd = 1 }
S = { distribution = "normal", mean = 2, sd = 1 })");
}

TEST(ExternalModel, MayTakeAPointOrABlock) {
  const Case by_point = TwoNormals().WithModel("g", [](const auto& x) { return x.at("R") - x.at("S"); });
  const Case by_block = TwoNormals().WithBlockModel("g", [](const Points& x) {
    Vector margins = x["R"];
    AddScaled(margins, -1, x["S"]);
    return margins;
  });
  for (const Case& source : {by_point, by_block}) {
    EXPECT_NEAR(*berm::Run(source, {.method = Method::kForm}).analysis().overall()->beta, 4 / std::numbers::sqrt2,
                1e-6);
    EXPECT_NEAR(*berm::Run(source).analysis().overall()->pf / PfOf(4 / std::numbers::sqrt2), 1, 0.05);
  }
}

TEST(ExternalModel, IsNamedInItsReport) {
  const Case source = TwoNormals().WithModel("slip_circle", [](const auto& x) { return x.at("R") - x.at("S"); });
  const std::string page = ToHtml(berm::Run(source, {.method = Method::kForm}));
  EXPECT_THAT(page, testing::AllOf(testing::HasSubstr("slip_circle"), testing::HasSubstr("2.828")));
}

TEST(ExternalModel, ItsExceptionReachesTheCaller) {
  int calls = 0;
  const Case source = TwoNormals().WithModel(
      "g", [&](const auto& x) { return ++calls < 30 ? x.at("R") - x.at("S") : throw std::range_error("mesh"); });
  EXPECT_THROW(berm::Run(source), std::range_error);
}

TEST(Kriging, ReachesTenPercentWithinThreeHundredEvaluations) {
  const std::vector<KnownProblem> problems = PublicBenchmarks();
  for (const char* name : {"four-branch", "RP8", "RP22", "RP53"}) {
    const KnownProblem& problem = *FindNamed(problems, name);
    const Expr formula = Formula(problem.g);
    size_t calls = 0;
    const Expr model = Expr::Call([&](const Matrix& points) {
      Vector margins;
      for (size_t i = 0; i < points.rows(); ++i, ++calls) margins.push_back(Evaluate(formula, points.row(i)));
      return margins;
    });
    const Estimate answer =
        Assess(JointDistribution(problem.variables), {.margins = {model}, .slow = true}, {}).modes[0].answer;
    EXPECT_NEAR(*answer.pf / problem.pf, 1, 0.1) << name;
    EXPECT_LE(calls, 300) << name;
    EXPECT_EQ(answer.evaluations, calls) << name;
  }
}

}  // namespace
}  // namespace berm
