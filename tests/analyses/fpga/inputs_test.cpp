#include "tests/analyses/fpga/virtex.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Virtex, ATaskWiderThanTheDeviceIsNamed) {
  model.tasks[4].clbs = 160 * 54 + 1;
  EXPECT_TRUE(refuses([&] { fpga(model); }, {"'t5'", "wider", "55 columns"}));
  model.tasks[4].clbs = 160 * 27;
  EXPECT_EQ(fpga(model).front.back().replicas[4], 2);
}

}  // namespace
}  // namespace ninefold::testing
