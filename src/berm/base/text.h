#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace berm {

std::string Join(const std::vector<std::string>& parts, std::string_view separator);
std::vector<std::string_view> Split(std::string_view text, char separator);
std::vector<std::string_view> SplitOnBlanks(std::string_view text);

// ASCII letters only; other scripts are left as they are.
std::string Lower(std::string_view text);

// Also strips non-breaking and ideographic spaces.
std::string_view Trim(std::string_view text);

void ReplaceAll(std::string& text, std::string_view from, std::string_view to);

inline bool IsDigit(char c) { return c >= '0' && c <= '9'; }
inline bool IsUtf8Continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

// The start of a user's text, short enough to quote in a message.
std::string Excerpt(std::string_view text, size_t length = 60);

// A finite number with a decimal point, whatever the locale. The whole text must be the number.
std::optional<double> ParseNumber(std::string_view text);

// 1234567 becomes "1,234,567".
std::string Grouped(int64_t count);

template <class Items>
std::vector<std::string> NamesOf(const Items& items) {
  std::vector<std::string> names;
  names.reserve(std::size(items));
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

// The first item of that name, or null.
template <class Items>
auto FindNamed(Items& items, std::string_view name) -> decltype(&*std::begin(items)) {
  for (auto& item : items) {
    if (item.name == name) return &item;
  }
  return nullptr;
}

}  // namespace berm
