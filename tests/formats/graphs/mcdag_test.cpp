#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(McDag, ReadsBothDialectsVotersAndFirmTasks) {
  const Model model = parse_model(R"(<mcsystem><mcdag name="g" deadline="30">
<actor name="a"><clo>1</clo><chi>0</chi><fprob>0.2</fprob></actor><ftm name="v" type="voter"><clo>1</clo><chi>0</chi><vtask>a</vtask><replicas>3</replicas></ftm>
<ports><port srcActor="a" dstActor="v"/></ports></mcdag>
<mcdag name="h" deadline="15"><actor name="a"><wcet number="0">2</wcet><wcet number="1">4</wcet></actor></mcdag><cores number="1"/></mcsystem>)");
  EXPECT_EQ(info(model).tasks, 2);
  EXPECT_EQ(model.tasks[2].name, "h/a");
  EXPECT_TRUE(
      close_to(availability(model).outputs.at(0).unavailability[Policy::contain].value(), 0.104, 1e-14));
}

TEST(McDag, CountsTheLevelsOfItsBudgetsWhereNoneAreDeclared) {
  const Model model = parse_model(R"(<mcsystem><mcdag name="g" deadline="9"><actor name="a">
<wcet number="0">1</wcet><wcet number="1">2</wcet><wcet number="2">3</wcet></actor></mcdag><cores number="1"/></mcsystem>)");
  EXPECT_TRUE(refuses([&] { availability(model); }, {"3 criticality levels"}));
}

}  // namespace
}  // namespace ninefold::testing
