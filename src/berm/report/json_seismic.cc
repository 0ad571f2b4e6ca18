#include "berm/report/json_values.h"

namespace berm {
namespace {

Json SlipJson(const Slip& slip) {
  return {{"yield_coefficient", slip.yield_coefficient}, {"positive", slip.positive}, {"negative", slip.negative}};
}

Json OcdiJson(const std::optional<OcdiSteps>& s) {
  if (!s) return nullptr;
  return {{"ground_period", s->ground_period},
          {"lower_period", s->lower_period},
          {"raw_b", s->raw_b},
          {"b", s->b},
          {"filtered_peak_gal", s->filtered_peak},
          {"root_sum_square_gal", s->root_sum_square},
          {"p", s->p},
          {"corrected_peak_gal", s->corrected_peak},
          {"raw_kh", OrNull(s->raw_kh)}};
}

Json ResponseJson(const std::optional<SiteResponse>& response) {
  if (!response) return nullptr;
  Json layers = Json::array();
  for (size_t j = 0; j < response->properties.size(); ++j) {
    layers.push_back({{"peak_strain_pct", response->peak_strains[j]},
                      {"modulus_ratio", response->properties[j].modulus_ratio},
                      {"damping_pct", response->properties[j].damping}});
  }
  return {{"passes", response->passes}, {"depths", response->depths}, {"pga", response->peaks}, {"layers", layers}};
}

Json RecordJson(const SeismicRecord& record, const SeismicStudy& study) {
  const SiteShaking& shaking = record.shaking;
  const PeakAccelerations& peaks = shaking.peaks;
  Json json = {{"name", shaking.name},
               {"input", nullptr},
               {"pga",
                {{"surface", OrNull(peaks.surface)},
                 {"base", OrNull(peaks.base)},
                 {"average", OrNull(peaks.average)},
                 {"design", OrNull(peaks.design)}}}};
  if (shaking.input)
    json["input"] = {
        {"points", shaking.input->values.size()}, {"dt", shaking.input->dt}, {"pga", shaking.input->Peak()}};
  for (size_t i = 0; i < kKhDefinitions.size(); ++i) {
    const std::string name(kKhDefinitions[i].name);
    json["kh"][name] = OrNull(shaking.kh[i]);
    json["acceleration"][name] =
        kSourceNames[static_cast<size_t>(kKhDefinitions[i].Source(study.site.wall_height, peaks))];
    if (!study.has_wall) continue;
    const std::optional<WallVerdict>& verdict = record.wall[i];
    json["wall"][name] =
        verdict ? Json{{"safety_factors", Keyed(verdict->safety_factors)}, {"passed", verdict->passed}} : Json(nullptr);
  }
  json["wall_slip"] = record.wall_slip ? SlipJson(*record.wall_slip) : Json(nullptr);
  json["slips"] = Json::array();
  for (const Slip& slip : record.slips) json["slips"].push_back(SlipJson(slip));
  json["ocdi"] = OcdiJson(shaking.ocdi);
  json["response"] = ResponseJson(shaking.response);
  return json;
}

}  // namespace

std::string JsonText(const SeismicStudy& study) {
  Json json = JsonHead(study.warnings, study.errors);
  json["wall_height"] = study.site.wall_height;
  json["critical_kh"] = study.has_wall ? Json{{"sliding", OrNull(study.critical_sliding)},
                                              {"overturning", OrNull(study.critical_overturning)}}
                                       : Json(nullptr);
  for (const SeismicRecord& record : study.records) json["records"].push_back(RecordJson(record, study));
  json["not_checked"] = study.not_checked;
  return Dump(json) + "\n";
}

}  // namespace berm
