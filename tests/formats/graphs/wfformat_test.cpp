#include "tests/formats/converted.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(WfFormat, ReadsEachVersion) {
  const std::string old = R"({"schemaVersion": "1.2", "workflow": {"jobs": [
{"name": "a", "runtime": 2, "parents": [], "children": ["c"], "files": [{"link": "output", "name": "f", "size": 7}]},
{"name": "b", "runtime": 0, "parents": ["a"], "files": [{"link": "input", "name": "f", "size": 7}]}]}})";
  const std::string split = R"({"schemaVersion": "1.5", "workflow": {"specification": {"tasks": [
{"id": "a", "name": "same", "outputFiles": ["f"]}, {"id": "b", "name": "same", "parents": ["a"], "inputFiles": ["f"]}], "files": [{"id": "f", "sizeInBytes": 7}]},
"execution": {"tasks": [{"id": "b", "runtimeInSeconds": 0}, {"id": "a", "runtimeInSeconds": 2}]}}})";
  EXPECT_TRUE(contains(converted(old), {"time_unit: s", "{name: a, wcet: 2}", "{from: a, to: b, data: 7}"}));
  EXPECT_EQ(converted(split), converted(old));
  EXPECT_EQ(converted(replaced(replaced(old, "\"jobs\"", "\"tasks\""), "\"runtime\": 2",
                               "\"id\": \"ID1\", \"runtimeInSeconds\": 2")),
            converted(old));
  EXPECT_TRUE(contains(converted(old, {.time_unit = TimeUnit::ms}), {"wcet: 2000"}));
  EXPECT_TRUE(refuses_model(replaced(old, "[\"a\"]", "[\"z\"]"), {"line 3", "no task 'z'"}));
  EXPECT_TRUE(refuses_model(replaced(split, "[\"a\"]", "[\"same\"]"), {"unclear"}));
}

}  // namespace
}  // namespace ninefold::testing
