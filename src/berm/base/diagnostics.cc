#include "berm/base/diagnostics.h"

#include <algorithm>
#include <numeric>

#include "berm/base/text.h"

namespace berm {
namespace {

std::string Describe(const std::vector<Fault>& faults) {
  std::vector<std::string> lines;
  lines.reserve(faults.size());
  for (const Fault& fault : faults) lines.push_back(fault.ToString());
  return Join(lines, "\n");
}

// Edit distance in which swapping two neighbours is one edit.
size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> before(b.size() + 1);
  std::vector<size_t> above(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string Fault::ToString() const {
  std::string prefix = place.file;
  if (place.line > 0) prefix += ":" + std::to_string(place.line);
  if (place.line > 0 && place.column > 0) prefix += ":" + std::to_string(place.column);
  return prefix.empty() ? message : prefix + ": " + message;
}

InputError::InputError(std::vector<Fault> faults) : std::runtime_error(Describe(faults)), faults_(std::move(faults)) {}

InputError::InputError(const std::string& message) : InputError(Place{}, message) {}

InputError::InputError(const Place& place, const std::string& message)
    : InputError(std::vector<Fault>{{place, message}}) {}

void AddWarnings(std::vector<Warning>& to, const std::vector<Warning>& from, std::string_view prefix) {
  for (const Warning& warning : from) {
    Warning named{warning.code, std::string(prefix) + warning.message};
    if (std::find(to.begin(), to.end(), named) == to.end()) to.push_back(std::move(named));
  }
}

std::string NearestName(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr size_t kLongestCompared = 64;
  if (name.size() > kLongestCompared) return {};
  const std::string lower = Lower(name);
  std::string nearest;
  size_t least = std::max<size_t>(1, name.size() / 3) + 1;
  for (const std::string& candidate : candidates) {
    if (candidate.size() >= name.size() + least || name.size() >= candidate.size() + least) continue;
    const size_t distance = EditDistance(lower, Lower(candidate));
    if (distance < least && distance < std::max(name.size(), candidate.size())) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string Suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr size_t kLongestList = 30;
  const std::string nearest = NearestName(name, candidates);
  if (!nearest.empty()) return "; did you mean '" + nearest + "'?";
  if (candidates.empty() || candidates.size() > kLongestList) return {};
  return "; expected one of: " + Join(candidates, ", ");
}

}  // namespace berm
