#include "host/io/json_writer.hpp"

#include <cmath>
#include <utility>

#include "host/io/json_string.hpp"
#include "host/io/table.hpp"

namespace ninefold::io {

JsonWriter::JsonWriter(std::string_view kind) {
  open_object();
  field("format", 1).field("kind", kind);
}

JsonWriter::JsonWriter(std::string_view kind, const Model& model) : JsonWriter(kind) {
  if (model.time_unit) field("time_unit", to_string(*model.time_unit));
}

void JsonWriter::new_line() {
  text_ += '\n';
  text_.append(2 * levels_.size(), ' ');
}

void JsonWriter::raw(std::string_view text) {
  if (!std::exchange(after_key_, false) && !levels_.empty()) {
    Level& level = levels_.back();
    if (!std::exchange(level.empty, false)) text_ += level.one_line ? ", " : ",";
    if (!level.one_line) new_line();
  }
  text_ += text;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  text_ += ": ";
  after_key_ = true;
  return *this;
}

void JsonWriter::open(char opener, char closer, Layout layout) {
  raw(std::string_view(&opener, 1));
  levels_.push_back({closer, layout == Layout::one_line || (!levels_.empty() && levels_.back().one_line)});
}

void JsonWriter::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.one_line && !level.empty) new_line();
  text_ += level.closer;
}

std::string JsonWriter::finish() {
  while (!levels_.empty()) close();
  text_ += '\n';
  return std::move(text_);
}

void JsonWriter::value(std::string_view text) { raw(json_string(text)); }

void JsonWriter::value(double number) { raw(std::isfinite(number) ? exact(number) : "null"); }

}  // namespace ninefold::io
