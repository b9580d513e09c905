#pragma once

#include <memory>
#include <span>

#include "host/formats/documents/node.hpp"

namespace ninefold::formats {

/// The columns that a CSV file may have in place of one list of a model.
struct ListShape {
  std::string_view name;
  std::span<const std::string_view> keys;
  /// A column with one of these names goes into the map under `map_key`.
  std::vector<std::string_view> places{};
  std::string_view map_key{};
};

/// The lists of a model, each written in place or as the path of a CSV file. A file's rows become
/// maps, which are read as if they stood in the model, and keep their own file and line.
class Lists {
 public:
  std::vector<Node> items(const std::optional<Node>& list, const ListShape& shape);

 private:
  struct Loaded {
    Source source;
    Document document{source};
  };
  std::vector<std::unique_ptr<Loaded>> files_;
};

}  // namespace ninefold::formats
