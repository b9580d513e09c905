#pragma once

// Include this before Highway. It settles the instruction sets that a kernel is compiled for.
// Later sets have lower bits, so HWY_AVX3 - 1 names all that came after AVX-512.
#if defined(__x86_64__) && defined(__SSSE3__)
#define HWY_DISABLED_TARGETS (HWY_AVX3 - 1)
#elif defined(__x86_64__)
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | (HWY_AVX3 - 1))
#else
// SVE vectors have no size, so the kernels could not keep them in arrays. On Grace, NEON's are as wide.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define HWY_COMPILE_ONLY_STATIC
#endif

#include <type_traits>

#include "kernels/kernel.hpp"

namespace ninefold::kernels::cpu {

/// The widest set that this processor has and the context allows.
///
/// Highway's own dispatch would do, but it lives in a shared library whose version 1.0 calibrates a
/// timer on loading: 3 ms, a quarter of a typical command.
VectorSet vector_set(const Context& context);

template <class Function>
Function* pick_variant(VectorSet set, Function* baseline, std::type_identity_t<Function*> avx2,
                       std::type_identity_t<Function*> avx512) {
  if (set == VectorSet::avx512 && avx512 != nullptr) return avx512;
  return set != VectorSet::baseline && avx2 != nullptr ? avx2 : baseline;
}

}  // namespace ninefold::kernels::cpu

/// The variant to call of a function that was compiled in each HWY_NAMESPACE.
#define NINEFOLD_VECTOR_VARIANT(context, function)                                             \
  pick_variant(vector_set(context), &HWY_STATIC_DISPATCH(function), HWY_CHOOSE_AVX2(function), \
               HWY_CHOOSE_AVX3(function))
