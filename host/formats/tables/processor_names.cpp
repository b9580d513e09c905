#include "host/formats/tables/processor_names.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/tables/processor_column.hpp"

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

enum class Naming { number, numbered, word, placeholder };

Naming naming_of(const std::string& form) {
  if (form.find_first_not_of(" 0123456789") == std::string::npos) return Naming::number;
  if (form.find(' ') != std::string::npos) return Naming::numbered;
  const bool placeholder =
      among(form, "both either global shared floating free auto unassigned unbound unpinned unmapped") ||
      form.find("affinity") != std::string::npos;
  return placeholder ? Naming::placeholder : Naming::word;
}

/// As in `0,1`, `0-3`, `A or B` and `core0/core1`, but not in `A53_0` and `ECU1/core0`.
bool names_several(const std::string& cell, const std::string& form) {
  const std::vector<std::string> parts = title_words(cell);
  const auto joins = [](const std::string& word) { return among(word, "or and to"); };
  if (parts.size() > 2 && std::any_of(parts.begin() + 1, parts.end() - 1, joins)) return true;
  const auto numbers = std::count(form.begin(), form.end(), ' ');
  if (naming_of(form) == Naming::number)
    return numbers > 1 && (std::count(cell.begin(), cell.end(), '.') != 1 || numbers > 2);
  const std::size_t first = form.find(' ');
  return cell.find_first_of(numbers == 0 ? ",;|+&/" : ",;|+&") != std::string::npos ||
         (numbers > 1 && first > 0 && form.find(form.substr(0, first + 1), first) != std::string::npos);
}

/// As `1` is of `core1`, and `core0` of `core0/1`.
bool is_part_of(const std::string& part, const std::string& full) {
  if (part.starts_with(' ') && full.ends_with(part) && full.find(' ') + part.size() == full.size())
    return true;
  return part.find(' ') != std::string::npos && full.starts_with(part + " ");
}

std::string unless_flagged(const Column& column) {
  return "; if each value is one processor, pass --column " + quote("processor=" + column.written);
}

}  // namespace

ProcessorNames::ProcessorNames(const Source& source, std::span<const std::string_view> known)
    : source_(source), known_(known) {
  for (const std::string_view name : known) {
    if (const auto [entry, fresh] = names_.emplace(normal_form(name), name); !fresh) entry->second.clear();
  }
}

std::string ProcessorNames::take(const Column& column, const std::string& cell, int line) {
  if (std::find(known_.begin(), known_.end(), cell) != known_.end()) return cell;
  if (names_no_processor(cell)) return "";
  const std::string form = normal_form(cell);
  if (const auto same = names_.find(form); same != names_.end() && !same->second.empty()) {
    if (same->second != cell && !std::exchange(warned_, true))
      source_.warn(line, quote(cell) + " is read as the processor " + quote(same->second));
    return same->second;
  }
  if (!known_.empty()) return cell;
  check_new(column, cell, form, line);
  if (found.size() == limits::processors)
    source_.fail(line, limits::exceeded(limits::processors, "processors"));
  found.push_back({.name = cell, .line = line});
  return names_[form] = cell;
}

void ProcessorNames::check_new(const Column& column, const std::string& cell, const std::string& form,
                               int line) const {
  const auto refuse = [&](const std::string& cause) { source_.fail(line, quote(cell) + cause); };
  if (cell.starts_with('#') && naming_of(form) != Naming::number &&
      cell.find_first_of("!?/") != std::string::npos)
    refuse(" is an error of the spreadsheet, and no processor");
  if (cell.size() > 2 && among(lower(cell.substr(0, 2)), "0x 0b"))
    refuse(" looks like a mask of processors; a task is bound to one, so write its number or name");
  if (names_several(cell, form))
    refuse(" looks like several processors; a task is bound to one, so name that");
  for (const auto& [other, name] : names_) {
    if (is_part_of(form, other) || is_part_of(other, form))
      refuse(" and " + quote(name) + " may be one processor or two; write them alike, or name them apart");
  }
  if (column.flagged) return;
  if (is_measure(cell)) refuse(" looks like a measure, and no processor" + unless_flagged(column));
  if (!names_.empty() && naming_of(form) != naming_of(names_.begin()->first)) {
    refuse(" and " + quote(names_.begin()->second) +
           " are not named alike, so one of them may be no processor; bind each task to one" +
           unless_flagged(column));
  }
}

void ProcessorNames::finish(const Column& column) const {
  // No mask is 0, and masks that share no bit part the tasks just as numbers do.
  if (column.flagged || squeezed(column.written).find("affinity") == std::string::npos ||
      names_.contains(" 0"))
    return;
  std::uint64_t seen = 0;
  for (const Processor& processor : found) {
    std::uint64_t mask = 0;
    std::from_chars(processor.name.data(), processor.name.data() + processor.name.size(), mask);
    if ((seen & mask) != 0)
      source_.fail(processor.line,
                   quote(processor.name) + " may be a mask of processors" + unless_flagged(column));
    seen |= mask;
  }
}

}  // namespace ninefold::formats
