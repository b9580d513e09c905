#include <array>
#include <cmath>
#include <map>

#include "host/analyses/asil/heuristics.hpp"
#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(SixTasks, RcsGivesTable8) {
  const std::map<int, std::array<std::pair<double, int>, 5>> table{
      {0, {{{0.99225665, 17}, {0.99040688, 16}, {0.90483742, 16}, {0.99902971, 18}, {0.99980460, 20}}}},
      {1, {{{0.97969496, 24}, {0.98137243, 24}, {0.85214379, 22}, {0.99787492, 26}, {0.99956709, 28}}}},
      {2, {{{0.98959372, 16}, {0.98774508, 16}, {0.89583414, 14}, {0.99802525, 18}, {0.99950311, 20}}}},
      {4, {{{0.96422363, 19}, {0.96389111, 18}, {0.81873075, 18}, {0.99081007, 19}, {0.99708991, 20}}}},
      {3, {{{0.96614003, 15}, {0.96614855, 14}, {0.81873075, 15}, {0.99293484, 15}, {0.99857324, 16}}}},
      {5, {{{0.99819634, 26}, {0.99588330, 26}, {0.93239382, 22}, {0.99987338, 29}, {0.99997348, 32}}}}};
  const analyses::asil::Catalogue catalogue({}, model);
  for (const auto& [task, row] : table) {
    for (std::size_t slot = 0; slot < 5; ++slot) {
      const analyses::asil::Build& build = catalogue.greedy()[task].at(slot);
      EXPECT_NEAR(std::exp(-build.hazard), row[slot].first, 1e-8) << task << " " << slot;
      EXPECT_EQ(catalogue.money(build.cost), row[slot].second);
    }
  }
  EXPECT_NEAR(std::exp(-analyses::asil::total_hazard(analyses::asil::most_reliable(catalogue.greedy()))),
              0.99452100, 1e-8);
  double lowest = 1;
  for (const auto& builds : catalogue.greedy()) lowest *= std::exp(-builds[2].hazard);
  EXPECT_NEAR(lowest, 0.43171052, 1e-8);
}

TEST_F(SixTasks, ExactPlacementBeatsRcsWhereThePageSays) {
  const std::array<std::array<double, 5>, 2> expected{
      {{0.99225665, 0.99040688, 0.90483742, 0.99910029, 0.99980460},
       {0.98522709, 0.98137243, 0.85214379, 0.99789360, 0.99956709}}};
  const analyses::asil::Catalogue catalogue({}, model);
  for (std::size_t i = 0; i < 10; ++i)
    EXPECT_NEAR(std::exp(-catalogue.exact()[i / 5].at(i % 5).hazard), expected[i / 5][i % 5], 1e-8);
}

}  // namespace
}  // namespace ninefold::testing
