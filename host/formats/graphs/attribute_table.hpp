#pragma once

#include <unordered_map>

#include "host/formats/graphs/attributed_graph.hpp"

namespace ninefold::formats {

/// Attributes as columns, of which each has its values. Several columns may give one key, each for other
/// elements.
class AttributeTable {
 public:
  using Values = std::vector<Attributes::Value>;

  /// `where` follows each name in messages.
  AttributeTable(Attributes&& attributes, Listing listing, const Source& source, const Given& given,
                 std::string_view where = "");

  std::vector<Column> columns;
  Values labels;

  /// Gives the elements that lack a key what a lesser name for it holds, and then what their captions name.
  void fill_gaps();
  /// Gives those that still lack `key` their `weights`, which are labels, unless these contradict the rest.
  void read_weights(std::string_view key, Values weights);

  [[nodiscard]] const Values& values(const Column& column) const { return values_[&column - columns.data()]; }

  void tally(UnitTally& units) const;

  /// Calls `read(key, element, text)` for each value that is taken, and `place(element)` if that throws.
  void read(const std::function<std::string(std::size_t)>& place,
            const std::function<void(std::string_view, std::size_t, std::string_view)>& read) const;

  void add_to(ColumnReport& report, bool refuses) const { report.add(columns, listing_, refuses); }

 private:
  /// By element, the column and the text that it has for a key.
  using Stated = std::unordered_map<std::size_t, std::pair<std::size_t, std::string>>;

  void add(Column column, Values values);
  void add_unread(Column column, Values values, Bearing bearing);
  [[nodiscard]] Stated stated(std::string_view key) const;
  [[nodiscard]] bool contradicts(const Stated& known, const Column& column,
                                 const Attributes::Value& value) const;
  void read_captions(const Values& captions);

  Listing listing_;
  const Source& source_;
  ColumnFlags* flags_;
  std::string where_;
  std::vector<Values> values_;
  /// Such as `xlabel`.
  std::vector<Values> side_labels_;
};

}  // namespace ninefold::formats
