#include "berm/probability/special.h"
#include "berm/report/charts.h"

namespace berm {

void ChartCalibration(const Calibration& calibration, Writer& say) {
  constexpr size_t kMostNamedRows = 40;
  constexpr size_t kMostTargets = 3;
  Series resistance{say("Resistance factor"), Series::Style::kLineAndPoints};
  Series load{say("Load factor"), Series::Style::kLineAndPoints};
  for (const CalibratedTarget& target : calibration.targets) {
    resistance.x.push_back(PfOf(target.beta));
    resistance.y.push_back(target.overall.resistance_factor.mean);
    load.y.push_back(target.overall.load_factor.mean);
  }
  load.x = resistance.x;
  if (load.x.size() > 1)
    say.Add(Chart{say("Mean factors against the target"),
                  {say("Target pf"), true},
                  {say("Partial factor")},
                  {},
                  {resistance, load}});

  for (const CalibratedTarget& target :
       std::span(calibration.targets).first(std::min(calibration.targets.size(), kMostTargets))) {
    if (!target.optimised) continue;
    Chart chart{say("Beta before and after calibration, pf = {}", Probability(PfOf(target.beta)).text),
                {say("Beta")},
                {say("Rows")}};
    const bool named = calibration.rows.size() <= kMostNamedRows;
    const auto add = [&](const std::string& name, const std::optional<Redesign>& redesign) {
      if (redesign)
        chart.series.push_back(named ? Series{name, Series::Style::kPoints, redesign->betas}
                                     : Histogram(name, redesign->betas));
    };
    add(say("mean"), target.averaged);
    add(say("optimised"), target.optimised);
    add(say("existing"), target.existing);
    for (size_t i = 0; named && i < calibration.rows.size(); ++i) {
      chart.categories.push_back(calibration.rows[i].labels.empty() ? std::to_string(i + 1)
                                                                    : calibration.rows[i].labels.front());
    }
    if (named) chart.reference = NamedValue{say("target"), target.beta};
    say.Add(chart);
  }
}

void ChartLrfd(const LrfdStudy& study, Writer& say) {
  constexpr size_t kMostSeries = 6;
  Chart chart{
      say("phi against the load ratio"), {study.partial_log ? say("Live / dead") : say("Dead / live")}, {"phi"}};
  for (const LrfdCase& subject : study.cases) {
    const size_t first = chart.series.size();
    for (const LrfdLine& line : subject.lines) {
      if (!line.target_beta) continue;
      const std::string name =
          fmt::format("{}{}beta {:.3g}", subject.name, subject.name.empty() ? "" : ", ", *line.target_beta);
      size_t k = first;
      while (k < chart.series.size() && chart.series[k].name != name) ++k;
      if (k == chart.series.size()) chart.series.push_back({name, Series::Style::kLineAndPoints});
      chart.series[k].x.push_back(line.load_ratio);
      chart.series[k].y.push_back(line.phi ? line.phi->form.value_or(kNan) : line.partial_log->exact->nominal_phi);
    }
  }
  if (!chart.series.empty() && chart.series.size() <= kMostSeries && chart.series.front().x.size() > 1) say.Add(chart);
}

}  // namespace berm
