#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace berm {

class FormulaError : public std::runtime_error {
 public:
  FormulaError(size_t offset, const std::string& message) : std::runtime_error(message), offset_(offset) {}

  // In bytes from the start of the formula.
  size_t offset() const { return offset_; }

 private:
  size_t offset_;
};

struct Token {
  enum class Kind { kNumber, kName, kSymbol, kEnd };

  Kind kind = Kind::kEnd;
  std::string_view text;  // A symbol in its ASCII spelling; `and`, `or` and `not` are symbols.
  size_t offset = 0;
  double number = 0;
};

// Splits a formula into tokens. Signs and spaces pasted from a word processor are read as their ASCII forms.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}

  // Throws FormulaError.
  Token Next();

 private:
  Token ReadNumber();

  std::string_view text_;
  size_t position_ = 0;
};

// Whether a formula could refer to this name.
bool IsName(std::string_view text);

}  // namespace berm
