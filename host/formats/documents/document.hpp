#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "host/formats/source.hpp"

namespace ninefold::formats {

/// A YAML or JSON file as a tree whose values know their lines. Scalars stay text until a reader
/// asks for a type, so that a task named `no` or `007` keeps its name.
class Document {
 public:
  enum class Kind : std::uint8_t { scalar, null, list, map };

  struct Text {
    std::uint32_t offset = 0;
    std::uint32_t size = 0;
  };

  /// Values lie in file order, each followed by its descendants.
  struct Value {
    Text key;
    Text text;
    /// This value and its descendants.
    std::uint32_t extent = 1;
    int line = 0;
    Kind kind = Kind::scalar;
    /// The levels of lists and maps in it, itself included.
    std::uint8_t height = 0;
  };

  explicit Document(const Source& source) : source_(&source) {}

  [[nodiscard]] const Source& source() const { return *source_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
  [[nodiscard]] const Value& operator[](std::uint32_t index) const { return values_[index]; }
  [[nodiscard]] std::string_view text(Text text) const {
    return std::string_view(texts_).substr(text.offset, text.size);
  }

  // A parser builds the tree with these, which enforce the limits on input.
  [[nodiscard]] bool expects_key() const;
  [[nodiscard]] bool is_open(std::uint32_t index) const;
  void key(std::string_view text, int line);
  void scalar(Kind kind, std::string_view text, int line);
  void open(Kind kind, int line);
  void close();
  /// Adds a copy of an earlier value, for a YAML alias.
  void repeat(std::uint32_t index, int line);

 private:
  struct Open {
    std::uint32_t index;
    std::size_t items;
    std::size_t item_limit;
  };

  Text store(std::string_view text);
  void add(Value value);

  const Source* source_;
  /// A deque grows without holding two copies.
  std::deque<Value> values_;
  std::string texts_;
  std::vector<Open> open_;
  Text key_;
  /// 0 unless a key waits for its value.
  int key_line_ = 0;
  std::size_t repeated_values_ = 0;
  std::size_t repeated_bytes_ = 0;
};

Document parse_yaml(const Source& source);
Document parse_json(const Source& source);
/// JSON if it looks like it, and else YAML.
Document parse_document(const Source& source);

}  // namespace ninefold::formats
