#include "host/core/number.hpp"
#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(WrittenValues, RatesMayBeYearlyAndProbabilitiesInPerCent) {
  EXPECT_TRUE(close_to(parse_rate("8.76e-3/year", TimeUnit::h).value(), 1e-6, 1e-15));
  EXPECT_TRUE(close_to(parse_rate("365 per year", TimeUnit::day).value(), 1, 1e-15));
  EXPECT_EQ(parse_rate("10 FITs", TimeUnit::h), Rate(1e-8));
  EXPECT_EQ(parse_number("99.9%", Range::probability), 0.999);
  EXPECT_EQ(parse_model("tasks: [{name: a, sensitive: 15 %}]").tasks[0].sensitive, 0.15);
  EXPECT_TRUE(refuses([] { parse_number("101%", Range::probability); }, {"range"}));
  EXPECT_TRUE(refuses([] { parse_number("5%%", Range::probability); }, {"not a number"}));
  EXPECT_TRUE(refuses_model("tasks: [{name: a, wcet: 15%}]", {"wcet"}));
}

TEST(WrittenValues, ABitRateGoesWithDataInBytes) {
  const std::string text =
      "time_unit: ms\nprocessors: [{name: A}, {name: B}]\nlinks: {topology: bus, bandwidth: 500 "
      "kbit/s}\ntasks: [{name: a}, {name: b}]\nedges: [{from: a, to: b, data: 125}]";
  const auto time = [](const std::string& written, const ReadOptions& options = {}) {
    const Model model = parse_model(written, options);
    return time_on(model, model.edges[0], 0);
  };
  EXPECT_EQ(time(text), 2);
  for (const char* rate : {"0.5 Mbps", "500kb/s", "62.5 kB/s", "500 bit/ms"})
    EXPECT_EQ(time(replaced(text, "500 kbit/s", rate)), 2) << rate;
  for (const char* data : {"1 kbit", "125 B", "0.125 kB"})
    EXPECT_EQ(time(replaced(text, "125", data)), 2) << data;
  EXPECT_EQ(time(text, {.bandwidth_with_unit = "1 Mbit/s"}), 1);
  EXPECT_TRUE(refuses_model(replaced(text, "time_unit: ms", ""), {"bandwidth", "time_unit"}));
  EXPECT_TRUE(refuses_model(replaced(text, "kbit/s", "kbit"), {"line 3", "not a bandwidth"}));
}

TEST(WrittenValues, MarksAtTheEndOfAFileAreNoText) {
  using namespace std::string_literals;
  const std::string text = file_text(fault_file("arc-table.tgff"));
  for (const std::string& end : {"\0"s, "\0\0\0"s, "\x1A\0"s, "\0\r\n"s})
    EXPECT_EQ(parse_model(text + end).tasks.size(), 2);
  EXPECT_TRUE(contains(Reading(text + "\0\0\0"s).warnings, {"ends in NUL bytes"}));
  EXPECT_TRUE(refuses_model(text + "\0#"s, {"NUL"}));
}

TEST(WrittenValues, MergedKeysCountEverywhere) {
  Scratch scratch;
  const std::string plan = scratch.write(
      "plan.yaml",
      "analysis: periodic\nmodels:\n  - &base {generate: periodic, tasks: 3}\n  - {<<: *base, tasks: 20}\n");
  const Outcome outcome =
      shell("ninefold sweep " + plan + " --store " + scratch.path("store.sqlite") + " --json");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_TRUE(contains(Reading("nodes: [&a {id: a, C: 2}, {<<: [*a], id: b}, {<<: {<<: *a, id: c}}]").yaml,
                       {"{name: b, wcet: 2}", "{name: c, wcet: 2}"}));
}

}  // namespace
}  // namespace ninefold::testing
