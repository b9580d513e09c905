#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ninefold/read.hpp"

namespace ninefold::formats {

using Warn = std::function<void(const std::string&)>;

/// A file as every reader gets it: UTF-8, no byte-order mark, lines that end in LF.
struct Source {
  /// For messages; empty for text from memory.
  std::string name;
  std::string text;
  Warn on_warning;
  /// False for a text that nobody sees, whose lines would mean nothing in a message.
  bool shows_lines = true;

  /// Line 0 stands for the file as a whole.
  [[noreturn]] void fail(int line, std::string_view cause) const;
  void warn(int line, std::string_view message) const;
};

/// The one place where bytes become text. Takes UTF-8, UTF-16, UTF-32 and Windows-1252.
Source decode(std::string name, std::string bytes, Warn on_warning);
Source load(const std::filesystem::path& path, Warn on_warning);
/// A text that a program has made from its own data.
Source made_by_program(std::string text, Warn on_warning);

bool is_utf8(std::string_view text);

/// Walks the lines of a text that are not blank.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  bool next();
  /// Trimmed.
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] int number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view text_;
  int number_ = 0;
};

}  // namespace ninefold::formats
