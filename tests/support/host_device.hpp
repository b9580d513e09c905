#pragma once

#include <algorithm>
#include <atomic>
#include <barrier>
#include <cstring>
#include <memory>
#include <thread>
#include <vector>

#include "kernels/kernel.hpp"

// The Team and the Device of kernels/cuda/launch.hpp, on host threads.
namespace ninefold::testing {

class HostTeam {
 public:
  struct Shared {
    explicit Shared(int size) : barrier(size), values(size) {}
    std::barrier<> barrier;
    std::vector<const void*> values;
  };

  HostTeam(Shared& shared, int rank) : shared_(shared), rank_(rank) {}

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return static_cast<int>(shared_.values.size()); }
  void sync() const { shared_.barrier.arrive_and_wait(); }

  /// Each thread combines in another order, so an `op` that cares makes them disagree.
  template <class T, class Op>
  [[nodiscard]] T reduce(T value, Op op) const {
    shared_.values[rank_] = &value;
    sync();
    T total = value;
    for (int i = 1; i < size(); ++i)
      total = op(total, *static_cast<const T*>(shared_.values[(rank_ + i) % size()]));
    sync();
    return total;
  }

  int prefix_sum(int value, int& sum) const {
    shared_.values[rank_] = &value;
    sync();
    int before = 0;
    for (int rank = 0; rank < size(); ++rank) {
      if (rank == rank_) before = sum;
      sum += *static_cast<const int*>(shared_.values[rank]);
    }
    sync();
    return before;
  }

  static void add(int& to, int amount) { std::atomic_ref(to).fetch_add(amount); }
  static void flip(std::uint32_t& in, std::uint32_t bits) { std::atomic_ref(in).fetch_xor(bits); }

 private:
  Shared& shared_;
  int rank_;
};

class HostDevice {
 public:
  /// Poisoned, so that a read of what was never written shows.
  template <class T>
  T* allocate(std::size_t count) {
    owned_.emplace_back(count * sizeof(T), std::byte{0xA5});
    return reinterpret_cast<T*>(owned_.back().data());
  }

  template <class T>
  void copy_in(T* to, const T* from, std::size_t count) {
    std::copy_n(from, count, to);
  }

  template <class T>
  void copy_out(T* to, const T* from, std::size_t count) {
    std::copy_n(from, count, to);
  }

  /// Little, so that batches are split.
  static std::size_t free_bytes() { return 64 << 10; }
  static int team_size(int /*threads*/) { return 3; }

  const volatile int* stop_flag(const kernels::Context& context) {
    stop_ = context.should_stop() ? 1 : 0;
    return &stop_;
  }

  /// Two teams run at once, so that blocks which share memory race.
  template <class Kernel>
  void launch(std::size_t blocks, const Kernel& kernel) {
    const int size = team_size(Kernel::threads);
    HostTeam::Shared even(size);
    HostTeam::Shared odd(size);
    std::vector<std::jthread> threads;
    for (std::size_t first = 0; first < std::min<std::size_t>(blocks, 2); ++first) {
      for (int rank = 0; rank < size; ++rank) {
        threads.emplace_back([&, first, rank] {
          HostTeam team(first == 0 ? even : odd, rank);
          for (std::size_t block = first; block < blocks; block += 2)
            kernel(team, static_cast<std::int64_t>(block));
        });
      }
    }
  }

 private:
  std::vector<std::vector<std::byte>> owned_;
  int stop_ = 0;
};

}  // namespace ninefold::testing
