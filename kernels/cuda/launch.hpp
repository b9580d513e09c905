#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/arrays.hpp"
#include "kernels/cuda/team.hpp"

// The code that launches a block kernel is a template over a Device, which owns memory until it is destroyed:
//   allocate<T>(count)       uninitialised memory, for copies
//   scratch(bytes)           the same, for kernels alone
//   start_over()             says that no memory so far is needed any longer
//   copy_in(to, from, count), copy_out(...)   between host and device
//   free_bytes()
//   shared_bytes()           that a block may have
//   team_size(threads)       of a kernel that asks for `threads`
//   launch_work()            about the instructions that a warp should execute in one launch
//   launch(parts)            calls run_block for each block of each part, and waits
//
// A Kernel has:
//   threads                  the team size that it asks for
//   relocate(move)           passes each pointer to its inputs through `move`
//   operator()(team, block, arena)
namespace ninefold::kernels::cuda {

/// Of one problem in one launch: enough to fill a GPU, and few enough for a short launch.
inline constexpr std::size_t most_blocks = 8192;

/// The memory of each block of a kernel.
struct BlockMemory {
  /// The inputs that all blocks read. Each works on a copy in its shared memory, unless the size is 0.
  const std::byte* inputs = nullptr;
  std::size_t input_bytes = 0;
  /// What its Arena may take and takes of the rest of shared memory.
  std::size_t shared_room = 0;
  std::size_t shared_used = 0;
  /// Its Arena's buffer. For a kernel that goes on in a later launch, a copy of the shared part follows.
  std::size_t scratch_used = 0;
  bool kept = false;
  /// Of the first block.
  std::byte* scratch = nullptr;

  [[nodiscard]] NINEFOLD_HD std::size_t scratch_each() const {
    return (scratch_used + (kept ? shared_used : 0) + 255) / 256 * 256;
  }
};

/// The blocks that one problem adds to a launch.
template <class Kernel>
struct alignas(Arena::alignment) Part {
  Kernel kernel;
  BlockMemory memory;
  std::int64_t blocks = 0;
  /// For `kept` memory: whether an earlier launch has left any, and whether a later one may want it.
  bool resumes = false;
  bool pauses = false;
  /// Its place in the launch.
  std::int64_t first_block = 0;
};

/// The `place` that turns a pointer to a block's inputs into one to their copy.
struct Relocation {
  const std::byte* from;
  std::byte* to;

  template <class T>
  NINEFOLD_HD const T* operator()(const T* array) const {
    return reinterpret_cast<const T*>(to + (reinterpret_cast<const std::byte*>(array) - from));
  }
};

template <class Kernel, class Team>
NINEFOLD_HD void run_block(const Part<Kernel>& part, Team& team, std::int64_t block) {
  const BlockMemory& memory = part.memory;
  Kernel kernel = part.kernel;
  if (memory.input_bytes > 0) {
    copy_aligned(team, team.shared(), memory.inputs, memory.input_bytes);
    kernel.relocate(Relocation{memory.inputs, team.shared()});
  }
  std::byte* shared = team.shared() + memory.input_bytes;
  std::byte* scratch = memory.scratch + block * memory.scratch_each();
  if (part.resumes) copy_aligned(team, shared, scratch + memory.scratch_used, memory.shared_used);
  Arena arena(scratch, shared, memory.shared_room);
  kernel(team, block, arena);
  if (!part.pauses) return;
  team.sync();
  copy_aligned(team, scratch + memory.scratch_used, shared, memory.shared_used);
}

/// The `place` that copies arrays to a device, back to back.
template <class Device>
class Inputs {
 public:
  /// Has room for the arrays of these problems.
  template <class... Problems>
  explicit Inputs(Device& device, const Problems&... problems) : device_(device) {
    [[maybe_unused]] const auto measure = [&](const auto& array) {
      size_ += Arena::padded(array.size() * sizeof(array[0]));
      return array.data();
    };
    (static_cast<void>(problems.view(measure)), ...);
    first_ = device.template allocate<std::byte>(size_);
  }

  template <class T>
  const T* operator()(const std::vector<T>& array) {
    T* copy = reinterpret_cast<T*>(first_ + used_);
    device_.copy_in(copy, array.data(), array.size());
    used_ += Arena::padded(array.size() * sizeof(T));
    return copy;
  }

  [[nodiscard]] std::size_t bytes() const { return size_; }

  /// For blocks whose Arena is used as by `take(arena)`. The inputs get at most two thirds of shared memory.
  template <class Take>
  [[nodiscard]] BlockMemory block_memory(const Take& take) const {
    const std::size_t copied = size_ <= device_.shared_bytes() / 3 * 2 ? size_ : 0;
    Arena arena(nullptr, nullptr, device_.shared_bytes() - copied);
    take(arena);
    return {first_, copied, device_.shared_bytes() - copied, arena.shared_used(), arena.used()};
  }

 private:
  Device& device_;
  std::byte* first_ = nullptr;
  std::size_t size_ = 0;
  std::size_t used_ = 0;
};

/// For an array of which each block reads only its own piece.
template <class Device, class T>
const T* upload(Device& device, std::span<const T> array) {
  T* copy = device.template allocate<T>(array.size());
  device.copy_in(copy, array.data(), array.size());
  return copy;
}

/// How many of `count` blocks go into one launch, if each needs `bytes` beside its own memory: at least one,
/// and few enough for the device's memory and for a short launch.
template <class Device>
std::size_t launch_size(const Device& device, std::size_t count, const BlockMemory& memory,
                        std::size_t bytes) {
  constexpr std::size_t most_copied = std::size_t{256} << 20U;
  const std::size_t fit = device.free_bytes() / 4 * 3 / (memory.scratch_each() + bytes + 1);
  return std::max<std::size_t>(1, std::min({count, fit, most_blocks, most_copied / (bytes + 1)}));
}

/// For a kernel with a thread for each item.
inline std::size_t blocks_for(std::size_t items, std::size_t each) { return (items + each - 1) / each; }

template <class Device, class Kernel>
void launch(Device& device, const Kernel& kernel, const BlockMemory& memory, std::size_t blocks) {
  const Part<Kernel> part{kernel, memory, static_cast<std::int64_t>(blocks)};
  device.launch(std::span(&part, 1));
}

/// What a long kernel does in one launch, in its own unit of work.
struct Slice {
  std::int64_t first = 0;
  std::int64_t last = 0;
  /// Whether it must wind up in this launch, and whether that is for a stop.
  bool ends = false;
  bool stop = false;
};

/// Runs a kernel with a `slice` in launches that are short enough for a display's watchdog and for a stop.
/// Each of its `length` units costs a warp about `work` instructions. Calls `on_slice` before each launch.
template <class Device, class Kernel, class OnSlice>
void launch_in_slices(Device& device, const Context& context, std::span<Part<Kernel>> parts,
                      std::int64_t length, double work, const OnSlice& on_slice) {
  const auto each = static_cast<std::int64_t>(1 + device.launch_work() / std::max(work, 1.0));
  for (Slice slice; !slice.ends;) {
    const bool stop = context.should_stop();
    slice = {slice.last, slice.last + each, stop || slice.last + each >= length, stop};
    for (Part<Kernel>& part : parts) {
      part.kernel.slice = slice;
      part.resumes = slice.first > 0;
      part.pauses = !slice.ends;
    }
    on_slice(slice);
    device.launch(std::span<const Part<Kernel>>(parts));
  }
}

/// The same for a block for each job, which is `job.*length` units long. Reports those as work.
template <class Device, class Kernel, class Job>
void launch_chains(Device& device, const Context& context, Part<Kernel>& part, std::span<const Job> jobs,
                   std::int64_t Job::*length, double work) {
  std::int64_t longest = 0;
  for (const Job& job : jobs) longest = std::max(longest, job.*length);
  launch_in_slices(device, context, std::span(&part, 1), longest, work, [&](const Slice& slice) {
    std::int64_t units = 0;
    for (const Job& job : jobs) units += std::clamp(job.*length, slice.first, slice.last) - slice.first;
    context.on_work(static_cast<double>(units));
  });
}

}  // namespace ninefold::kernels::cuda
