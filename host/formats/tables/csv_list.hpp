#pragma once

#include "host/formats/documents/node.hpp"
#include "host/formats/tables/header.hpp"
#include "host/formats/tables/stated_order.hpp"

namespace ninefold::formats {

/// A CSV file as one list of a model. Its rows become maps, which are read as if they stood in the model,
/// and keep their own file and line.
struct CsvList {
  /// Throws InputError. `known_unit` is that of bare numbers.
  CsvList(const Source& source, const ListShape& shape, std::optional<TimeUnit> known_unit,
          ColumnFlags* flags);

  [[nodiscard]] std::vector<Node> rows() const { return Node(document, 1).items(); }
  /// Adds to `source_keys` each column that orders the tasks, unless the model's edges say all that it does.
  void compare_orders_with(const Model& model);

  Document document;
  /// The known one, or else that of its columns.
  std::optional<TimeUnit> time_unit;
  /// Those that it names, if the model has none.
  std::vector<Processor> processors;
  std::vector<SourceKey> source_keys;
  std::vector<StatedOrder> orders;
  int header_line = 0;
};

}  // namespace ninefold::formats
