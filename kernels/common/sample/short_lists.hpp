#pragma once

#include "kernels/common/lane_arena.hpp"

// Containers that may grow long but seldom do. On a GPU, their first `Front` entries lie in shared memory.
namespace ninefold::kernels {

template <class Memory, int Front>
class ShortList {
 public:
  NINEFOLD_HD ShortList(Memory& memory, int most)
      : front_(memory.template take<int>(Front)), rest_(memory.template take_cold<int>(most)) {}

  [[nodiscard]] NINEFOLD_HD int size() const { return size_; }
  [[nodiscard]] NINEFOLD_HD int& operator[](int i) const {
    return Front > 0 && i < Front ? front_[i] : rest_[i];
  }
  NINEFOLD_HD void push(int value) { (*this)[size_++] = value; }
  NINEFOLD_HD void clear() { size_ = 0; }

  /// The place of a value among the first entries, or -1.
  [[nodiscard]] NINEFOLD_HD int find_in_front(int value) const {
    int place = -1;
    for (int i = 0; i < Front && i < size_; ++i) place = front_[i] == value ? i : place;
    return place;
  }

 private:
  ArrayIn<Memory, int> front_;
  ArrayIn<Memory, int> rest_;
  int size_ = 0;
};

/// A value for each key below a limit, all but a few of them 0. Those few are listed as they came.
template <class Value, class Memory, int Front>
class SparseValues {
 public:
  NINEFOLD_HD SparseValues(Memory& memory, int limit)
      : keys_(memory, limit),
        front_(memory.template take<Value>(Front)),
        by_key_(memory.template take_cold<Value>(limit)),
        limit_(limit) {}

  /// Before all else.
  NINEFOLD_HD void open() {
    for (int key = 0; key < limit_; ++key) by_key_[key] = 0;
    keys_.clear();
  }

  [[nodiscard]] NINEFOLD_HD int size() const { return keys_.size(); }
  [[nodiscard]] NINEFOLD_HD int key(int i) const { return keys_[i]; }
  [[nodiscard]] NINEFOLD_HD Value value(int i) const {
    return Front > 0 && i < Front ? front_[i] : by_key_[keys_[i]];
  }

  [[nodiscard]] NINEFOLD_HD Value get(int key) const {
    const int place = keys_.find_in_front(key);
    return place >= 0 ? front_[place] : size() > Front ? by_key_[key] : 0;
  }

  /// The caller must leave it other than 0.
  NINEFOLD_HD Value& edit(int key) {
    if (const int place = keys_.find_in_front(key); place >= 0) return front_[place];
    Value& value = Front > 0 && size() < Front ? front_[size()] = 0 : by_key_[key];
    if (value == 0) keys_.push(key);
    return value;
  }

  NINEFOLD_HD void clear() {
    for (int i = Front; i < size(); ++i) by_key_[keys_[i]] = 0;
    keys_.clear();
  }

 private:
  ShortList<Memory, Front> keys_;
  ArrayIn<Memory, Value> front_;
  ArrayIn<Memory, Value> by_key_;
  int limit_;
};

}  // namespace ninefold::kernels
