#include "kernels/cpu/vector_dispatch.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <array>

namespace ninefold::kernels::cpu {

VectorSet vector_set(const Context& context) {
  VectorSet widest = VectorSet::baseline;
#ifdef __x86_64__
  // Highway's targets take these companions for granted.
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul")) {
    const bool avx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd");
    widest = avx512 ? VectorSet::avx512 : VectorSet::avx2;
  }
#endif
  return std::min(widest, context.widest_vectors);
}

BackendStatus status() {
#ifdef __aarch64__
  constexpr const char* baseline = "NEON";
#else
  constexpr const char* baseline = "baseline";
#endif
  constexpr std::array<const char*, 3> names{baseline, "AVX2", "AVX-512"};
  return {true, std::to_string(tbb::info::default_concurrency()) + " threads, " +
                    names.at(static_cast<std::size_t>(vector_set({}))) + " vectors"};
}

}  // namespace ninefold::kernels::cpu
