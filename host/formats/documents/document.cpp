#include "host/formats/documents/document.hpp"

#include <algorithm>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/documents/list_limits.hpp"

namespace ninefold::formats {

bool Document::expects_key() const {
  return !open_.empty() && values_[open_.back().index].kind == Kind::map && key_line_ == 0;
}

bool Document::is_open(std::uint32_t index) const {
  return std::any_of(open_.begin(), open_.end(), [&](const Open& open) { return open.index == index; });
}

Document::Text Document::store(std::string_view text) {
  const Text stored{static_cast<std::uint32_t>(texts_.size()), static_cast<std::uint32_t>(text.size())};
  texts_ += text;
  return stored;
}

void Document::key(std::string_view text, int line) {
  key_ = store(text);
  key_line_ = line;
}

void Document::add(Value value) {
  if (expects_key()) source_->fail(value.line, "a key must be plain text, not a list or a map");
  value.key = key_line_ > 0 ? key_ : Text{};
  if (key_line_ > 0) value.line = key_line_;
  key_line_ = 0;
  if (open_.size() + value.height > limits::nesting) {
    source_->fail(value.line, limits::exceeded(limits::nesting, "levels of nesting"));
  }
  if (!open_.empty()) {
    Open& parent = open_.back();
    Value& container = values_[parent.index];
    if (++parent.items > parent.item_limit) {
      source_->fail(value.line, limits::exceeded(parent.item_limit, lower(text(container.key))));
    }
    container.height = std::max<std::uint8_t>(container.height, value.height + 1);
  }
  values_.push_back(value);
}

void Document::scalar(Kind kind, std::string_view text, int line) {
  add({.key = {}, .text = store(text), .line = line, .kind = kind});
}

void Document::open(Kind kind, int line) {
  add({.key = {}, .text = {}, .line = line, .kind = kind, .height = 1});
  open_.push_back({size() - 1, 0, item_limit(kind == Kind::list ? text(values_.back().key) : "")});
}

void Document::close() {
  Value& value = values_[open_.back().index];
  value.extent = size() - open_.back().index;
  open_.pop_back();
  if (open_.empty()) return;
  std::uint8_t& height = values_[open_.back().index].height;
  height = std::max<std::uint8_t>(height, value.height + 1);
}

void Document::repeat(std::uint32_t index, int line) {
  Value root = values_[index];
  repeated_values_ += root.extent;
  if (repeated_values_ > limits::alias_values) {
    source_->fail(line, limits::exceeded(limits::alias_values, "values made by aliases"));
  }
  root.line = line;
  add(root);
  repeated_bytes_ += root.text.size;
  for (std::uint32_t i = 1; i < root.extent; ++i) {
    values_.push_back(values_[index + i]);
    repeated_bytes_ += values_.back().key.size + values_.back().text.size;
  }
  if (repeated_bytes_ > limits::file_bytes)
    source_->fail(line, "aliases expand the file over the limit of 256 MiB");
}

Document parse_document(const Source& source) {
  const std::string_view text = trim(source.text);
  // YAML may open with a brace too, but then its first key is rarely in double quotes.
  const bool json = lower(source.name).ends_with(".json")
                        ? text.starts_with('{') || text.starts_with('/')
                        : text.starts_with('{') && trim(text.substr(1)).starts_with('"');
  return json ? parse_json(source) : parse_yaml(source);
}

}  // namespace ninefold::formats
