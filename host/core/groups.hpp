#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace ninefold {

/// The items of a list by the value of one of their fields, in the list's order.
template <class Item>
class Groups {
 public:
  Groups(const std::vector<Item>& items, std::size_t Item::*key, std::size_t keys)
      : begin_(keys + 1), members_(items.size()) {
    for (const Item& item : items) ++begin_[item.*key];
    std::partial_sum(begin_.begin(), begin_.end(), begin_.begin());
    for (auto item = items.rbegin(); item != items.rend(); ++item) members_[--begin_[(*item).*key]] = &*item;
  }

  [[nodiscard]] std::span<const Item* const> operator[](std::size_t key) const {
    return std::span(members_).subspan(begin_[key], begin_[key + 1] - begin_[key]);
  }

 private:
  std::vector<std::size_t> begin_;
  std::vector<const Item*> members_;
};

}  // namespace ninefold
