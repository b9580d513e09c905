#include "tests/formats/converted.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Dax, TakesTheDeclaredEdgesAndRefusesWhatIsWrong) {
  const std::string dax = R"(<d:adag xmlns:d="x" jobCount="9">
<d:job id="1" runtime="3"><d:uses file="f" link="output" size="8"/></d:job>
<d:job id="2"><d:profile key="runtime">4</d:profile><d:uses name="f" link="input"/></d:job>
<d:job id="3"><d:uses file="f" link="input"/></d:job>
<d:child ref="2"><d:parent ref="1"/></d:child></d:adag>)";
  EXPECT_TRUE(contains(converted(dax),
                       {"wcet: 4}", "{name: \"3\"}", "edges:\n  - {from: \"1\", to: \"2\", data: 8}\n"}));
  EXPECT_TRUE(refuses_model(replaced(dax, "\"3\"", "\"-3\""), {"line 2", "runtime", "negative"}));
  EXPECT_TRUE(refuses_model(replaced(dax, "runtime=", "id=\"7\" runtime="), {"line 2", "twice"}));
  EXPECT_TRUE(refuses_model(replaced(dax, "</d:child>", ""), {"line 5", "XML"}));
  EXPECT_TRUE(refuses_model("<!DOCTYPE a [<!ENTITY x \"y\">]>" + dax, {"entity"}));
  std::string deep = "<adag/>";
  for (int i = 0; i < 70; ++i) deep.insert(0, "<adag>").append("</adag>");
  EXPECT_TRUE(refuses_model(deep, {"64 levels"}));
}

TEST(Dax, AnEdgeCarriesAllFilesThatPassAlongIt) {
  const Model model = parse_model(R"(<adag>
<job id="1"><uses file="f" link="output" size="1"/><uses file="g" link="output" size="2"/>
<uses file="h" link="output" size="4"/></job>
<job id="2"><uses file="f" link="input"/><uses file="h" link="input"/></job>
<child ref="2"><parent ref="1"/></child></adag>)");
  EXPECT_EQ(model.edges.at(0).data, 5);
}

TEST(Dax, AnInoutFileIsBothReadAndWritten) {
  const Model model = parse_model(R"(<adag>
<job id="1"><uses file="f" link="inout" size="8"/></job><job id="2"><uses file="f" link="inout" size="8"/></job>
<child ref="2"><parent ref="1"/></child></adag>)");
  EXPECT_EQ(model.edges.at(0).data, 8);
}

}  // namespace
}  // namespace ninefold::testing
