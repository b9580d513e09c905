#pragma once

#include <functional>
#include <limits>
#include <string>
#include <utility>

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

}  // namespace ninefold::kernels

/// Declares kernel `name` of function type `Signature` on every back end, and the function that
/// picks one by its first argument, a Context.
#define NINEFOLD_DECLARE_KERNEL(name, Signature)                                                     \
  namespace reference {                                                                              \
  Signature name;                                                                                    \
  }                                                                                                  \
  namespace cpu {                                                                                    \
  Signature name;                                                                                    \
  }                                                                                                  \
  namespace cuda {                                                                                   \
  Signature name;                                                                                    \
  }                                                                                                  \
  template <class... Args>                                                                           \
  auto name(const Context& context, Args&&... args) {                                                \
    if constexpr (built_with_cuda) {                                                                 \
      if (context.backend == Backend::cuda) return cuda::name(context, std::forward<Args>(args)...); \
    }                                                                                                \
    if (context.backend == Backend::cpu) return cpu::name(context, std::forward<Args>(args)...);     \
    return reference::name(context, std::forward<Args>(args)...);                                    \
  }
