#include <yaml.h>

#include <map>
#include <memory>
#include <new>

#include "host/core/text.hpp"
#include "host/formats/documents/document.hpp"
#include "host/formats/documents/list_limits.hpp"

namespace ninefold::formats {
namespace {

using Kind = Document::Kind;

std::string_view view(const yaml_char_t* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

class YamlBuilder {
 public:
  explicit YamlBuilder(const Source& source) : source_(source), document_(source) {}

  void take(const yaml_event_t& event) {
    const int line = static_cast<int>(event.start_mark.line) + 1;
    switch (event.type) {
      case YAML_SCALAR_EVENT:
        return scalar(event, line);
      case YAML_SEQUENCE_START_EVENT:
        begin_value(event.data.sequence_start.anchor, event.data.sequence_start.tag, line);
        return open(Kind::list, line);
      case YAML_MAPPING_START_EVENT:
        begin_value(event.data.mapping_start.anchor, event.data.mapping_start.tag, line);
        return open(Kind::map, line);
      case YAML_SEQUENCE_END_EVENT:
      case YAML_MAPPING_END_EVENT:
        --depth_;
        return document_.close();
      case YAML_ALIAS_EVENT:
        return alias(view(event.data.alias.anchor), line);
      default:
        return;
    }
  }

  Document finish() {
    if (document_.size() == 0) source_.fail(0, "the file holds nothing but comments");
    return std::move(document_);
  }

 private:
  void begin_value(const yaml_char_t* anchor, const yaml_char_t* tag, int line) {
    if (depth_ == 0 && document_.size() > 0)
      source_.fail(line, "a second YAML document starts here; keep one a file");
    if (tag != nullptr && !view(tag).starts_with("tag:yaml.org,2002:") && view(tag) != "!") {
      source_.fail(
          line, "the tag " + quote(view(tag)) + " is not supported; put a name that starts with ! in quotes");
    }
    if (anchor != nullptr) anchors_[std::string(view(anchor))] = document_.size();
  }

  void open(Kind kind, int line) {
    ++depth_;
    document_.open(kind, line);
  }

  void scalar(const yaml_event_t& event, int line) {
    const auto& scalar = event.data.scalar;
    const std::string_view text(reinterpret_cast<const char*>(scalar.value), scalar.length);
    if (document_.expects_key()) return document_.key(text, line);
    const bool null = scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                      (text.empty() || text == "~" || equal_ignoring_case(text, "null"));
    if (depth_ == 0 && null) return;  // A `---` with nothing after it.
    begin_value(scalar.anchor, scalar.tag, line);
    document_.scalar(null ? Kind::null : Kind::scalar, text, line);
  }

  void alias(std::string_view name, int line) {
    const auto anchor = anchors_.find(name);
    if (anchor == anchors_.end())
      source_.fail(line, "the alias " + quote(name) + " follows no value with that anchor");
    if (document_.is_open(anchor->second))
      source_.fail(line, "the alias " + quote(name) + " lies within its own anchor");
    begin_value(nullptr, nullptr, line);
    const Document::Value& value = document_[anchor->second];
    if (document_.expects_key() && value.height == 0) {
      return document_.key(std::string(document_.text(value.text)), line);
    }
    document_.repeat(anchor->second, line);
  }

  const Source& source_;
  Document document_;
  std::map<std::string, std::uint32_t, std::less<>> anchors_;
  int depth_ = 0;
};

[[noreturn]] void report(const Source& source, const yaml_parser_t& parser) {
  if (parser.error == YAML_MEMORY_ERROR) throw std::bad_alloc();
  std::string cause = std::string("this is not valid YAML: ") + parser.problem;
  std::size_t line = parser.problem_mark.line + 1;
  if (parser.error == YAML_READER_ERROR) {
    line = 1;
    for (const char c : std::string_view(source.text).substr(0, parser.problem_offset))
      line += c == '\n' ? 1 : 0;
  } else {
    Lines lines(source.text);
    while (lines.next() && static_cast<std::size_t>(lines.number()) < line) continue;
    const char* text = lines.text().data();
    if (text > source.text.data() && text[-1] == '\t')
      cause += " (the line is indented with a tab; use spaces)";
  }
  if (parser.context != nullptr) {
    cause +=
        std::string(", ") + parser.context + " from line " + std::to_string(parser.context_mark.line + 1);
  }
  source.fail(static_cast<int>(line), cause);
}

}  // namespace

Document parse_yaml(const Source& source) {
  refuse_long_yaml_lists(source);
  yaml_parser_t parser;
  if (yaml_parser_initialize(&parser) == 0) throw std::bad_alloc();
  const std::unique_ptr<yaml_parser_t, void (*)(yaml_parser_t*)> parser_guard(&parser, yaml_parser_delete);
  yaml_parser_set_input_string(&parser, reinterpret_cast<const unsigned char*>(source.text.data()),
                               source.text.size());
  YamlBuilder builder(source);
  while (true) {
    yaml_event_t event;
    if (yaml_parser_parse(&parser, &event) == 0) report(source, parser);
    const std::unique_ptr<yaml_event_t, void (*)(yaml_event_t*)> event_guard(&event, yaml_event_delete);
    if (event.type == YAML_STREAM_END_EVENT) return builder.finish();
    builder.take(event);
  }
}

}  // namespace ninefold::formats
