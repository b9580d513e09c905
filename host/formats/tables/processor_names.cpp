#include "host/formats/tables/processor_names.hpp"

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/columns/title.hpp"
#include "host/formats/tables/csv.hpp"

namespace ninefold::formats {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

/// In lower case and without signs, each number after a space and without leading zeros.
std::string normal_form(std::string_view name) {
  const std::size_t mark = name.find_first_not_of(decimal_digits);
  if (mark > 0 && mark != std::string_view::npos && (name[mark] == '.' || name[mark] == ',') &&
      name.find_first_not_of("0.,", mark) == std::string_view::npos)
    name = name.substr(0, mark);
  std::string form;
  while (!name.empty()) {
    const std::size_t start = std::min(name.find_first_of(decimal_digits), name.size());
    const std::size_t end = std::min(name.find_first_not_of(decimal_digits, start), name.size());
    form += squeezed(name.substr(0, start));
    const std::size_t first = std::min(name.find_first_not_of('0', start), end - 1);
    if (start < end) form.append(" ").append(name.substr(first, end - first));
    name.remove_prefix(end);
  }
  return form;
}

}  // namespace

ProcessorNames::ProcessorNames(const Source& source, std::span<const std::string_view> known)
    : source_(source), known_(known) {
  for (const std::string_view name : known) {
    if (const auto [entry, fresh] = names_.emplace(normal_form(name), name); !fresh) entry->second.clear();
  }
}

std::string ProcessorNames::take(const std::string& cell, int line) {
  if (std::find(known_.begin(), known_.end(), cell) != known_.end()) return cell;
  if (is_absent(cell) || among(lower(cell), "unknown any all none -1 * ? tbd")) return "";
  const std::string form = normal_form(cell);
  if (const auto same = names_.find(form); same != names_.end() && !same->second.empty()) {
    if (same->second != cell && !std::exchange(warned_, true))
      source_.warn(line, quote(cell) + " is read as the processor " + quote(same->second));
    return same->second;
  }
  if (!known_.empty()) return cell;
  const bool numbers = form.find_first_not_of(" 0123456789") == std::string::npos;
  if (std::count(form.begin(), form.end(), ' ') > 1 &&
      (cell.find_first_of(",;|+&") != std::string::npos || (numbers && cell.find('.') == std::string::npos)))
    source_.fail(line, quote(cell) + " looks like several processors; a task is bound to one, so name that");
  for (const auto& [other, name] : names_) {
    const auto is_number_of = [](const std::string& bare, const std::string& full) {
      return bare.starts_with(' ') && full.ends_with(bare) && full.find(' ') + bare.size() == full.size();
    };
    if (is_number_of(form, other) || is_number_of(other, form))
      source_.fail(line, quote(cell) + " and " + quote(name) +
                             " may be one processor or two; write them alike, or name them apart");
  }
  if (found.size() == limits::processors)
    source_.fail(line, limits::exceeded(limits::processors, "processors"));
  found.push_back({.name = cell, .line = line});
  return names_[form] = cell;
}

}  // namespace ninefold::formats
