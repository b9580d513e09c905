#pragma once

#include <gtest/gtest.h>

#include <array>

#include "tests/support/on_host.hpp"

namespace ninefold::testing {

struct TestBackend {
  const char* name;
  Backend backend;
  kernels::VectorSet vectors = kernels::VectorSet::avx512;
  bool on_host = false;

  friend void PrintTo(const TestBackend& value, std::ostream* out) { *out << value.name; }
};

inline const std::array<TestBackend, 5> test_backends{
    {{"cpu", Backend::cpu},
     {"cpu_avx2", Backend::cpu, kernels::VectorSet::avx2},
     {"cpu_baseline", Backend::cpu, kernels::VectorSet::baseline},
     {"cuda_on_host", Backend::cuda, {}, true},
     {"cuda", Backend::cuda}}};

/// A suite that sets one back end against `reference`.
class BackendTest : public ::testing::TestWithParam<TestBackend> {
 protected:
  void SetUp() override {
    context.backend = GetParam().backend;
    context.widest_vectors = GetParam().vectors;
    if (GetParam().backend != Backend::cuda || GetParam().on_host) return;
    const kernels::BackendStatus status = kernels::cuda::status();
    if (!status.available) GTEST_SKIP() << status.detail;
  }

  kernels::Context context;
  const kernels::Context reference{Backend::reference};
};

}  // namespace ninefold::testing

/// Calls a kernel on the back end under test.
#define UNDER_TEST(kernel, ...)                                        \
  (GetParam().on_host ? kernels::on_host::kernel(context, __VA_ARGS__) \
                      : kernels::kernel(context, __VA_ARGS__))

#define FOR_EACH_BACKEND(Suite)                                                 \
  INSTANTIATE_TEST_SUITE_P(Backends, Suite, ::testing::ValuesIn(test_backends), \
                           ::testing::PrintToStringParamName())
