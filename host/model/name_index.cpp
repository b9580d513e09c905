#include "host/model/name_index.hpp"

#include <bit>

#include "host/core/text.hpp"
#include "ninefold/error.hpp"

namespace ninefold {

namespace {

/// A slot holds an index in the bits of `mask`, and these bits of the name's hash above them. They
/// spare nearly every comparison with another name, and the cache miss that it would cost.
std::size_t tag_of(std::size_t hash, std::size_t mask) { return std::rotr(hash, 32) & ~mask & 0x7FFFFFFFU; }

}  // namespace

NameIndex::NameIndex(std::string_view kind, std::size_t count)
    : kind_(kind), slots_(std::bit_ceil(2 * count + 1), -1) {
  names_.reserve(count);
}

std::size_t NameIndex::slot_of(std::string_view name) const {
  const std::size_t mask = slots_.size() - 1;
  const std::size_t hash = std::hash<std::string_view>{}(name);
  std::size_t slot = hash & mask;
  while (slots_[slot] >= 0 &&
         ((slots_[slot] & ~mask) != tag_of(hash, mask) || names_[slots_[slot] & mask] != name))
    slot = (slot + 1) & mask;
  return slot;
}

std::optional<std::size_t> NameIndex::add(std::string_view name) {
  const std::size_t mask = slots_.size() - 1;
  int& slot = slots_[slot_of(name)];
  if (slot >= 0) return slot & mask;
  slot = static_cast<int>(tag_of(std::hash<std::string_view>{}(name), mask) | names_.size());
  names_.push_back(name);
  return std::nullopt;
}

std::optional<std::size_t> NameIndex::find(std::string_view name) const {
  const int slot = slots_[slot_of(name)];
  return slot >= 0 ? std::optional<std::size_t>(slot & (slots_.size() - 1)) : std::nullopt;
}

std::size_t NameIndex::at(std::string_view name) const {
  if (const auto index = find(name)) return *index;
  throw InputError("there is no " + std::string(kind_) + " " + quote(name) +
                   (names_.empty() ? "; the model has none" : suggestion(name, names_)));
}

}  // namespace ninefold
