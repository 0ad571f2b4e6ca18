#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace berm {

// A position in a user's file. Line and column count from 1; 0 means unknown.
struct Place {
  std::string file;
  int line = 0;
  int column = 0;
};

// Something wrong with the input. The message gives the cause and the cure.
struct Fault {
  Place place;
  std::string message;

  std::string ToString() const;
};

// Bad input, with every fault that was found.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Fault> faults);
  explicit InputError(const std::string& message);
  InputError(const Place& place, const std::string& message);

  const std::vector<Fault>& faults() const { return faults_; }

 private:
  std::vector<Fault> faults_;
};

// Something the user should know before relying on a result. Codes are stable; wording is not.
struct Warning {
  std::string code;
  std::string message;

  bool operator==(const Warning&) const = default;
};

// Appends those warnings that are not there yet, with `prefix` before each message.
void AddWarnings(std::vector<Warning>& to, const std::vector<Warning>& from, std::string_view prefix = {});

// "; did you mean 'x'?" for a near match, else "; expected one of: ..." for a short list, else nothing.
std::string Suggestion(std::string_view name, const std::vector<std::string>& candidates);

// The candidate within a typing slip of `name`, or an empty string.
std::string NearestName(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace berm
