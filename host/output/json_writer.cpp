#include "host/output/json_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "host/core/text.hpp"
#include "host/formats/documents/json_string.hpp"
#include "host/output/table.hpp"

namespace ninefold::output {
namespace {

/// Bare if no YAML reader could take it for anything else.
std::string yaml_string(std::string_view text) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
  const auto inner = [&](char c) {
    return letter(c) || (c >= '0' && c <= '9') || c == '-' || c == '.' || c == '/';
  };
  constexpr std::array<std::string_view, 9> special{"y",   "n",    "yes",   "no",  "on",
                                                    "off", "true", "false", "null"};
  if (!text.empty() && letter(text[0]) && std::all_of(text.begin(), text.end(), inner) &&
      std::find(special.begin(), special.end(), lower(text)) == special.end()) {
    return std::string(text);
  }
  // JSON's strings are YAML's, but for characters that YAML folds as line breaks or forbids.
  const std::string json = formats::json_string(text);
  std::string result;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const std::string_view rest = std::string_view(json).substr(i);
    const auto byte = [&](std::size_t k) {
      return static_cast<unsigned>(static_cast<unsigned char>(rest[k]));
    };
    if (byte(0) == 0x7F || (byte(0) == 0xC2 && byte(1) < 0xA0)) {
      result += fmt::format("\\x{:02X}", byte(0) == 0x7F ? byte(0) : byte(1));
      i += byte(0) == 0x7F ? 0 : 1;
    } else if (rest.starts_with("\u2028") || rest.starts_with("\u2029") || rest.starts_with("\uFEFF") ||
               rest.starts_with("\uFFFE") || rest.starts_with("\uFFFF")) {
      result +=
          fmt::format("\\u{:04X}", (byte(0) & 0xFU) << 12U | (byte(1) & 0x3FU) << 6U | (byte(2) & 0x3FU));
      i += 2;
    } else {
      result += json[i];
    }
  }
  return result;
}

}  // namespace

void JsonWriter::new_line() {
  if (!text_.empty()) text_ += '\n';
  text_.append(2 * (levels_.size() - (syntax_ == Syntax::yaml ? 1 : 0)), ' ');
}

void JsonWriter::raw(std::string_view text) {
  if (std::exchange(after_key_, false)) {
    if (!text.empty()) text_ += ' ';
  } else if (!levels_.empty()) {
    Level& level = levels_.back();
    const bool block = syntax_ == Syntax::yaml && !level.one_line;
    if (!std::exchange(level.empty, false) && !block) text_ += level.one_line ? ", " : ",";
    if (!level.one_line) new_line();
    if (block && level.closer == ']') text_ += "- ";
  }
  text_ += text;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  text_ += ':';
  after_key_ = true;
  return *this;
}

void JsonWriter::open(char opener, char closer, Layout layout) {
  const bool one_line = layout == Layout::one_line || (!levels_.empty() && levels_.back().one_line);
  raw(std::string_view(&opener, syntax_ == Syntax::yaml && !one_line ? 0 : 1));
  levels_.push_back({closer, one_line});
}

void JsonWriter::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (syntax_ == Syntax::yaml && !level.one_line) {
    if (level.empty) text_ += level.closer == ']' ? " []" : " {}";
    return;
  }
  if (!level.one_line && !level.empty) new_line();
  text_ += level.closer;
}

std::string JsonWriter::finish() {
  while (!levels_.empty()) close();
  text_ += '\n';
  return std::move(text_);
}

void JsonWriter::value(std::string_view text) {
  raw(syntax_ == Syntax::json ? formats::json_string(text) : yaml_string(text));
}

void JsonWriter::value(double number) {
  std::string text = std::isfinite(number) ? exact(number) : "null";
  // YAML 1.1 takes 1e-06 for text, and 1.0e-06 for a number.
  if (const std::size_t mark = text.find_first_of(".e");
      syntax_ == Syntax::yaml && mark < text.size() && text[mark] == 'e') {
    text.insert(mark, ".0");
  }
  raw(text);
}

}  // namespace ninefold::output
