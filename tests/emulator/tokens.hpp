#pragma once

#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

namespace ninefold::emulator {

/// The words and signs of PTX, without comments and strings.
class Tokens {
 public:
  explicit Tokens(std::string_view text) {
    for (std::size_t first = 0, last = 0; first < text.size() && text[first] != 0; first = last) {
      const std::string_view rest = text.substr(first);
      last = first + 1;
      if (rest.starts_with("//")) {
        last = text.find('\n', first);
      } else if (rest.starts_with("/*")) {
        last = text.find("*/", first) + 2;
      } else if (rest[0] == '"') {
        last = text.find('"', last) + 1;
      } else if (std::isspace(rest[0]) == 0) {
        while ((in_word(rest[0]) || rest[0] == '-') && last < text.size() &&
               (in_word(text[last]) || text.substr(last, 2) == "::"))
          last += text[last] == ':' ? 2 : 1;
        tokens_.emplace_back(text.substr(first, last - first));
      }
    }
  }

  static bool in_word(char c) {
    return std::isalnum(c) != 0 || std::string_view("_$%.").find(c) != std::string_view::npos;
  }

  /// An integer, or the bits of a real number.
  static std::uint64_t number(const std::string& token) {
    const bool real = token.size() > 8 && token[0] == '0' &&
                      std::string_view("dDfF").find(token[1]) != std::string_view::npos;
    return real ? std::strtoull(&token[2], nullptr, 16) : std::strtoull(token.c_str(), nullptr, 0);
  }

  [[nodiscard]] bool done() const { return next_ == tokens_.size(); }
  [[nodiscard]] const std::string& peek(std::size_t ahead = 0) const { return tokens_.at(next_ + ahead); }
  const std::string& take() { return tokens_.at(next_++); }

  bool take_if(std::string_view token) {
    if (done() || peek() != token) return false;
    ++next_;
    return true;
  }

  void skip_statement() {
    while (take() != ";") {
    }
  }

 private:
  std::vector<std::string> tokens_;
  std::size_t next_ = 0;
};

}  // namespace ninefold::emulator
