#include "host/formats/graphs/graph_labels.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "host/core/text.hpp"
#include "host/formats/columns/title.hpp"
#include "host/formats/graphs/caption.hpp"

namespace ninefold::formats {
namespace {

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

bool is_weight(std::string_view text) {
  // One such as 1,5 is kept, to be refused with its cause.
  return is_figure(text) ||
         (number_length(text) > 0 && text.find_first_not_of("0123456789,.") == std::string::npos);
}

}  // namespace

std::vector<Attributes::Value> weights_in(const std::vector<Attributes::Value>& labels,
                                          const std::vector<AttributedGraph::Vertex>* nodes) {
  std::vector<Attributes::Value> weights;
  std::copy_if(labels.begin(), labels.end(), std::back_inserter(weights),
               [](const Attributes::Value& label) { return is_weight(label.text); });
  if (nodes != nullptr && number_the_nodes(weights, *nodes)) weights.clear();
  return weights;
}

std::vector<Attributes::Value> with_unnamed_figures(const std::vector<Attributes::Value>& labels) {
  std::vector<Attributes::Value> found;
  std::copy_if(labels.begin(), labels.end(), std::back_inserter(found), [](const Attributes::Value& label) {
    return !is_weight(label.text) && parse_caption(label.text).has_unnamed_figure;
  });
  return found;
}

Attributes figures_in(const std::vector<Attributes::Value>& labels) {
  Attributes figures;
  for (const auto& [element, label] : labels) {
    for (const auto& [name, value] : parse_caption(label).named) figures.add(element, name, value);
  }
  return figures;
}

}  // namespace ninefold::formats
