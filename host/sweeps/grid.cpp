#include "host/sweeps/grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "host/core/text.hpp"
#include "host/output/table.hpp"

namespace ninefold::sweeps {
namespace {

constexpr std::int64_t job_limit = 1'000'000'000'000;

/// `1e-3` and `0.001` are one setting. Whole numbers keep their digits, since a seed may pass 2^53.
std::string canonical_value(const std::string& text) {
  if (all_digits(text)) return text;
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(number)
             ? output::exact(number)
             : text;
}

Axis read_axis(const formats::Node& entry, const settings::Parameters& known) {
  std::vector<std::string_view> names;
  for (const settings::Parameter& parameter : known)
    names.push_back(std::string_view(parameter.name).substr(2));
  const auto found = std::find_if(names.begin(), names.end(),
                                  [&](std::string_view name) { return same_word(name, entry.key()); });
  if (found == names.end()) entry.fail("this setting is not known here" + suggestion(entry.key(), names));
  Axis axis{std::string(*found), known[found - names.begin()].value.empty()};
  if (entry.is_map() && !axis.is_switch) {
    const formats::KnownKeys range(entry, {"from", "to"});
    axis.first = range.required("from").integer(0, job_limit);
    axis.size = range.required("to").integer(axis.first, job_limit) - axis.first + 1;
    return axis;
  }
  std::set<std::string> seen;
  for (const formats::Node& item : entry.is_list() ? entry.items() : std::vector{entry}) {
    axis.listed.emplace_back(axis.is_switch ? (item.flag() ? "true" : "false") : trim(item.text()));
    if (!seen.insert(canonical_value(axis.listed.back())).second) item.fail("this value stands twice");
  }
  if (axis.listed.empty()) entry.fail("the list is empty; give at least one value");
  // Those of one curve are one value.
  if (axis.name == "goals") axis.listed = {fmt::format("{}", fmt::join(axis.listed, ","))};
  axis.size = static_cast<std::int64_t>(axis.listed.size());
  return axis;
}

}  // namespace

std::int64_t job_product(std::int64_t a, std::int64_t b, const formats::Node& place) {
  if (a > job_limit / b) place.fail("the plan passes the limit of 1,000,000,000,000 jobs");
  return a * b;
}

Grid::Grid(const std::vector<formats::Node>& entries, const settings::Parameters& known) {
  for (const formats::Node& entry : entries) {
    Axis axis = read_axis(entry, known);
    if (std::any_of(axes_.begin(), axes_.end(), [&](const Axis& other) { return other.name == axis.name; }))
      entry.fail("this setting stands twice");
    size_ = job_product(size_, axis.size, entry);
    axes_.push_back(std::move(axis));
  }
}

void Grid::move_last(std::string_view name) {
  std::stable_partition(axes_.begin(), axes_.end(), [&](const Axis& axis) { return axis.name != name; });
}

std::vector<std::string> Grid::values(std::int64_t point) const {
  std::vector<std::string> values(axes_.size());
  for (std::size_t i = axes_.size(); i-- > 0; point /= axes_[i].size)
    values[i] = axes_[i].value(point % axes_[i].size);
  return values;
}

settings::Arguments Grid::arguments(std::int64_t point) const {
  settings::Arguments arguments;
  const std::vector<std::string> chosen = values(point);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (!axes_[i].is_switch || chosen[i] == "true") arguments.set("--" + axes_[i].name, chosen[i]);
  }
  return arguments;
}

std::string Grid::canonical(std::int64_t point) const {
  std::vector<std::string> parts = values(point);
  for (std::size_t i = 0; i < axes_.size(); ++i)
    parts[i] = axes_[i].is_switch && parts[i] == "false"
                   ? ""
                   : " " + axes_[i].name + "=" + canonical_value(parts[i]);
  std::sort(parts.begin(), parts.end());
  std::string text;
  for (const std::string& part : parts) text += part;
  return text;
}

}  // namespace ninefold::sweeps
