#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <barrier>
#include <cstring>
#include <memory>
#include <thread>
#include <vector>

#include "kernels/cuda/launch.hpp"

// The Team of kernels/cuda/team.hpp and the Device of kernels/cuda/launch.hpp, on host threads.
namespace ninefold::testing {

class HostTeam {
 public:
  struct Shared {
    explicit Shared(int size) : barrier(size), values(size) {}
    std::barrier<> barrier;
    std::vector<const void*> values;
    std::vector<std::byte> memory;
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

  [[nodiscard]] bool any(bool flag) const { return reduce(flag, std::logical_or<>()); }
  template <class Test>
  [[nodiscard]] std::uint32_t ballot(int count, const Test& test) const {
    sync();
    std::uint32_t bits = 0;
    for (int i = rank_; i < count; i += size()) bits |= test(i) ? 1U << static_cast<unsigned>(i) : 0;
    return reduce(bits, std::bit_or<>());
  }
  [[nodiscard]] std::byte* shared() const { return shared_.memory.data(); }

  template <class T>
  static void set(T& to, T value) {
    std::atomic_ref(to).store(value, std::memory_order_relaxed);
  }
  template <std::size_t Size>
  static void fill(std::array<std::uint16_t, Size>& array, std::uint16_t value, int part, int parts) {
    for (std::size_t i = part; i < Size; i += parts) set(array[i], value);
  }
  static int add(int& to, int amount) {
    return std::atomic_ref(to).fetch_add(amount, std::memory_order_relaxed);
  }
  static void raise(double& to, double least) {
    const std::atomic_ref cell(to);
    for (double seen = cell.load(std::memory_order_relaxed);
         seen < least && !cell.compare_exchange_weak(seen, least, std::memory_order_relaxed);) {
    }
  }
  static void flip(std::uint32_t& in, std::uint32_t bits) {
    std::atomic_ref(in).fetch_xor(bits, std::memory_order_relaxed);
  }

 private:
  Shared& shared_;
  int rank_;
};

class HostDevice {
 public:
  /// Poisoned, so that a read of what was never written shows.
  template <class T>
  T* allocate(std::size_t count) {
    owned_.emplace_back(count * sizeof(T) + 1, poison);
    return reinterpret_cast<T*>(owned_.back().data());
  }

  std::byte* scratch(std::size_t bytes) { return allocate<std::byte>(bytes); }
  void start_over() { owned_.clear(); }

  template <class T>
  void copy_in(T* to, const T* from, std::size_t count) {
    std::copy_n(from, count, to);
  }

  template <class T>
  void copy_out(T* to, const T* from, std::size_t count) {
    std::copy_n(from, count, to);
  }

  /// These three are small, so that batches are split, only some arrays are shared, and kernels have to
  /// resume.
  static std::size_t free_bytes() { return 64 << 10; }
  static std::size_t shared_bytes() { return 6 << 10; }
  static double launch_work() { return 1e4; }
  static int team_size(int /*threads*/) { return 3; }

  /// Two teams run at once, so that blocks which share memory race.
  template <class Kernel>
  void launch(std::span<const kernels::cuda::Part<Kernel>> parts) {
    const int size = team_size(Kernel::threads);
    for (const kernels::cuda::Part<Kernel>& part : parts) {
      std::array teams{HostTeam::Shared(size), HostTeam::Shared(size)};
      std::vector<std::jthread> threads;
      for (std::int64_t first = 0; first < std::min<std::int64_t>(part.blocks, 2); ++first) {
        for (int rank = 0; rank < size; ++rank)
          threads.emplace_back([&, first, rank] { run_every_other(part, first, teams.at(first), rank); });
      }
    }
  }

 private:
  static constexpr std::byte poison{0xA5};

  template <class Kernel>
  static void run_every_other(const kernels::cuda::Part<Kernel>& part, std::int64_t first,
                              HostTeam::Shared& shared, int rank) {
    HostTeam team(shared, rank);
    for (std::int64_t block = first; block < part.blocks; block += 2) {
      // New memory each time, so that no pointer into it may outlive a launch.
      if (rank == 0)
        shared.memory = std::vector(part.memory.input_bytes + part.memory.shared_used + 1, poison);
      team.sync();
      run_block(part, team, block);
      team.sync();
    }
  }

  std::vector<std::vector<std::byte>> owned_;
};

}  // namespace ninefold::testing
