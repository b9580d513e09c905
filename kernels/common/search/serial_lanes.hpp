#pragma once

#include "kernels/common/search/pass.hpp"

// A `Lanes` type says how the work of a chain is shared. Each call ends only when all its work is done.
//   once(work)                    calls work()
//   each(count, work)             calls work(i) for each i below count, in any order or at once
//   scan(count, size, work)       calls work(i, sum of size(j) for j < i, size(i)), and gives the whole sum
//   in_order(count, load, work)   calls work(i, load(i)) for each i in order, on the thread of `once`; `load`
//   may run ahead add(to, n), flip(in, bits), set(to, value)    change what several calls of `work` share
//   time(pass, ends)              puts time_lane(pass, lane) in each lane of `ends`
//   proceed(batches)              reports work done; false means stop
//   serial                        whether calls come one by one, in order
namespace ninefold::kernels::searching {

/// One thread on the host.
class SerialLanes {
 public:
  static constexpr bool serial = true;
  using Timing = void(const Pass&, Clock& ends);

  SerialLanes(const Context& context, Timing* timing) : context_(context), timing_(timing) {}

  template <class Work>
  NINEFOLD_HOT static void once(const Work& work) {
    work();
  }

  template <class Work>
  NINEFOLD_HOT static void each(int count, const Work& work) {
    for (int i = 0; i < count; ++i) work(i);
  }

  template <class Size, class Work>
  NINEFOLD_HOT static int scan(int count, const Size& size, const Work& work) {
    int sum = 0;
    for (int i = 0; i < count; ++i) {
      const int own = size(i);
      work(i, sum, own);
      sum += own;
    }
    return sum;
  }

  template <class Load, class Work>
  NINEFOLD_HOT static void in_order(int count, const Load& load, const Work& work) {
    for (int i = 0; i < count; ++i) work(i, load(i));
  }

  static void set(double& to, double value) { to = value; }
  static void add(int& to, int amount) { to += amount; }
  static void flip(std::uint32_t& in, std::uint32_t bits) { in ^= bits; }
  void time(const Pass& pass, Clock& ends) const { timing_(pass, ends); }

  [[nodiscard]] bool proceed(double batches) const {
    context_.on_work(batches);
    return !context_.should_stop();
  }

 private:
  const Context& context_;
  Timing* timing_;
};

}  // namespace ninefold::kernels::searching
