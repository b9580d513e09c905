#include "host/output/graph_layout.hpp"

#include <set>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(GraphLayout, EachEdgeGoesLayerByLayerAndNoNodesMeet) {
  for (const Model& model :
       {generate({.tasks = 60}), read_model(example("rosace.yaml")), read_model(example("vehicle.yaml"))}) {
    const output::GraphLayout layout = output::lay_out_graph(model, true);
    std::set<std::pair<int, double>> places;
    for (const auto& node : layout.nodes)
      EXPECT_TRUE(places.emplace(node.layer, node.place).second && node.layer >= 0);
    std::size_t backwards = 0;
    for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
      const std::vector<int>& path = layout.paths.at(edge);
      for (std::size_t i = 1; i < path.size(); ++i)
        EXPECT_EQ(layout.nodes[path[i]].layer, layout.nodes[path[i - 1]].layer + 1);
      backwards += static_cast<std::size_t>(path.front()) == model.edges[edge].from ? 0 : 1;
    }
    EXPECT_EQ(backwards > 0, model.name == "ROSACE");
  }
}

}  // namespace
}  // namespace ninefold::testing
