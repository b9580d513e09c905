#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/formats/columns/vocabulary.hpp"
#include "host/formats/source.hpp"

// The one rule by which a column of a table, or an attribute of a graph, is taken for a key.
namespace ninefold::formats {

/// What `--column` says, and which of it has found its column.
class ColumnFlags {
 public:
  explicit ColumnFlags(const std::vector<ColumnName>& names) : names_(names), used_(names.size()) {}

  /// The key, or `ignore`, with its unit if it has one.
  std::optional<Title> find(std::string_view written, const Title& title, const Listing& listing);
  /// Throws InputError if a key has found no column.
  void finish(const Source& source) const;

  /// Others count priorities either way, so the caller says which way such a column was read.
  bool has_read_priorities = false;

 private:
  const std::vector<ColumnName>& names_;
  std::vector<bool> used_;
};

struct Column {
  std::string written{};
  Title title{};
  Meaning meaning{};
  /// The key that it is read as, and the keys within that. Empty if it is not read.
  std::vector<std::string> path{};
  bool flagged = false;
  /// What its values have been.
  bool filled = false;
  bool all_zero = true;
  bool all_yes = true;
  /// Of one that orders the tasks: what it says and the edges do not, with the remedy.
  std::string conflict{};

  [[nodiscard]] bool is(std::string_view key) const { return path.size() == 1 && path[0] == key; }
  [[nodiscard]] bool holds_times() const;
  void leave_unread(Bearing bearing);
  /// Notes a value of a column that is not read.
  void see(std::string_view value);
  /// A number as the model format writes it, with the column's unit unless it has its own.
  [[nodiscard]] std::string with_unit(std::string_view number) const;
};

/// `flags` may be null.
Column column_named(std::string_view written, Title title, const Listing& listing, ColumnFlags* flags);
Column* column_for(std::vector<Column>& columns, std::string_view key);

/// Leaves each key to the column that fits it best, and unread what the listing has no key for. Throws
/// InputError if two fit alike.
void settle_columns(std::vector<Column>& columns, const Listing& listing, const Source& source, int line);

/// Says which column was taken for what and which were not read, each in one line.
class ColumnReport {
 public:
  /// Both go into `keys`. What is already there is not said again.
  ColumnReport(const Source& source, int line, std::vector<SourceKey>& keys);

  /// With `refuses`, an unread column that bears on timing stops every analysis.
  void add(const std::vector<Column>& columns, const Listing& listing, bool refuses = true);
  void warn() const;

 private:
  const Source& source_;
  int line_;
  std::vector<SourceKey>& keys_;
  std::set<std::pair<std::string, std::string>> said_;
  std::vector<std::string> taken_;
  std::vector<std::string> unread_;
  std::string_view noun_;
  /// For a name that may be a slip.
  std::string hint_;
};

/// Finds the time unit of a file that gives units only with its columns or values.
class UnitTally {
 public:
  /// `text` is from `with_unit`.
  void see(const Column& column, std::string_view text);
  /// `known`, if there is one. Throws InputError if the times cannot be brought to one unit.
  [[nodiscard]] std::optional<TimeUnit> unit(std::optional<TimeUnit> known, const Source& source,
                                             int line) const;

 private:
  std::optional<TimeUnit> unit_;
  bool of_wcet_ = false;
  bool several_ = false;
  /// Names of columns.
  std::string bare_;
  std::string abstract_;
  /// One in a unit of unknown length that is not `abstract_unit_`.
  std::string other_abstract_;
  std::string abstract_unit_;
};

}  // namespace ninefold::formats
