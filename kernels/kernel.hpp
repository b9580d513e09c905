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
  /// For `cuda`. Without a pool, kernels run on the thread's current GPU, and throw if that fails.
  GpuPool* gpus = nullptr;
  /// Whether only wide batches go to the pool.
  bool only_wide = false;
  /// Set while the pool runs a kernel.
  GpuLease* lease = nullptr;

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

/// A batch is wide if it has so many runs or chains, which take a warp or more each; or so many threads; or,
/// where a thread has next to nothing to do, so many items.
inline constexpr std::size_t wide_runs = 1024;
inline constexpr std::size_t wide_threads = 32 * wide_runs;
inline constexpr std::size_t wide_items = std::size_t{1} << 20U;

/// Absent if the batch is left to the CPU.
template <class Kernel>
auto try_on_gpu(const Context& context, bool wide, const Kernel& kernel) {
  std::optional<decltype(kernel(context))> result;
  if (context.gpus == nullptr) {
    result = kernel(context);
  } else if (wide || !context.only_wide) {
    context.gpus->run([&](GpuLease& lease) {
      Context leased = context;
      leased.lease = &lease;
      result = kernel(leased);
    });
  }
  return result;
}

}  // namespace ninefold::kernels

/// Declares kernel `name` of function type `Signature` on every back end, and the function that picks one by
/// its first argument, a Context. `name_is_wide` must take the other arguments.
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
      if (context.backend == Backend::cuda) {                                                                \
        auto result = try_on_gpu(context, name##_is_wide(args...),                                           \
                                 [&](const Context& own) { return cuda::name(own, args...); });              \
        if (result) return std::move(*result);                                                               \
      }                                                                                                      \
    }                                                                                                        \
    return cpu::name(context, std::forward<Args>(args)...);                                                  \
  }
