#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "berm/report/output.h"

namespace berm {

// Keeps its keys in the order written. NaN and infinity come out as null.
using Json = nlohmann::ordered_json;

// The version of the JSON keys.
inline constexpr int kResultFormat = 1;

template <class Value>
Json OrNull(const std::optional<Value>& value) {
  return value ? Json(*value) : Json(nullptr);
}

inline Json OrNull(const std::optional<Interval>& interval) {
  return interval ? Json::array({interval->low, interval->high}) : Json(nullptr);
}

// Adds a key known to be new, without the search that would make long objects quadratic.
inline void Append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

template <class Values>
Json Keyed(const std::vector<std::string>& names, const Values& values) {
  Json object = Json::object();
  for (size_t i = 0; i < names.size(); ++i) Append(object, names[i], values[i]);
  return object;
}

inline Json Keyed(const std::vector<NamedValue>& values) {
  Json object = Json::object();
  for (const NamedValue& value : values) Append(object, value.name, value.value);
  return object;
}

// format, version, warnings and errors.
Json JsonHead(const std::vector<Warning>& warnings, const std::vector<std::string>& errors);
Json JsonOf(const Columns& columns);
std::string Dump(const Json& json, int indent = 2);

std::string JsonText(const Study& study);
std::string JsonText(const Calibration& calibration);
std::string JsonText(const LrfdStudy& study);
std::string JsonText(const FitStudy& study);
std::string JsonText(const SeismicStudy& study);

}  // namespace berm
