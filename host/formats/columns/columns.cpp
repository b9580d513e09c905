#include "host/formats/columns/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

constexpr std::string_view number_characters = "0123456789+-.,eE";

bool is_zero(std::string_view number) {
  return !number.empty() && number.find_first_not_of("0.,") == std::string_view::npos;
}

/// As a shell takes it.
std::string ignore_flag(const std::vector<std::string>& names) {
  std::string value;
  for (const std::string& name : names) value += (value.empty() ? "ignore=" : ",ignore=") + printable(name);
  return "--column " +
         (value.find_first_of(" ()[]#;|&<>*?$") == std::string::npos ? value : "'" + value + "'");
}

bool forbids_answers(const Column& column) {
  return column.meaning.bearing != Bearing::none && column.meaning.bearing != Bearing::unknown;
}

std::string harm_and_remedy(const Column& column) {
  if (!column.conflict.empty()) return column.conflict;
  if (column.meaning.bearing == Bearing::precedence)
    return "seems to order the tasks, but is not read, so an answer could be wrong; give that order as the "
           "model's edges, with the columns from and to,";
  return "bears on timing, but no analysis models it, so an answer could be wrong; name its key with "
         "--column KEY=NAME";
}

bool could_bear(const Column& column) {
  const Bearing bearing = column.meaning.bearing;
  return column.path.empty() && column.filled && bearing != Bearing::none &&
         !((bearing == Bearing::timing || bearing == Bearing::precedence) && column.all_zero) &&
         !(bearing == Bearing::preemption && column.all_yes);
}

}  // namespace

std::optional<Title> ColumnFlags::find(std::string_view written, const Title& title, const Listing& listing) {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    const std::string_view name = trim(names_[i].name);
    // A single letter keeps its case, since `c` and `C` may both be there.
    const auto matches = [&](std::string_view text) {
      return name.size() == 1 && listing.graph ? name == text : same_word(name, text);
    };
    if (name.empty() || (!matches(written) && !matches(title.stem))) continue;
    std::string_view key = trim(names_[i].key);
    if (key.starts_with(std::string(listing.name) + ".")) key.remove_prefix(listing.name.size() + 1);
    Title said = parse_title(key);
    const auto own = std::find_if(listing.keys.begin(), listing.keys.end(), [&](std::string_view known) {
      return same_word(known, key) || same_word(known, said.stem);
    });
    if (own == listing.keys.end() && key != "ignore") continue;
    if (own != listing.keys.end() && same_word(*own, key)) said = {};
    said.stem = own == listing.keys.end() ? key : *own;
    used_[i] = true;
    return said;
  }
  return std::nullopt;
}

void ColumnFlags::finish(const Source& source) const {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (used_[i]) continue;
    const ColumnName& own = names_[i];
    const bool ignores = trim(own.key) == "ignore";
    std::size_t other = 0;
    while (other < i && !(used_[other] && same_word(trim(names_[other].name), trim(own.name)))) ++other;
    if (other == i) {
      const std::string cause = "--column: there is no column or attribute " + quote(own.name);
      if (!ignores) source.fail(0, cause + " in a list that has the key " + quote(own.key));
      source.warn(0, cause + " to ignore");
      continue;
    }
    const std::string cause =
        "--column: " + quote(own.name) + " is already read as " + quote(names_[other].key);
    if (!ignores)
      source.fail(0,
                  cause + ", so it cannot be " + quote(own.key) + " too; give that key a column of its own");
    if (trim(names_[other].key) != "ignore") source.warn(0, cause + ", so it is not ignored");
  }
}

bool Column::holds_times() const {
  constexpr std::string_view keys =
      "wcet wcet_hi period deadline offset jitter blocking config_delay time start end overhead";
  return std::any_of(path.begin(), path.end(), [&](const std::string& key) { return among(key, keys); });
}

void Column::leave_unread(Bearing bearing) {
  path.clear();
  meaning.bearing = bearing;
}

void Column::see(std::string_view value) {
  filled = true;
  if (!all_zero && !all_yes) return;
  const std::string word = lower(value);
  all_zero = all_zero && (is_zero(word) || among(word, "no false none []"));
  all_yes = all_yes && among(word, "1 yes true y");
}

std::string Column::with_unit(std::string_view number) const {
  std::string_view unit = title.unit_or_aside();
  if (unit.empty() || is_abstract_unit(unit) || is("priority") || !starts_like_number(number) ||
      number.find_first_not_of(number_characters) != std::string_view::npos)
    return std::string(number);
  // "WCET/ms" is in ms, but "period (1/s)" and "period (/s)" are not in seconds.
  const bool frequency = title.reciprocal || (is("period") && title.unit.empty());
  if (unit.starts_with('/') && holds_times() && !frequency) unit.remove_prefix(1);
  // What else stands in brackets, as in "WCET (GPU) [ms]", must not get lost.
  const bool both = !title.unit.empty() && !title.aside.empty();
  return fmt::format("{} {}{}", number, unit, both ? " (" + title.aside + ")" : "");
}

Column column_named(std::string_view written, Title title, const Listing& listing, ColumnFlags* flags) {
  Column column{std::string(written), std::move(title)};
  if (const auto said = flags != nullptr ? flags->find(written, column.title, listing) : std::nullopt) {
    column.flagged = true;
    column.meaning = {.bearing = said->stem == "ignore" ? Bearing::none : Bearing::unknown, .rank = -1};
    if (said->stem != "ignore") column.path = {said->stem};
    if (!is_unit(column.title.aside)) column.title.aside.clear();
    if (!said->unit.empty() || !said->aside.empty())
      column.title = {.stem = column.title.stem,
                      .unit = said->unit,
                      .aside = said->aside,
                      .reciprocal = said->reciprocal};
    return column;
  }
  // The end of a key such as `config_bits` is no unit.
  const auto is_written = [&](std::string_view key) { return same_word(written, key); };
  if (std::any_of(listing.keys.begin(), listing.keys.end(), is_written)) column.title = {column.written};
  column.meaning = meaning_of(column.title, listing);
  if (!column.meaning.key.empty()) column.path = {std::string(column.meaning.key)};
  return column;
}

Column* column_for(std::vector<Column>& columns, std::string_view key) {
  const auto found =
      std::find_if(columns.begin(), columns.end(), [&](const Column& column) { return column.is(key); });
  return found == columns.end() ? nullptr : &*found;
}

void settle_columns(std::vector<Column>& columns, const Listing& listing, const Source& source, int line) {
  std::vector<Column*> order;
  for (Column& column : columns) {
    if (!column.path.empty()) order.push_back(&column);
  }
  std::stable_sort(order.begin(), order.end(),
                   [](const Column* a, const Column* b) { return a->meaning.rank < b->meaning.rank; });
  std::map<std::vector<std::string>, const Column*> taken;
  for (Column* column : order) {
    const std::string key = column->path[0];
    if (!column->meaning.key.empty() && !listing.reads(key)) {
      column->leave_unread(among(key, "arrival blocking") ? Bearing::timing : column->meaning.bearing);
      continue;
    }
    const auto [entry, fresh] = taken.emplace(column->path, column);
    if (fresh) continue;
    const Column& first = *entry->second;
    const bool alike =
        first.meaning.rank == column->meaning.rank || (!first.flagged && column->meaning.fit == Fit::exact);
    if (alike && !(key == "name" && column->meaning.fit != Fit::exact)) {
      source.fail(line,
                  first.written == column->written
                      ? "the column " + quote(first.written) + " stands twice"
                      : fmt::format("both {} and {} give the {}; keep one, or choose with --column {}=NAME",
                                    quote(first.written), quote(column->written), key, key));
    }
    // P is a period where there is no other, and else a priority.
    if (!listing.graph && among(squeezed(column->title.stem), "p pi") &&
        taken.emplace(std::vector<std::string>{"priority"}, column).second) {
      column->path = {"priority"};
      continue;
    }
    column->leave_unread(first.flagged ? Bearing::none : column->meaning.bearing);
  }
}

ColumnReport::ColumnReport(const Source& source, int line, std::vector<SourceKey>& keys)
    : source_(source), line_(line), keys_(keys) {
  for (const SourceKey& key : keys) said_.emplace(key.written, key.key);
}

void ColumnReport::add(const std::vector<Column>& columns, const Listing& listing, bool refuses) {
  noun_ = listing.graph ? "attribute" : "column";
  const auto is_grave = [&](const Column& column) {
    return refuses && could_bear(column) && forbids_answers(column);
  };
  std::vector<std::string> grave;
  for (const Column& column : columns) {
    if (is_grave(column) && grave.size() < 16) grave.push_back(column.written);
  }
  for (const Column& column : columns) {
    if (column.path.size() == 1 && !same_word(column.title.stem, column.path[0])) {
      const std::string key = fmt::format("{}.{}", listing.name, column.path[0]);
      if (!said_.emplace(column.written, key).second) continue;
      keys_.push_back({column.written, key});
      const bool of_edge = listing.graph && listing.name == "edges";
      if (!column.flagged)
        taken_.push_back(quote(column.written) + (of_edge ? " as edge " : " as ") + column.path[0]);
    } else if (could_bear(column) && said_.emplace(column.written, "").second) {
      keys_.push_back({.written = column.written, .place = place(source_.name, line_)});
      unread_.push_back(quote(column.written));
      if (is_grave(column)) {
        keys_.back().refusal =
            fmt::format("{}: the {} {} {} or, if it does not matter, pass {}", keys_.back().place, noun_,
                        quote(column.written), harm_and_remedy(column), ignore_flag(grave));
      }
      const bool slip = unread_.size() == 1 && column.title.stem.size() > 4 && column.meaning.key.empty() &&
                        !forbids_answers(column);
      hint_ = slip ? suggestion(column.title.stem, listing.keys) : "";
    }
  }
}

void ColumnReport::warn() const {
  constexpr std::size_t most = 17;
  if (!taken_.empty())
    source_.warn(line_, "read " + some_of(taken_, most) + "; --column KEY=NAME overrides that");
  if (unread_.empty()) return;
  const bool several = unread_.size() > 1;
  source_.warn(line_,
               fmt::format("the {}{} {} {} not read{}", noun_, several ? "s" : "", some_of(unread_, most),
                           several ? "are" : "is", hint_.ends_with('?') ? hint_ : ""));
}

void UnitTally::see(const Column& column, std::string_view text) {
  const std::size_t end = text.find_first_not_of(number_characters);
  if (end == std::string_view::npos) {
    std::string& name = column.title.unit.empty() ? bare_ : abstract_;
    if (is_zero(text)) return;
    if (name.empty()) name = column.written;
    if (column.title.unit.empty()) return;
    std::string step = squeezed(column.title.unit);
    if (step.ends_with('s')) step.pop_back();
    if (among(step, "tu timeunit")) step = "unit";
    if (abstract_unit_.empty()) abstract_unit_ = step;
    if (step != abstract_unit_) other_abstract_ = column.written;
    return;
  }
  const std::optional<TimeUnit> written = time_unit_named(text.substr(end));
  if (!written) return;
  several_ = several_ || (unit_ && unit_ != written);
  if (!unit_ || (!of_wcet_ && column.path[0] == "wcet")) unit_ = written;
  of_wcet_ = of_wcet_ || column.path[0] == "wcet";
}

std::optional<TimeUnit> UnitTally::unit(std::optional<TimeUnit> known, const Source& source, int line) const {
  if (!other_abstract_.empty()) {
    source.fail(line,
                quote(abstract_) + " and " + quote(other_abstract_) +
                    " count in different units of unknown length; convert one, or give their units with "
                    "--column 'KEY (us)=NAME'");
  }
  if (!abstract_.empty() && unit_) {
    source.fail(line, quote(abstract_) +
                          " counts in a unit of unknown length, and other times do not; convert it, or give "
                          "its unit with --column 'KEY (us)=NAME'");
  }
  if (!abstract_.empty() && known)
    source.warn(line, fmt::format("each step of {} is taken as 1 {}", quote(abstract_), to_string(*known)));
  if (known || !unit_) return known;
  if (!bare_.empty() && several_)
    source.fail(
        line,
        quote(bare_) + " has no unit, and the other times have several; add its unit, or pass --time-unit");
  if (!bare_.empty())
    source.warn(
        line,
        fmt::format("{} has no unit, so it is read in {} like the other times; --time-unit overrides that",
                    quote(bare_), to_string(*unit_)));
  return unit_;
}

}  // namespace ninefold::formats
