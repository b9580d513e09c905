// All use of nlohmann/json is here, since its header is slow to compile.
#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "host/core/text.hpp"
#include "host/formats/documents/document.hpp"
#include "host/formats/documents/json_string.hpp"
#include "host/formats/documents/list_limits.hpp"

namespace ninefold::formats {
namespace {

using Kind = Document::Kind;
using Json = nlohmann::json;

/// The line of the last character that the parser took, not counting line ends themselves: it
/// reads one character past a number.
struct LineCount {
  int current = 1;
  int of_token = 1;
};

struct CountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  LineCount* lines;

  reference operator*() const { return *at; }
  CountingIterator& operator++() {
    if (*at++ == '\n') {
      ++lines->current;
    } else {
      lines->of_token = lines->current;
    }
    return *this;
  }
  bool operator==(const CountingIterator& other) const { return at == other.at; }
};

/// Python writes Infinity and NaN bare, which JSON does not allow. As text they reach the reader,
/// which knows whether they make sense. Empty if there are none.
std::string with_non_finite_quoted(std::string_view text) {
  if (text.find("Infinity") == std::string_view::npos && text.find("NaN") == std::string_view::npos)
    return "";
  std::string result;
  bool in_string = false;
  while (!text.empty()) {
    std::size_t bare = 0;
    for (const std::string_view word : {"Infinity", "-Infinity", "NaN"})
      bare = !in_string && text.starts_with(word) ? word.size() : bare;
    const std::size_t length = std::min(bare > 0 ? bare : in_string && text[0] == '\\' ? 2 : 1, text.size());
    in_string = in_string != (text[0] == '"');
    result.append(bare > 0 ? "\"" : "").append(text.substr(0, length)).append(bare > 0 ? "\"" : "");
    text.remove_prefix(length);
  }
  return result;
}

/// The handler of nlohmann's SAX interface.
struct JsonBuilder {
  Document document;
  LineCount lines{};

  bool scalar(std::string_view text, Kind kind = Kind::scalar) {
    document.scalar(kind, text, lines.of_token);
    return true;
  }
  bool open(Kind kind) {
    document.open(kind, lines.of_token);
    return true;
  }
  bool null() { return scalar("", Kind::null); }
  bool boolean(bool value) { return scalar(value ? "true" : "false"); }
  bool number_integer(Json::number_integer_t value) { return scalar(std::to_string(value)); }
  bool number_unsigned(Json::number_unsigned_t value) { return scalar(std::to_string(value)); }
  bool number_float(Json::number_float_t /*value*/, std::string text) {
    std::replace(text.begin(), text.end(), ',', '.');  // The lexer has put in the locale's decimal sign.
    return scalar(text);
  }
  bool string(const std::string& text) { return scalar(text); }
  static bool binary(const Json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Kind::map); }
  bool start_array(std::size_t /*size*/) { return open(Kind::list); }
  bool end_array() { return end_object(); }
  bool end_object() {
    document.close();
    return true;
  }
  bool key(const std::string& text) {
    document.key(text, lines.of_token);
    return true;
  }
  [[nodiscard]] bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                                 const Json::exception& error) const {
    std::string_view cause = error.what();
    const std::size_t detail = cause.find(" - ");
    cause.remove_prefix(detail != std::string_view::npos ? detail + 3 : cause.find(']') + 2);
    document.source().fail(lines.of_token, "this is not valid JSON: " + printable(cause.substr(0, 200)));
  }
};

}  // namespace

Document parse_json(const Source& source) {
  refuse_long_json_lists(source);
  JsonBuilder builder{Document(source)};
  const std::string quoted = with_non_finite_quoted(source.text);
  const std::string& whole = quoted.empty() ? source.text : quoted;
  const char* text = whole.data();
  Json::sax_parse(CountingIterator{text, &builder.lines},
                  CountingIterator{text + whole.size(), &builder.lines}, &builder, Json::input_format_t::json,
                  /*strict=*/true, /*ignore_comments=*/true);
  return std::move(builder.document);
}

std::string json_string(std::string_view text) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), plain)) return '"' + std::string(text) + '"';
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ninefold::formats
