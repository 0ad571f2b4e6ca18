#include "berm/formula/tape.h"
#include "tests/support/helpers.h"

namespace berm {
namespace {

double ValueOf(std::string_view text) { return Evaluate(Formula(text), Vector{2, 3}); }

TEST(Parser, BindsOperatorsAsTheManualSays) {
  const std::vector<std::pair<std::string, double>> cases = {{"-x1^2", -4},
                                                             {"x1^x2^2", 512},
                                                             {"x1**-1", 0.5},
                                                             {"x2 - x1 - 1", 0},
                                                             {"12 / x1 / x2", 2},
                                                             {"1 + x1 * x2", 7},
                                                             {"x1 < x2 and not x2 == 4 or 0", 1},
                                                             {"x1 != 2", 0},
                                                             {"if(x1 >= 2, 5, 6)", 5},
                                                             {"min(5, x2, x1, 4)", 2},
                                                             {"max(x1)", 2},
                                                             {"ceil(x2 / x1) + floor(x2 / x1)", 3},
                                                             {"log(exp(x1))", 2},
                                                             {"log10(1000)", 3},
                                                             {"tan(45 * deg)", 1},
                                                             {"atan2(x1, -x1)", 0.75 * kPi},
                                                             {"cbrt(-x1^3)", -2},
                                                             {".5e1", 5}};
  for (const auto& [text, value] : cases) EXPECT_NEAR(ValueOf(text), value, 1e-14) << text;
}

TEST(Parser, ReadsSignsPastedFromAWordProcessor) {
  EXPECT_EQ(ValueOf("x2\u00A0\u00D7 x1\u00B2 \u2212 6 \u00F7 x1"), 9);
}

TEST(Parser, TakesNamesInAnyScript) {
  EXPECT_THAT(NamesIn("파고*γ_1\u2212Δ"), testing::ElementsAre("파고", "γ_1", "Δ"));
}

TEST(Parser, SaysWhatIsWrongAndHowToMendIt) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"2 x1", "write '*'"},
      {"(x1 + 1", "add ')'"},
      {"x1 +", "a value is missing"},
      {"sqr(x1)", "did you mean 'sqrt'"},
      {"1 < x1 < 3", "cannot be chained"},
      {"x1 = 2", "'=='"},
      {"1,5", "decimals with a point"},
      {"atan2(x1)", "give it 2"},
      {std::string(201, '(') + "1" + std::string(201, ')'), "200 deep"}};
  for (const auto& entry : cases) EXPECT_THAT(Refusal([&] { Formula(entry.first); }), HasSubstr(entry.second));
  EXPECT_EQ(ValueOf(std::string(200, '(') + "1" + std::string(200, ')')), 1);
}

TEST(Formula, AnUndefinedValueCannotTurnIntoASafeOne) {
  for (const char* text :
       {"max(1, sqrt(-x1))", "min(ln(-x1), 1)", "if(sqrt(-x1) > 0, 1, 1)", "0 * ln(-x1)", "ln(-x1)^0"}) {
    EXPECT_TRUE(std::isnan(ValueOf(text))) << text;
  }
  EXPECT_EQ(ValueOf("if(x1 < 0 and ln(-x1) > 0, ln(-x1), 7)"), 7);
}

TEST(Formula, HandlesASumOfHalfAMillionTerms) {
  std::string text = "x1";
  for (int i = 1; i < 500000; ++i) text += "+x1";
  EXPECT_EQ(ValueOf(text), 1e6);
}

TEST(Tape, HoldsACommonSubexpressionOnce) {
  const std::vector<Expr> outputs = {Formula("exp(x1 * x2) + 1"), Formula("exp(x1 * x2) - 1")};
  EXPECT_EQ(Tape(outputs, 2).steps().size(), 7);  // Two inputs, product, exp, 1, sum, difference.
}

}  // namespace
}  // namespace berm
