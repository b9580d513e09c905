#include "tests/formats/converted.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(CsvLists, StandInForAnyListOfAModel) {
  Scratch scratch;
  const std::string model =
      scratch.write("m.yaml", "time_unit: ms\nprocessors: p.csv\nlinks: l.csv\ntasks: t.csv\nedges: e.csv\n");
  scratch.write("p.csv", "Name;Failure rate (FIT)\nA;1,5\nB;2\n");
  scratch.write("l.csv", "name,connects,failure_rate\ncan,A B,0\n");
  scratch.write("e.csv", "source,target,can\nx,007,2\n");
  const auto with_tasks = [&](const std::string& table) {
    scratch.write("t.csv", table);
    return render(read_model(model), ModelFormat::yaml);
  };
  const std::string head =
      "time_unit: ms\nprocessors: [{name: A, failure_rate: 1.5 FIT}, {name: B, failure_rate: 2 FIT}]\n"
      "links: [{name: can, connects: [A, B], failure_rate: 0}]\nedges: [{from: x, to: 007, time: {can: "
      "2}}]\n";
  EXPECT_EQ(with_tasks("Measured WCETs\n\n;A;b (us)\nx;1,5;\n007;-;250\n"),
            converted(head + "tasks: [{name: x, wcet: {A: 1.5}}, {name: 007, wcet: {B: 0.25}}]"));
  const std::string costs = converted(head +
                                      "tasks: [{name: x, levels: {A: {cost: 1, wcet: {B: 2}}, C: {cost: 3, "
                                      "wcet: {B: 4}}}}, {name: 007, levels: {A: {cost: 5, wcet: {B: 6}}}}]");
  EXPECT_EQ(with_tasks("task,level,cost,B\nx,A,1,2\n007,A,5,6\nx,C,3,4\n"), costs);
  EXPECT_EQ(with_tasks("name,cost A,A.wcet.B,C cost,levels.C.wcet.B\nx,1,2,3,4\n007,5,6,,\n"), costs);
  EXPECT_TRUE(
      refuses([&] { with_tasks("name;A;Remarks\nx;1,5;\n007;2;new\nTotal;3,5;\n"); }, {"t.csv:4", "totals"}));
  EXPECT_TRUE(contains(with_tasks("name,A\nx,1\n007,2\nsum,1\n"), {"sum"}));
  EXPECT_TRUE(refuses_model("task,C,T\na,1,10\nb,2,20\nSum,3,\n", {"totals"}));
  EXPECT_TRUE(refuses([&] { with_tasks("name,A,Z\nx,1,2\n"); }, {"t.csv:1", "'Z'"}));
  EXPECT_TRUE(refuses([&] { with_tasks("name,A\nx,1\n007,slow\n"); }, {"t.csv:3", "tasks[007].wcet.A"}));
  EXPECT_TRUE(refuses([&] { with_tasks("name,A\nx,1\nx,2\n"); }, {"t.csv:3", "twice"}));
  EXPECT_TRUE(refuses([&] { with_tasks("name,level,cost,A\nx,A,1,1\nx,A,1,1\n"); }, {"t.csv:3", "twice"}));
}

}  // namespace
}  // namespace ninefold::testing
