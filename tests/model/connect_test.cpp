#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Connect, NamesLinksInProcessorOrder) {
  Model model{.processors = {{"A"}, {"B"}, {"C"}, {"D"}}};
  const auto names = [&](Topology topology) {
    connect(model, topology, 0);
    std::string text;
    for (const Link& link : model.links) text += link.name + " ";
    return text;
  };
  EXPECT_EQ(names(Topology::complete), "A-B A-C A-D B-C B-D C-D ");
  EXPECT_EQ(names(Topology::ring), "A-B A-D B-C C-D ");
  EXPECT_EQ(names(Topology::bus), "bus ");
  model.processors.resize(2);
  EXPECT_EQ(names(Topology::ring), "A-B ");
}

}  // namespace
}  // namespace ninefold::testing
