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

std::string warnings_on_reading(const std::string& text, ReadOptions options) {
  std::string warnings;
  options.on_warning = [&](const std::string& one) { warnings += one + "\n"; };
  parse_model(text, options);
  return warnings;
}

TEST(PlatformFlags, AModelAndItsPlatformFileEqualTheWholeModel) {
  Scratch scratch;
  const std::string hardware = R"(mission_time: 8 s
min_fault_interval: 2 s
fpga: {rows: 1, columns: 2, group_size: 1, group_delay: 3 s, group_bits: 1, upset_rate: 4/s}
processors: [{name: A, failure_rate: 1/s}]
resources: [{name: ram, failure_rate: 2/s}, {name: core, permanent_rate: 8/s}]
operating_points: [{name: slow, speed: 0.1, transient_rate: {core: 16/s}}]
)";
  const std::string tasks = "time_unit: ms\ntasks: [{name: t, wcet: 1, uses: {core: {active: 1}}}]\n";
  const ReadOptions options{.platform = scratch.write("p.yaml", "time_unit: s\n" + hardware)};
  const std::string own = tasks + "resources: [{name: core}]\n";
  EXPECT_EQ(render(parse_model(own, options), ModelFormat::yaml),
            render(parse_model(tasks + hardware), ModelFormat::yaml));
  EXPECT_EQ(warnings_on_reading(own, options), "");
  EXPECT_TRUE(refuses_model(replaced(replaced(own, "{core", "{gpu"), "core", "gpu"),
                            {"task 't'", "no resource 'gpu'"}, options));
}

TEST(PlatformFlags, AnOperatingPointFollowsItsResourcesByName) {
  Scratch scratch;
  const std::string text = R"(processors: [{name: A}]
resources: [{name: x}, {name: y}]
operating_points: [{name: s, transient_rate: {x: 3}}]
tasks: [{name: t, wcet: 1}])";
  const Model model =
      parse_model(text, {.platform = scratch.write("p.yaml", "resources: [{name: y}, {name: x}]")});
  EXPECT_EQ(model.operating_points[0].transient_rates, (std::vector<std::optional<Rate>>{{}, Rate(3)}));
  EXPECT_TRUE(
      refuses_model(text, {"'s'", "'z'"}, {.platform = scratch.write("q.yaml", "resources: [{name: z}]")}));
}

TEST(PlatformFlags, NothingIsLostWithoutAWord) {
  Scratch scratch;
  const std::string text = R"(mission_time: 5
processors: [{name: A, speed: 2, coverage: 0.9, permanent_rate: 1}, {name: B}]
links: {topology: bus, permanent_rate: 1}
tasks: [{name: t, wcet: 1}])";
  EXPECT_TRUE(contains(warnings_on_reading(text, {.processors = 2}),
                       {"processors' permanent_rate", "coverage", "speed", "links' permanent_rate"}));
  EXPECT_EQ(warnings_on_reading(text, {.processors = 2, .processor_coverage = 0.5}).find("coverage"),
            std::string::npos);
  const std::string platform = scratch.write("p.yaml", "period: 3\nlost_cycles: 1\nmission_time: 6");
  EXPECT_TRUE(contains(warnings_on_reading(text, {.platform = platform}),
                       {"p.yaml:1: 'period'", "'lost_cycles'", "another mission_time", "and the links"}));
}

TEST(Convert, NamesEachUnreadKeyThatItDrops) {
  Scratch scratch;
  const std::string file =
      scratch.write("g.tgff", "@TASK_GRAPH 0 {\nPERIOD 9\nTASK a TYPE 0\nHARD_DEADLINE d ON a AT 5\n}\n");
  EXPECT_TRUE(fails("ninefold convert " + file, 0, {"'PERIOD' is left out", "'HARD_DEADLINE' is left out"}));
}

}  // namespace
}  // namespace ninefold::testing
