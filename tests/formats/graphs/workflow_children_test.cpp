#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(WorkflowChildren, GiveTheEdgesThatParentsLack) {
  const std::string text = file_text(fault_file("children-only.json"));
  const Reading reading(text);
  EXPECT_TRUE(contains(reading.yaml, {"{from: a, to: b, data: 100}"}));
  EXPECT_TRUE(contains(reading.warnings, {"'a' -> 'b'", "'children'"}));
  const Reading both(
      replaced(text, R"("parents": [], "children": [],)", R"("parents": ["a"], "children": [],)"));
  EXPECT_EQ(both.yaml, reading.yaml);
  EXPECT_EQ(both.warnings, "");
  const Reading against(replaced(text, R"("parents": [])", R"("parents": ["b"])"));
  EXPECT_TRUE(contains(against.yaml, {"edges:\n  - {from: b, to: a}\n"}));
  EXPECT_TRUE(contains(against.warnings, {"runs against"}));
}

TEST(WorkflowSizes, SayTheirUnit) {
  const std::string text = R"({"schemaVersion": "1.3", "workflow": {"tasks": [
{"name": "a", "files": [{"link": "output", "name": "f", "size": 7}]},
{"name": "b", "parents": ["a"], "files": [{"link": "input", "name": "f", "size": 7}]}]}})";
  EXPECT_TRUE(contains(Reading(text).warnings, {"KB", "read as bytes"}));
  EXPECT_EQ(parse_model(text, {.columns = {{"data (kB)", "size"}}}).edges.at(0).data, 7000);
}

}  // namespace
}  // namespace ninefold::testing
