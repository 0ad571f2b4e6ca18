#include "berm/base/minimise.h"
#include "berm/base/monitor.h"
#include "berm/base/parallel.h"
#include "berm/base/roots.h"
#include "berm/base/text.h"
#include "tests/support/helpers.h"

namespace berm {

TEST(Suggestion, NamesTheNearMatchOrListsTheChoices) {
  EXPECT_EQ(Suggestion("phi_2", {"phi1", "phi2"}), "; did you mean 'phi2'?");
  EXPECT_EQ(Suggestion("maen", {"mean", "sd"}), "; did you mean 'mean'?");
  EXPECT_EQ(Suggestion("colour", {"mean", "sd"}), "; expected one of: mean, sd");
}

TEST(ParseNumber, TakesOnlyAWholeFiniteNumber) {
  EXPECT_EQ(ParseNumber("+1.5e2"), 150);
  for (const char* text : {"", "1.5x", "nan", "inf", "1e999", "+-1", "1,5"}) EXPECT_FALSE(ParseNumber(text)) << text;
}

TEST(BracketRoot, ClosesInOnTheEdgeOfWhereTheFunctionIsDefined) {
  const auto function = [](double x) { return std::log(x) + 4; };
  const auto bracket = BracketRoot(function, 10, 1, {-kInfinity, kInfinity});
  ASSERT_TRUE(bracket);
  EXPECT_NEAR(*FindRoot(function, *bracket), std::exp(-4), 1e-14);
}

TEST(BracketRoot, FindsNoneWithinBoundsThatHoldNone) {
  EXPECT_FALSE(BracketRoot([](double x) { return x - 5; }, 1, 0.1, {0, 4}));
}

TEST(Minimise, FindsTheBottomOfRosenbrocksValley) {
  const auto valley = [](std::span<const double> p) { return 100 * Square(p[1] - Square(p[0])) + Square(1 - p[0]); };
  EXPECT_LT(Distance(*Minimise(valley, {-1.2, 1}, 0.5, 1e-10), Vector{1, 1}), 1e-7);
}

TEST(Monitor, StopsParallelWork) {
  Monitor monitor;
  const auto work = [&](size_t i) {
    if (i == 10) monitor.Cancel();
    monitor.Report("work", 0);
  };
  EXPECT_THROW(ParallelFor(1000, work), Cancelled);
}

}  // namespace berm
