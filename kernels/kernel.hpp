#pragma once

#include <functional>
#include <limits>
#include <string>
#include <utility>

#include "kernels/gpus.hpp"
#include "kernels/work_meter.hpp"
#include "ninefold/executor.hpp"

// NINEFOLD_HD marks code for host and device. NINEFOLD_HOT does too, and has the host compiler inline it.
#ifdef __CUDACC__
#define NINEFOLD_HD __host__ __device__
#define NINEFOLD_HOT NINEFOLD_HD
#else
#define NINEFOLD_HD
#define NINEFOLD_HOT [[gnu::always_inline]]
#endif

// Marks the large steps of a chain, which the device compiler must not inline. With the whole chain
// in one function, that of CUDA 13.0 crashes on about every other run.
#ifdef __CUDACC__
#define NINEFOLD_APART NINEFOLD_HD __noinline__
#else
#define NINEFOLD_APART
#endif

namespace ninefold::kernels {

inline constexpr bool built_with_cuda = NINEFOLD_WITH_CUDA != 0;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A figure must fall by this factor to count as lower, so that rounding never decides a tie.
inline constexpr double clearly_lower = 1 - 1e-12;

/// `baseline` is what the compiler may assume: no vectors on x86-64, NEON on Arm.
enum class VectorSet { baseline, avx2, avx512 };

/// Where a kernel runs, and how it learns that it should wind up.
struct Context {
  Backend backend = Backend::cpu;
  int threads = 0;
  /// May be called from several threads at once. Once true, it stays true.
  std::function<bool()> should_stop = [] { return false; };
  /// Hears of work done, in the kernel's own unit, likewise from several threads.
  std::function<void(double)> on_work = [](double /*work*/) {};
  /// Tests and benchmarks lower it.
  VectorSet widest_vectors = VectorSet::avx512;
  /// Once winding up has taken too long, this throws, and the kernel gives no result.
  Spend spend = [](std::size_t /*steps*/) {};
  /// For `cuda`. Without a pool, kernels run on the first GPU, and throw if that fails.
  GpuPool* gpus = nullptr;
  /// Whether only wide batches go to the pool.
  bool only_wide = false;
  /// Set while the pool runs a kernel.
  const GpuLease* lease = nullptr;
  /// If the calling thread is a member of one, which no other thread that uses this context may be.
  LaunchGroup* group = nullptr;
  /// The jobs that use the GPUs together, which multiply a batch's width.
  int jobs_together = 1;

  [[nodiscard]] WorkMeter meter() const { return WorkMeter(spend); }
};

/// Stands in for a WorkMeter in code that also runs on a device.
struct Unmetered {
  NINEFOLD_HD void add(std::size_t /*steps*/) const {}
};

struct BackendStatus {
  bool available = false;
  std::string detail;
};

namespace cpu {
BackendStatus status();
}
namespace cuda {
BackendStatus status();
}

/// A batch is wide if it has so many runs or chains, which take a warp each; or so many threads; or, where a
/// thread has next to nothing to do, so many items.
inline constexpr std::size_t wide_runs = 1024;
inline constexpr std::size_t wide_threads = 32 * wide_runs;
inline constexpr std::size_t wide_items = std::size_t{1} << 20U;

/// The size of a batch, and that from which it is wide.
struct Width {
  std::size_t size;
  std::size_t wide;
};

/// Whether a batch goes to a GPU, if there is one.
inline bool is_for_gpu(const Context& context, Width width) {
  return context.backend == Backend::cuda &&
         (!context.only_wide || width.size * context.jobs_together >= width.wide);
}

/// Absent if the batch is left to the CPU.
template <class Kernel>
auto try_on_gpu(const Context& context, const Kernel& kernel) {
  std::optional<decltype(kernel(context))> result;
  if (context.gpus == nullptr) return result = kernel(context);
  context.gpus->run(
      [&](const GpuLease& lease) {
        Context leased = context;
        leased.lease = &lease;
        result = kernel(leased);
      },
      context.group);
  return result;
}

}  // namespace ninefold::kernels

/// Declares kernel `name` of function type `Signature` on every back end, and the function that picks one by
/// its first argument, a Context. `name_width` must take the other arguments.
#define NINEFOLD_DECLARE_KERNEL(name, Signature)                                                             \
  namespace reference {                                                                                      \
  Signature name;                                                                                            \
  }                                                                                                          \
  namespace cpu {                                                                                            \
  Signature name;                                                                                            \
  }                                                                                                          \
  namespace cuda {                                                                                           \
  Signature name;                                                                                            \
  }                                                                                                          \
  template <class... Args>                                                                                   \
  auto name(const Context& context, Args&&... args) {                                                        \
    if (context.backend == Backend::reference) return reference::name(context, std::forward<Args>(args)...); \
    if constexpr (built_with_cuda) {                                                                         \
      if (is_for_gpu(context, name##_width(args...))) {                                                      \
        auto result = try_on_gpu(context, [&](const Context& own) { return cuda::name(own, args...); });     \
        if (result) return std::move(*result);                                                               \
      }                                                                                                      \
    }                                                                                                        \
    return cpu::name(context, std::forward<Args>(args)...);                                                  \
  }
