#include "berm/extremes/sample.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <map>

#include "berm/base/text.h"

namespace berm {

// A record of storms alone has no usual step, and covers its whole span.
double TimeSeries::CoveredTime() const {
  constexpr double kLeastGap = 60;
  Vector steps;
  for (size_t i = 1; i < times.size(); ++i) steps.push_back(times[i] - times[i - 1]);
  if (steps.empty()) return 0;
  std::sort(steps.begin(), steps.end());
  const double usual = steps[steps.size() / 2];
  const bool regular = steps[steps.size() / 4] > 0.9 * steps[steps.size() * 3 / 4];
  double covered = usual;
  for (const double step : steps)
    covered += step > (regular ? 1.5 * usual : std::max(kLeastGap, 50 * usual)) ? usual : step;
  return covered;
}

Vector AnnualMaxima(const TimeSeries& series, double least_coverage, std::vector<Warning>& warnings) {
  namespace chrono = std::chrono;
  constexpr double kThin = 0.8;
  struct Year {
    double count = 0;
    double largest = -kInfinity;
  };
  std::map<int, Year> years;
  for (size_t i = 0; i < series.values.size(); ++i) {
    const chrono::year_month_day date = chrono::sys_days(chrono::days(static_cast<int>(std::floor(series.times[i]))));
    Year& year = years[static_cast<int>(date.year())];
    year = {year.count + 1, std::max(year.largest, series.values[i])};
  }
  Vector counts;
  for (const auto& entry : years) counts.push_back(entry.second.count);
  std::sort(counts.begin(), counts.end());
  Vector maxima;
  std::vector<std::string> thin;
  std::vector<std::string> dropped;
  for (const auto& [number, year] : years) {
    const double coverage = year.count / counts[counts.size() * 3 / 4];
    if (coverage >= least_coverage) maxima.push_back(year.largest);
    if (coverage < std::max(kThin, least_coverage))
      (coverage < least_coverage ? dropped : thin).push_back(fmt::format("{} ({:.0f} %)", number, 100 * coverage));
  }
  if (!thin.empty()) {
    warnings.push_back(
        {"thin-years",
         fmt::format(
             "{} year(s) have few values, so their maxima may be too low: {}; --min-coverage 0.8 leaves them out",
             thin.size(), Join(thin, ", "))});
  }
  if (!dropped.empty())
    warnings.push_back(
        {"thin-years", fmt::format("left out {} thin year(s): {}", dropped.size(), Join(dropped, ", "))});
  const size_t absent = years.empty() ? 0 : years.rbegin()->first - years.begin()->first + 1 - years.size();
  if (absent > 0)
    warnings.push_back({"thin-years", fmt::format("{} year(s) within the record have no value at all", absent)});
  return maxima;
}

Vector PeaksOver(const TimeSeries& series, double threshold, double separation) {
  Vector peaks;
  double last = -kInfinity;
  for (size_t i = 0; i < series.values.size(); ++i) {
    const double value = series.values[i];
    if (!(value > threshold)) continue;
    if (separation == 0 || series.times[i] - last > separation + 1e-9) peaks.push_back(value);
    peaks.back() = std::max(peaks.back(), value);
    last = series.times[i];
  }
  return peaks;
}

}  // namespace berm
