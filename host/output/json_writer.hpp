#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ninefold/model.hpp"

namespace ninefold::output {

/// Streams JSON with one record a line. Numbers round-trip; those that are not finite are `null`.
class JsonWriter {
 public:
  enum class Layout { lines, one_line };
  /// In YAML, `lines` is block style and `one_line` is flow style.
  enum class Syntax { json, yaml };

  explicit JsonWriter(Syntax syntax = Syntax::json) : syntax_(syntax) {}

  JsonWriter& key(std::string_view name);
  void open_object(Layout layout = Layout::lines) { open('{', '}', layout); }
  void open_array(Layout layout = Layout::lines) { open('[', ']', layout); }
  void close();
  /// Closes all that is open.
  std::string finish();

  void value(std::string_view text);
  void value(const char* text) { value(std::string_view(text)); }
  void value(double number);
  void value(bool flag) { raw(flag ? "true" : "false"); }
  void value(std::nullopt_t /*none*/) { raw("null"); }
  template <std::integral Integer>
  void value(Integer number) {
    raw(std::to_string(number));
  }
  template <class Kind>
  void value(Quantity<Kind> quantity) {
    value(quantity.value());
  }
  template <class T>
  void value(const std::optional<T>& maybe) {
    maybe ? value(*maybe) : value(std::nullopt);
  }

  template <class T>
  JsonWriter& field(std::string_view name, const T& content) {
    key(name).value(content);
    return *this;
  }

 private:
  struct Level {
    char closer;
    bool one_line;
    bool empty = true;
  };

  void open(char opener, char closer, Layout layout);
  void raw(std::string_view text);
  void new_line();

  Syntax syntax_ = Syntax::json;
  std::string text_;
  std::vector<Level> levels_;
  bool after_key_ = false;
};

}  // namespace ninefold::output
