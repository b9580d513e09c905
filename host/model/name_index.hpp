#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/model/place.hpp"

namespace ninefold {

/// Finds elements by name. It refers to their names, which must stay where they are.
class NameIndex {
 public:
  /// `kind` is the word for one element. Throws InputError on an empty or repeated name.
  template <class Element>
  NameIndex(const Model& model, const std::vector<Element>& elements, std::string_view kind)
      : NameIndex(kind, elements.size()) {
    for (const Element& element : elements) {
      if (element.name.empty()) fail(place(model, element), "the name is empty");
      if (const auto first = add(element.name)) {
        const int line = elements[*first].line;
        fail(place(model, element), "the name is used twice" +
                                        (line > 0 ? ", first on line " + std::to_string(line) : "") +
                                        "; names must be distinct");
      }
    }
  }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// Throws InputError with the cause alone, and the nearest name.
  [[nodiscard]] std::size_t at(std::string_view name) const;

 private:
  NameIndex(std::string_view kind, std::size_t count);
  /// Gives the earlier element of that name, if there is one.
  std::optional<std::size_t> add(std::string_view name);
  [[nodiscard]] std::size_t slot_of(std::string_view name) const;

  std::string_view kind_;
  std::vector<std::string_view> names_;
  /// Open addressing, since a node for each of a million names would dominate the time to load them.
  std::vector<int> slots_;
};

}  // namespace ninefold
