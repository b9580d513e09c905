#include "host/model/name_index.hpp"

#include <bit>

#include "host/core/text.hpp"
#include "ninefold/error.hpp"

namespace ninefold {

NameIndex::NameIndex(std::string_view kind, std::size_t count)
    : kind_(kind), slots_(std::bit_ceil(2 * count + 1), -1) {
  names_.reserve(count);
}

std::size_t NameIndex::slot_of(std::string_view name) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>{}(name)&mask;
  while (slots_[slot] >= 0 && names_[slots_[slot]] != name) slot = (slot + 1) & mask;
  return slot;
}

std::optional<std::size_t> NameIndex::add(std::string_view name) {
  int& slot = slots_[slot_of(name)];
  if (slot >= 0) return slot;
  slot = static_cast<int>(names_.size());
  names_.push_back(name);
  return std::nullopt;
}

std::optional<std::size_t> NameIndex::find(std::string_view name) const {
  const int index = slots_[slot_of(name)];
  return index >= 0 ? std::optional<std::size_t>(index) : std::nullopt;
}

std::size_t NameIndex::at(std::string_view name) const {
  if (const auto index = find(name)) return *index;
  throw InputError("there is no " + std::string(kind_) + " " + quote(name) +
                   (names_.empty() ? "; the model has none" : suggestion(name, names_)));
}

}  // namespace ninefold
