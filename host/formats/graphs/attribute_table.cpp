#include "host/formats/graphs/attribute_table.hpp"

#include <algorithm>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/graphs/graph_labels.hpp"

namespace ninefold::formats {
namespace {

void limit_names(const Attributes& attributes, const Source& source) {
  constexpr std::size_t most = 40'000;
  if (attributes.by_name.size() > most) source.fail(0, limits::exceeded(most, "names of attributes"));
}

bool is_numeric(const Attributes::Value& value) { return starts_like_number(value.text); }

}  // namespace

AttributeTable::AttributeTable(Attributes&& attributes, Listing listing, const Source& source,
                               const Given& given, std::string_view where)
    : listing_(listing), source_(source), flags_(given.columns), where_(where) {
  limit_names(attributes, source);
  const bool coloured = attributes.by_name.contains("g") || attributes.by_name.contains("G");
  for (auto& [name, values] : attributes.by_name) {
    Column column = column_named(name + where_, parse_title(name), listing, flags_);
    if (!column.flagged && same_word(name, "label")) {
      labels = std::move(values);
    } else if (!column.flagged && among(name, "xlabel headlabel taillabel")) {
      side_labels_.push_back(std::move(values));
    } else if (column.flagged || !coloured || !same_word(name, "b")) {
      add(std::move(column), std::move(values));
    }
  }
  settle_columns(columns, listing, source, 0);
}

void AttributeTable::add(Column column, Values values) {
  // Generators write -1, and some write 0, where there is no period, deadline or data.
  const bool positive = column.is("period") || column.is("deadline");
  std::erase_if(values, [&](const Attributes::Value& value) {
    return (column.is("data") && value.text == "-1") || (positive && among(value.text, "-1 -1.0 0 0.0")) ||
           among(value.text, "None null");
  });
  if (values.empty()) return;
  for (const auto& value : values) column.see(value.text);
  // Under a name of many uses, only numbers are what we look for.
  const bool many_uses = column.meaning.fit == Fit::loose || column.is("priority") ||
                         column.written.size() == 1 || column.is("data") ||
                         same_word(column.written, "block");
  if (many_uses && !column.flagged && std::none_of(values.begin(), values.end(), is_numeric))
    column.leave_unread(column.meaning.bearing);
  columns.push_back(std::move(column));
  values_.push_back(std::move(values));
}

void AttributeTable::add_unread(Column column, Values values, Bearing bearing) {
  column.leave_unread(bearing);
  add(std::move(column), std::move(values));
}

AttributeTable::Stated AttributeTable::stated(std::string_view key) const {
  Stated known;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    // An edge has a time or data, and never both.
    if (listing_.name == "edges" ? columns[i].path.empty() : !columns[i].is(key)) continue;
    for (const auto& value : values_[i]) known.try_emplace(value.element, i, value.text);
  }
  return known;
}

bool AttributeTable::contradicts(const Stated& known, const Column& column,
                                 const Attributes::Value& value) const {
  const auto found = known.find(value.element);
  if (found == known.end()) return false;
  const auto& [place, text] = found->second;
  const std::string said = column.with_unit(value.text);
  return text != said && !same_word(columns[place].with_unit(text), said);
}

void AttributeTable::fill_gaps() {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    Column& column = columns[i];
    const std::string_view key = column.meaning.key;
    const Column* best = column_for(columns, key);
    const Values& own = values_[i];
    if (!column.path.empty() || best == nullptr || best->flagged ||
        std::none_of(own.begin(), own.end(), is_numeric))
      continue;
    const Stated known = stated(key);
    const auto is_gap = [&](const Attributes::Value& value) { return !known.contains(value.element); };
    // A loose name such as `weight` may be a hint for the layout, or the only figure that its element has.
    if (std::any_of(own.begin(), own.end(), is_gap)) column.meaning.bearing = Bearing::unknown;
    if (column.meaning.fit != Fit::loose && std::all_of(own.begin(), own.end(), is_gap))
      column.path = {std::string(key)};
  }
  read_captions(labels);
  for (const Values& captions : side_labels_) read_captions(captions);
  if (flags_ != nullptr && column_for(columns, "priority") != nullptr) flags_->has_read_priorities = true;
}

void AttributeTable::read_captions(const Values& captions) {
  Attributes figures = figures_in(captions);
  limit_names(figures, source_);
  std::vector<std::pair<Column, Values>> named;
  for (auto& [name, values] : figures.by_name) {
    Column column = column_named(name + " in label" + where_, parse_title(name), listing_, flags_);
    column.title.stem = column.written;
    named.emplace_back(std::move(column), std::move(values));
  }
  std::stable_sort(named.begin(), named.end(),
                   [](const auto& a, const auto& b) { return a.first.meaning.rank < b.first.meaning.rank; });
  for (auto& [column, values] : named) {
    if (column.path.empty() || !listing_.reads(column.path[0])) {
      add_unread(column, std::move(values), column.meaning.bearing);
      continue;
    }
    const Stated known = stated(column.path[0]);
    Values taken;
    Values left;
    for (Attributes::Value& value : values) {
      if (contradicts(known, column, value) || !(is_numeric(value) || value.text == Attributes::compound)) {
        left.push_back(std::move(value));
      } else if (!known.contains(value.element)) {
        taken.push_back(std::move(value));
      }
    }
    add(column, std::move(taken));
    add_unread(column, std::move(left), Bearing::unknown);
  }
}

void AttributeTable::read_weights(std::string_view key, Values weights) {
  Values unclear = with_unnamed_figures(labels);
  if (weights.empty() && unclear.empty()) return;
  const Stated known = stated(key);
  Column column{"label", {"label"}, {.fit = Fit::loose}, {std::string(key)}};
  // Beside data alone, a label could be more of that.
  const bool doubtful = (!known.empty() && column_for(columns, key) == nullptr) ||
                        std::any_of(weights.begin(), weights.end(), [&](const Attributes::Value& weight) {
                          return contradicts(known, column, weight);
                        });
  for (Values* some : {&weights, &unclear})
    std::erase_if(*some, [&](const Attributes::Value& value) { return known.contains(value.element); });
  add_unread(column, std::move(unclear), Bearing::unknown);
  if (doubtful) column.leave_unread(Bearing::unknown);
  add(std::move(column), std::move(weights));
}

void AttributeTable::tally(UnitTally& units) const {
  for (const Column& column : columns) {
    if (!column.holds_times()) continue;
    for (const auto& value : values(column)) units.see(column, column.with_unit(value.text));
  }
}

void AttributeTable::read(
    const std::function<std::string(std::size_t)>& place,
    const std::function<void(std::string_view, std::size_t, std::string_view)>& read) const {
  for (const Column& column : columns) {
    if (column.path.empty()) continue;
    for (const Attributes::Value& value : values(column)) {
      in_context([&] { return place(value.element) + ": " + printable(column.written); },
                 [&] {
                   if (value.text == Attributes::compound)
                     throw InputError("a single value is expected here, not a list or a map");
                   read(column.path[0], value.element, column.with_unit(value.text));
                 });
    }
  }
}

}  // namespace ninefold::formats
