#include <algorithm>

#include "berm/report/charts.h"

namespace berm {
namespace {

// The least and the largest value of each stretch, which is all that a page can show.
Series History(std::string name, const Motion& motion, size_t count) {
  constexpr size_t kStretches = 700;
  Series series{std::move(name)};
  const size_t stride = count / kStretches + 1;
  for (size_t first = 0; first < count; first += stride) {
    const double* begin = motion.values.data();
    const auto extremes = std::minmax_element(begin + first, begin + std::min(count, first + stride));
    for (const double* at : {std::min(extremes.first, extremes.second), std::max(extremes.first, extremes.second)}) {
      series.x.push_back(static_cast<double>(at - begin) * motion.dt);
      series.y.push_back(*at);
    }
  }
  return series;
}

}  // namespace

void ChartFit(const FitStudy& study, Writer& say) {
  constexpr size_t kMostPoints = 200;
  const Sample& sample = study.sample;
  const FittedLaw& best = study.fits.front();
  const bool plain = sample.kind == Sample::Kind::kPlain;
  Series band{say("95 % interval"), Series::Style::kBand};
  Series line{std::string(best.name())};
  Series data{say("data"), Series::Style::kPoints};
  for (const Level& level : study.curve) {
    line.x.push_back(plain ? NormalQuantile(level.period) : level.period);
    line.y.push_back(level.value);
    if (!level.interval) continue;
    band.x.push_back(line.x.back());
    band.low.push_back(level.interval->low);
    band.high.push_back(level.interval->high);
  }
  const size_t count = sample.values.size();
  for (size_t i = 0; i < count; ++i) {
    if (i % (count / kMostPoints + 1) != 0 && i + 50 < count) continue;  // The largest values are all shown.
    const Tails tails = PlottingPosition({}, i, count);
    data.x.push_back(!sample.periods.empty() ? sample.periods[i]
                                             : (plain ? NormalQuantile(tails) : 1 / (sample.rate * tails.upper)));
    data.y.push_back(sample.values[i]);
  }
  Chart chart{plain ? say("The data and the best fit") : say("Return levels"),
              {plain ? say("Standard normal quantile") : say("Return period (years)"), !plain},
              {study.column},
              {},
              {line, data}};
  if (!band.x.empty()) chart.series.insert(chart.series.begin(), band);
  say.Add(chart);
}

void ChartShaking(const SeismicStudy& study, const SeismicRecord& record, Writer& say) {
  const SiteShaking& shaking = record.shaking;
  Chart coefficients{say("kh by definition"), {"kh"}, {}, {}, {{"kh", Series::Style::kBars}}};
  for (size_t i = 0; i < kKhDefinitions.size(); ++i) {
    if (!shaking.kh[i]) continue;
    coefficients.categories.emplace_back(say.Translated(kKhDefinitions[i].title));
    coefficients.series[0].x.push_back(*shaking.kh[i]);
  }
  if (study.critical_sliding)
    coefficients.reference = NamedValue{say("critical kh for sliding"), *study.critical_sliding};
  if (!coefficients.categories.empty()) say.Add(coefficients);
  if (!shaking.input) return;
  const size_t count = shaking.input->values.size();
  Chart history{say("Accelerogram"), {say("Time (s)")}, {say("Acceleration (g)")}};
  if (shaking.response) history.series.push_back(History(say("surface"), shaking.response->surface, count));
  history.series.push_back(History(say("input"), *shaking.input, count));
  say.Add(history);
  if (!shaking.response) return;
  say.Add(Chart{say("Peak acceleration by depth"),
                {say("Acceleration (g)")},
                {say("Depth (m)"), false, true},
                {},
                {{say("peak"), Series::Style::kLineAndPoints, shaking.response->peaks, shaking.response->depths}},
                NamedValue{say("base of the wall"), study.site.wall_height}});
}

}  // namespace berm
