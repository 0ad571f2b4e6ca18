#include "berm/report/json_values.h"

namespace berm {

Json JsonHead(const std::vector<Warning>& warnings, const std::vector<std::string>& errors) {
  Json head = {{"format", kResultFormat}, {"version", Version()}, {"warnings", Json::array()}, {"errors", errors}};
  for (const Warning& warning : warnings)
    head["warnings"].push_back({{"code", warning.code}, {"message", warning.message}});
  return head;
}

Json JsonOf(const Columns& columns) { return {{"parameters", columns.parameters}, {"labels", columns.labels}}; }

std::string Dump(const Json& json, int indent) { return json.dump(indent, ' ', false, Json::error_handler_t::replace); }

std::string ToJson(const Result& result) {
  return std::visit([](const auto& content) { return JsonText(content); }, result);
}

}  // namespace berm
