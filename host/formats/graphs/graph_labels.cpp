#include "host/formats/graphs/graph_labels.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "host/core/text.hpp"
#include "host/formats/columns/title.hpp"

namespace ninefold::formats {
namespace {

/// The length of the number that the text starts with.
std::size_t figure_length(std::string_view text) {
  const std::size_t sign = text.starts_with('+') ? 1 : 0;
  if (text.find_first_of("0123456789-.", sign) != sign) return 0;
  double value = 0;
  const char* end = std::from_chars(text.data() + sign, text.data() + text.size(), value).ptr;
  return end == text.data() + sign ? 0 : end - text.data();
}

/// The 7 of `7` and of `task_7`.
std::optional<int> last_number(std::string_view text) {
  text.remove_prefix(text.find_last_not_of("0123456789") + 1);
  int value = 0;
  const bool valid = std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc{};
  return valid ? std::optional(value) : std::nullopt;
}

/// Whether each label is its node's number, or, in three nodes or more, each is that plus or minus one.
bool number_the_nodes(const std::vector<Attributes::Value>& labels,
                      const std::vector<AttributedGraph::Vertex>& nodes) {
  const auto all_differ_by = [&](int shift) {
    return std::all_of(labels.begin(), labels.end(), [&](const Attributes::Value& label) {
      const std::string& name = nodes[label.element].name;
      const std::optional<int> own = last_number(name);
      return (shift == 0 && label.text == name) ||
             (own && label.text == std::to_string(std::int64_t{*own} + shift));
    });
  };
  return all_differ_by(0) || (labels.size() > 2 && (all_differ_by(1) || all_differ_by(-1)));
}

}  // namespace

bool is_figure(std::string_view text) {
  const std::size_t length = figure_length(text);
  return length > 0 && (length == text.size() || is_unit(trim(text.substr(length))));
}

std::vector<Attributes::Value> weights_in(const std::vector<Attributes::Value>& labels,
                                          const std::vector<AttributedGraph::Vertex>* nodes) {
  std::vector<Attributes::Value> weights;
  // One such as 1,5 is kept, to be refused with its cause.
  std::copy_if(labels.begin(), labels.end(), std::back_inserter(weights), [](const Attributes::Value& label) {
    return is_figure(label.text) || (figure_length(label.text) > 0 &&
                                     label.text.find_first_not_of("0123456789,.") == std::string::npos);
  });
  if (nodes != nullptr && number_the_nodes(weights, *nodes)) weights.clear();
  return weights;
}

Attributes figures_in(const std::vector<Attributes::Value>& labels) {
  Attributes figures;
  for (const auto& [element, label] : labels) {
    std::string text;
    for (std::size_t i = 0; i < label.size(); ++i) {
      const bool escape = label[i] == '\\';  // Of a line end.
      const bool decimal = label[i] == ',' && label.find_first_of("0123456789", i) == i + 1;
      if (label[i] == '=' || label[i] == ':') {
        text += " = ";
      } else {
        text += escape || (!decimal && std::string_view(",;|(){}<>").find(label[i]) != std::string_view::npos)
                    ? ' '
                    : label[i];
      }
      i += escape ? 1 : 0;
    }
    const std::vector<std::string_view> parts = words(text);
    for (std::size_t i = 1; i + 1 < parts.size(); ++i) {
      if (parts[i] != "=" || !is_figure(parts[i + 1])) continue;
      const bool unit =
          i + 2 < parts.size() && is_unit(parts[i + 2]) && (i + 3 == parts.size() || parts[i + 3] != "=");
      figures.add(element, parts[i - 1],
                  std::string(parts[i + 1]) + (unit ? " " + std::string(parts[i + 2]) : ""));
    }
  }
  return figures;
}

}  // namespace ninefold::formats
