#include "tests/formats/small_model.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(PlatformFlags, FillInAndOverride) {
  const Model model = parse_model("tasks: [{name: a, wcet: 2 s}]", {.processors = 3,
                                                                    .processor_failure_rate = "3.6/h",
                                                                    .link_failure_rate = 0.5,
                                                                    .time_unit = TimeUnit::s});
  ASSERT_EQ(model.links.size(), 3);
  EXPECT_EQ(model.processors[2].failure_rate, Rate(0.001));
  EXPECT_EQ(model.links[2].failure_rate, Rate(0.5));
  EXPECT_EQ(parse_model("processors: [{name: A}, {name: B}]\ntasks: [{name: a}]", {.link_failure_rate = 0.0})
                .links.size(),
            1);
  EXPECT_TRUE(refuses_model("tasks: [{name: a}]", {"--processors", "256"}, {.processors = 257}));
  EXPECT_TRUE(refuses_model("tasks: [{name: a}]", {"--link-failure-rate", "--time-unit"},
                            {.link_failure_rate = "1/h"}));
}

TEST(PlatformFlags, IdenticalProcessorsTakeTheLongestWcetAndSaySo) {
  std::string warning;
  const Model model =
      parse_model(replaced(small_yaml, "{A: 3}", "{A: 3, B: 7}"),
                  {.processors = 4, .on_warning = [&](const std::string& text) { warning += text; }});
  EXPECT_EQ(model.tasks[1].wcet.on(3), Time(7));
  EXPECT_TRUE(contains(warning, {"longest"}));
}

TEST(PlatformFlags, APlatformFileKeepsItsOwnUnitAndIsMatchedByName) {
  Scratch scratch;
  const std::string platform = scratch.write("platform.yaml", R"(time_unit: s
processors: [{name: C, failure_rate: 2}, {name: A, failure_rate: 1}]
links: {topology: bus, failure_rate: 3, bandwidth: 5000})");
  const Model model = parse_model(small_yaml, {.platform = platform});
  EXPECT_EQ(model.tasks[1].wcet.on(1), Time(3));
  EXPECT_FALSE(model.tasks[1].wcet.on(0));
  EXPECT_EQ(model.processors[0].failure_rate, Rate(0.002));
  EXPECT_EQ(model.links[0].bandwidth, 5);

  const Model borrower = parse_model("tasks: [{name: a, wcet: {C: 500 ms}}]", {.platform = platform});
  EXPECT_EQ(borrower.tasks[0].wcet.on(0), Time(0.5));
  EXPECT_TRUE(refuses_model(replaced(small_yaml, "{A: 3}", "{B: 3}"), {"task 'y'", "same names"},
                            {.platform = platform}));

  const Model relinked = parse_model(
      small_yaml,
      {.platform = scratch.write("links.yaml", "time_unit: s\nlinks: {topology: ring, failure_rate: 1}")});
  EXPECT_EQ(relinked.processors[0].failure_rate, Rate(1e-6));
  EXPECT_EQ(relinked.links.at(0).failure_rate, Rate(0.001));
}

TEST(PlatformFlags, ABoundTaskFollowsItsProcessorByName) {
  Scratch scratch;
  const std::string text = "processors: [{name: A}, {name: B}]\ntasks: [{name: a, wcet: 1, processor: A}]";
  const std::string swapped = scratch.write("swapped.yaml", "processors: [{name: B}, {name: A}]");
  EXPECT_EQ(parse_model(text, {.platform = swapped}).tasks[0].processor, 1);
  const std::string other = scratch.write("other.yaml", "processors: [{name: B}]");
  EXPECT_TRUE(refuses_model(text, {"task 'a'", "no processor 'A'"}, {.platform = other}));
}

}  // namespace
}  // namespace ninefold::testing
