#include "berm/formula/lexer.h"

#include <array>

#include "berm/base/text.h"

namespace berm {
namespace {

struct Spelling {
  std::string_view written;
  std::string_view meaning;  // Empty for a space.
};

// Longer spellings come before their prefixes.
constexpr auto kSpellings = std::to_array<Spelling>({
    {" ", ""},        {"**", "^"},      {"*", "*"},       {"+", "+"},      {"-", "-"},       {"/", "/"},
    {"^", "^"},       {"(", "("},       {")", ")"},       {",", ","},      {"<=", "<="},     {">=", ">="},
    {"==", "=="},     {"!=", "!="},     {"<>", "!="},     {"<", "<"},      {">", ">"},       {"\t", ""},
    {"\n", ""},       {"\r", ""},       {"\u00A0", ""},   {"\u2009", ""},  {"\u200B", ""},   {"\u202F", ""},
    {"\u3000", ""},   {"\u2212", "-"},  {"\u2010", "-"},  {"\u2011", "-"}, {"\u2013", "-"},  {"\u2014", "-"},
    {"\uFF0D", "-"},  {"\u00D7", "*"},  {"\u00B7", "*"},  {"\u22C5", "*"}, {"\u2217", "*"},  {"\u2219", "*"},
    {"\u00F7", "/"},  {"\uFF0B", "+"},  {"\uFF08", "("},  {"\uFF09", ")"}, {"\u2264", "<="}, {"\u2265", ">="},
    {"\u2260", "!="}, {"\u00B2", "^2"}, {"\u00B3", "^3"},
});

bool IsAsciiLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

const Spelling* SpellingAt(std::string_view text) {
  if (IsAsciiLetter(text.front())) return nullptr;
  for (const Spelling& spelling : kSpellings) {
    if (text.front() == spelling.written.front() && text.starts_with(spelling.written)) return &spelling;
  }
  return nullptr;
}

bool StartsWithLetter(std::string_view text) {
  const char c = text.front();
  if (static_cast<unsigned char>(c) >= 0x80) return SpellingAt(text) == nullptr;
  return IsAsciiLetter(c);
}

std::string CureForSign(char sign) {
  switch (sign) {
    case '=': return "to compare, write '=='; a formula does not start with '='";
    case '&': return "write 'and'";
    case '|': return "write 'or', or abs(x)";
    case '!': return "write 'not'";
    case '%': return "write a fraction, such as 0.05";
    case ';': return "separate arguments with ','";
    case '[':
    case ']':
    case '{':
    case '}': return "use round brackets";
    default: return "remove it";
  }
}

}  // namespace

Token Lexer::ReadNumber() {
  const size_t start = position_;
  const auto at = [&](size_t index) { return index < text_.size() ? text_[index] : '\0'; };
  while (IsDigit(at(position_)) || at(position_) == '.') ++position_;
  if (at(position_) == 'e' || at(position_) == 'E') {
    const size_t digits = position_ + (at(position_ + 1) == '+' || at(position_ + 1) == '-' ? 2 : 1);
    if (IsDigit(at(digits))) position_ = digits;
    while (IsDigit(at(position_))) ++position_;
  }
  const std::string_view text = text_.substr(start, position_ - start);
  const std::optional<double> number = ParseNumber(text);
  if (!number) throw FormulaError(start, "'" + Excerpt(text) + "' is not a number; write it like 1.5 or 2e-3");
  return {Token::Kind::kNumber, text, start, *number};
}

Token Lexer::Next() {
  while (position_ < text_.size()) {
    const size_t start = position_;
    const std::string_view rest = text_.substr(start);
    if (IsDigit(rest.front()) || rest.front() == '.') return ReadNumber();
    if (StartsWithLetter(rest)) {
      while (position_ < text_.size() && (IsDigit(text_[position_]) || StartsWithLetter(text_.substr(position_)))) {
        ++position_;
      }
      const std::string_view word = rest.substr(0, position_ - start);
      return {word == "and" || word == "or" || word == "not" ? Token::Kind::kSymbol : Token::Kind::kName, word, start};
    }
    const Spelling* spelling = SpellingAt(rest);
    if (spelling == nullptr) {
      const std::string shown = rest.front() < ' ' ? "a control character" : "'" + std::string(1, rest.front()) + "'";
      throw FormulaError(start, shown + " has no meaning here; " + CureForSign(rest.front()));
    }
    position_ += spelling->written.size();
    if (!spelling->meaning.empty()) return {Token::Kind::kSymbol, spelling->meaning, start};
  }
  return {.offset = position_};
}

bool IsName(std::string_view text) {
  if (text.empty() || !StartsWithLetter(text)) return false;
  const Token token = Lexer(text).Next();
  return token.kind == Token::Kind::kName && token.text.size() == text.size();
}

}  // namespace berm
