#include "berm/probability/special.h"
#include "berm/report/json_values.h"

namespace berm {
namespace {

Json MomentsJson(const Moments& moments) { return {{"mean", moments.mean}, {"sd", moments.sd}}; }

Json StatisticsJson(const FactorStatistics& statistics) {
  return {{"count", statistics.count},
          {"resistance_factor", MomentsJson(statistics.resistance_factor)},
          {"load_factor", MomentsJson(statistics.load_factor)},
          {"total_factor", MomentsJson(statistics.total_factor)}};
}

Json RedesignJson(const std::optional<Redesign>& redesign) {
  if (!redesign) return nullptr;
  return {{"resistance_factor", redesign->resistance_factor},
          {"load_factor", redesign->load_factor},
          {"beta",
           {{"mean", redesign->mean_beta},
            {"min", redesign->range.low},
            {"max", redesign->range.high},
            {"rms_error", redesign->rms_error}}}};
}

Json TargetJson(const Calibration& calibration, const CalibratedTarget& target) {
  Json json = {{"pf", PfOf(target.beta)}, {"beta", target.beta}};
  json.update(StatisticsJson(target.overall));
  Json& groups = json["groups"] = Json::object();
  for (const FactorStatistics& group : target.groups) Append(groups, group.name, StatisticsJson(group));
  const std::array redesigns = {std::pair("averaged", &target.averaged), std::pair("optimised", &target.optimised),
                                std::pair("existing", &target.existing)};
  for (const auto& [name, redesign] : redesigns) json[name] = RedesignJson(*redesign);
  Json& rows = json["rows"] = Json::array();
  for (size_t i = 0; i < target.rows.size(); ++i) {
    const CalibratedRow& row = target.rows[i];
    Json& entry = rows.emplace_back(Json{{"row", i + 1},
                                         {"labels", Keyed(calibration.columns.labels, calibration.rows[i].labels)},
                                         {"solved", {{"name", calibration.solved}, {"value", OrNull(row.value)}}},
                                         {"resistance_factor", OrNull(row.resistance_factor)},
                                         {"load_factor", OrNull(row.load_factor)}});
    for (const auto& [name, redesign] : redesigns) {
      entry[name] =
          *redesign ? Json{{"value", (*redesign)->values[i]}, {"beta", (*redesign)->betas[i]}} : Json(nullptr);
    }
  }
  return json;
}

Json PartialLogFactorsJson(const std::optional<PartialLogFactors>& f) {
  if (!f) return nullptr;
  return {{"mean",
           {{"phi", f->phi},
            {"load_factor", f->load_factor},
            {"dead_factor", f->dead_factor},
            {"live_factor", f->live_factor}}},
          {"nominal",
           {{"phi", f->nominal_phi}, {"dead_factor", f->nominal_dead_factor}, {"live_factor", f->nominal_live_factor}}},
          {"safety_factor", f->safety_factor},
          {"code_phi", f->phi_for_fixed_load_factors}};
}

Json LineJson(const LrfdCase& subject, const LrfdLine& line) {
  if (const std::optional<PartialLogResult>& r = line.partial_log) {
    return {{"live_to_dead", line.load_ratio},
            {"target_beta", OrNull(line.target_beta)},
            {"load_bias", r->load_bias},
            {"load_cov", r->load_cov},
            {"central_safety_factor", OrNull(r->central_safety_factor)},
            {"beta", OrNull(r->beta)},
            {"beta_closed_form", OrNull(r->beta_closed_form)},
            {"exact", PartialLogFactorsJson(r->exact)},
            {"closed_form", PartialLogFactorsJson(r->closed_form)}};
  }
  const auto method = [&](std::optional<double> given) -> Json {
    const double phi = given.value_or(kNan);
    return {{"phi", phi},
            {"efficiency", subject.Efficiency(phi)},
            {"safety_factor", subject.EquivalentSafetyFactor(phi, line.load_ratio)}};
  };
  Json json = {{"dead_to_live", line.load_ratio}, {"target_beta", OrNull(line.target_beta)},
               {"fosm", method(line.phi->fosm)},  {"weighted_fosm", method(line.phi->weighted_fosm)},
               {"form", method(line.phi->form)},  {"monte_carlo", method(line.phi->monte_carlo)}};
  json["monte_carlo"]["phi_interval"] = OrNull(line.phi->monte_carlo_interval);
  return json;
}

Json LrfdCaseJson(const LrfdCase& subject) {
  Json json = {{"name", subject.name}, {"inputs", Json::object()}, {"tests", nullptr}, {"results", Json::array()}};
  for (const LrfdInput& input : kLrfdInputs) {
    Append(json["inputs"], std::string(input.name),
           input.member != nullptr ? subject.statistics.*input.member : subject.safety_factor.value_or(kNan));
  }
  if (const std::optional<BiasStatistics>& tests = subject.tests) {
    json["tests"] = {
        {"count", tests->count},       {"stopped", subject.stopped_tests},         {"mean", tests->bias.mean},
        {"sd", tests->bias.sd},        {"cov", tests->bias.sd / tests->bias.mean}, {"log_mean", tests->log_bias.mean},
        {"log_sd", tests->log_bias.sd}};
  }
  for (const LrfdLine& line : subject.lines) json["results"].push_back(LineJson(subject, line));
  return json;
}

}  // namespace

std::string JsonText(const Calibration& calibration) {
  Json json = JsonHead(calibration.warnings, calibration.errors);
  json["reference_period"] = OrNull(calibration.reference_period);
  json["limit_state"] = calibration.limit_state;
  json["method"] = NameOf(calibration.method);
  json["columns"] = JsonOf(calibration.columns);
  for (const CalibratedTarget& target : calibration.targets) json["targets"].push_back(TargetJson(calibration, target));
  return Dump(json) + "\n";
}

std::string JsonText(const LrfdStudy& study) {
  Json json = JsonHead(study.warnings, study.errors);
  json["loads"] = study.loads;
  Json& cases = json["cases"] = Json::array();
  for (const LrfdCase& subject : study.cases) cases.push_back(LrfdCaseJson(subject));
  return Dump(json) + "\n";
}

}  // namespace berm
