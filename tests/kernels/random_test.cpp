#include <gtest/gtest.h>

#include "kernels/random.hpp"

namespace ninefold::testing {
namespace {

TEST(Random, IsPhiloxWithItsPublishedAnswerForZeros) {
  // The first word of Philox4x32-10 at counter and key 0 is 0x6627E8D5; draws start at its low half.
  EXPECT_EQ(kernels::Random(0, 0, 0).bits64() >> 32U, 0xE8D56627U);
}

}  // namespace
}  // namespace ninefold::testing
