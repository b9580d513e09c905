#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// The model as our own format has it, which shows all that was read.
std::string converted(const std::string& text, const ReadOptions& options = {}) {
  return render(parse_model(text, options), ModelFormat::yaml);
}

TEST(Dot, ReadsTheQuirksOfTheField) {
  EXPECT_TRUE(contains(converted(R"(// a comment
digraph "a b" { i [D=8, T=9.5]; a ["Weight "=10000000000000]; "b c" [ "Weight "="2e3" ]; root -> a [size=-1]; a -> "b c" [size="5"]; "b c" -> end })"),
                       {"{name: a, wcet: 10000000000000, period: 9.5, deadline: 8}", "{name: root, wcet: 0",
                        "{from: root, to: a}", "{from: a, to: \"b c\", data: 5}"}));
  EXPECT_TRUE(contains(
      converted("digraph { a [label=3]; b [label=\"4\"]; a -> b [label=1] }\nstrict digraph { a [size=7] }"),
      {"{name: \"0/b\", wcet: 4}", "{name: \"1/a\", wcet: 7}", "time: 1}"}));
  EXPECT_FALSE(info(parse_model("digraph { a [label=start]; a -> {b c} }")).total_work);
}

TEST(Dot, NamesTheLineOfAFaultAndRecovers) {
  EXPECT_TRUE(refuses_model("digraph {\na -> b\nc -> ;\n}", {"line 3", "DOT"}));
  EXPECT_TRUE(refuses_model("digraph {\na [label=\"x]\n}", {"DOT"}));
  EXPECT_TRUE(refuses_model("digraph {\na -> b\na -> b\n}", {"line 3", "twice"}));
  EXPECT_TRUE(refuses_model("digraph {\n\na [size=-2]\n}", {"line 3", "'a'", "negative"}));
  EXPECT_TRUE(refuses_model("graph { a -- b }", {"undirected"}));
  EXPECT_TRUE(refuses_model("digraph " + std::string(100, '{'), {"64 levels"}));
  std::string group = "{";
  for (int i = 0; i < 4000; ++i) group += " n" + std::to_string(i);
  EXPECT_TRUE(refuses_model("digraph { " + group + "} -> " + group + "} }", {"10000000 edges"}));
}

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

TEST(Saga, JoinsBothDirectionsAndDropsSelfLinks) {
  const Model model = parse_model(
      R"({"task_graph": {"tasks": [{"name": "a", "cost": 6}], "dependencies": []}, "network": {"nodes": [{"name": "n", "speed": 3}, {"name": "m", "speed": 1}],
"edges": [{"source": "n", "target": "n", "speed": Infinity}, {"source": "m", "target": "n", "speed": 2}, {"source": "n", "target": "m", "speed": 5}]}})");
  ASSERT_EQ(model.links.size(), 1);
  EXPECT_EQ(model.links[0].bandwidth, 2);
  EXPECT_EQ(wcet_on(model, model.tasks[0].wcet, 0), 2);
}

TEST(McDag, ReadsBothDialectsVotersAndFirmTasks) {
  const Model model = parse_model(R"(<mcsystem><mcdag name="g" deadline="30">
<actor name="a"><clo>1</clo><chi>0</chi><fprob>0.2</fprob></actor><ftm name="v" type="voter"><clo>1</clo><chi>0</chi><vtask>a</vtask><replicas>3</replicas></ftm>
<ports><port srcActor="a" dstActor="v"/></ports></mcdag>
<mcdag name="h" deadline="15"><actor name="a"><wcet number="0">2</wcet><wcet number="1">4</wcet></actor></mcdag><cores number="1"/></mcsystem>)");
  EXPECT_EQ(info(model).tasks, 2);
  EXPECT_EQ(model.tasks[2].name, "h/a");
  EXPECT_TRUE(
      close_to(availability(model).outputs.at(0).unavailability[Policy::contain].value(), 0.104, 1e-14));
}

TEST(McDag, CountsTheLevelsOfItsBudgetsWhereNoneAreDeclared) {
  const Model model = parse_model(R"(<mcsystem><mcdag name="g" deadline="9"><actor name="a">
<wcet number="0">1</wcet><wcet number="1">2</wcet><wcet number="2">3</wcet></actor></mcdag><cores number="1"/></mcsystem>)");
  EXPECT_TRUE(refuses([&] { availability(model); }, {"3 criticality levels"}));
}

TEST(TaskSetCsv, GivesTheCleanResultHoweverItWasSaved) {
  const std::string clean = converted("name,wcet,period,processor\na,1.5,10,c\n\"b,2\",2.125,20,c\n");
  for (const char* text :
       {"\xEF\xBB\xBFTask;C;T;PE;BCET\r\na;1,5;10;c;1\r\nb,2;2,125;20;c;n/a;n/a\r\n",
        "Brake ECU\n,,,\n Name , WCET , Period , Core\n\n a , 1.5 , 10 , c\n \"b,2\" , 2.125 , 20 , c\n,,,\n",
        "sep=\t\ntask_name\twcet\tperiod\tresource\na\t1.5\t10\tc\nb,2\t2.125\t20\tc"}) {
    EXPECT_EQ(converted(text), clean);
  }
  EXPECT_TRUE(contains(converted("name,WCET (µs),period [ms]\na,500,2\n"),
                       {"time_unit: us", "wcet: 500, period: 2000"}));
}

TEST(TaskSetCsv, RefusesWhatIsAmbiguous) {
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1,5,10\n", {"line 2", "decimal comma"}));
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1,\"1,000\"\n", {"line 2", "thousands"}));
  EXPECT_TRUE(refuses_model("name;wcet;period\na;1,5;1.000\n", {"line 2", "thousands"}));
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1\n", {"line 2", "2 fields"}));
  EXPECT_TRUE(refuses_model("name,wcet,C\na,1,2\n", {"line 1", "keep one"}));
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1,2\na,1,2\n", {"line 3", "twice"}));
}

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

TEST(Convert, RoundTripsEveryBitAndName) {
  const std::vector<std::string> names{
      "<b>&\"x",          "=1+1", "制動", "no", "1e3", "007", "a: b #c", "~", " pad ", "tab\there",
      "\u2028\u0085\x7F", "<<"};
  for (int seed = 0; seed < 60; ++seed) {
    Model model = seed < 30 ? wild_model(seed, 12, 4, seed % 3 == 0)
                            : generate({.kind = static_cast<ModelKind>(seed % 5),
                                        .seed = static_cast<std::uint64_t>(seed),
                                        .tasks = 12});
    for (std::size_t i = 0; i < names.size(); ++i) model.tasks[i].name = names[i];
    if (!model.processors.empty()) model.processors[0].name = names[seed % names.size()];
    model.tasks[0].overrun_probability = 1e-15;
    model.tasks[1].fault_tolerance = {ToleranceKind::recovery_block, 2, std::nullopt, 0.1, 1.0 / 3, 0.99};
    const std::string json = render(model, ModelFormat::json);
    EXPECT_EQ(render(parse_model(json), ModelFormat::json), json);
    EXPECT_EQ(render(parse_model(render(model, ModelFormat::yaml)), ModelFormat::json), json);
    EXPECT_EQ(parse_model(json).tasks[0].overrun_probability, Probability(1e-15));
    const Model drawn = parse_model(render(model, ModelFormat::dot));
    EXPECT_TRUE(std::ranges::equal(drawn.tasks, model.tasks, {}, &Task::name, &Task::name));
    EXPECT_EQ(info(drawn).critical_path, info(model).critical_path);
  }
  Model drone = read_model(example("uav.yaml"));
  for (std::size_t i = 0; i < 3; ++i) drone.tasks[4 + i].name = names[i];
  EXPECT_TRUE(
      contains(export_prism(drone, availability(drone)).automaton, {"// <b>&\"x\n", "// =1+1\n", "'制動'"}));
}

TEST(Limits, ALongChainNeedsNoRecursion) {
  std::string chain = "30000\n";
  for (int i = 1; i <= 30'000; ++i) chain += std::to_string(i) + " 1 1 " + std::to_string(i - 1) + "\n";
  const Model model =
      parse_model(chain, {.processors = 2, .processor_failure_rate = 0.0, .link_failure_rate = 0.0});
  EXPECT_EQ(schedule(model, {.max_failure_rate = 0, .method = ScheduleMethod::bsh}).figures.makespan,
            Time(30'000));
  Scratch scratch;
  std::filesystem::resize_file(scratch.write("big.yaml", ""), (256U << 20U) + 1);
  EXPECT_TRUE(refuses([&] { read_model(scratch.path("big.yaml")); }, {"256 MiB"}));
}

using FieldCorpus = CorpusTest;

TEST_F(FieldCorpus, EachTaskGraphSchedulesAndConvertsToTheSameResult) {
  int count = 0;
  for (const auto& row : csv_rows(file_text(corpus / "expected.csv"))) {
    const std::string& file = row.at("file");
    if (file.ends_with("usecase1.csv") || file == "mcdag/fcs.xml") continue;
    SCOPED_TRACE(file);
    ReadOptions options{.processor_failure_rate = 1e-6, .link_failure_rate = 1e-6};
    if (read_model(corpus / file).processors.empty()) options.processors = 3;
    if (file.ends_with("jobset-fig1a.csv"))
      options.columns = {{"ignore", "Arrival min"}, {"ignore", "Arrival max"}, {"ignore", "Deadline"}};
    Model model = read_model(corpus / file, options);
    // A converted model no longer has what was not read, or the file's own names.
    model.source_keys.clear();
    const Model again = parse_model(render(model, ModelFormat::yaml));
    const ScheduleOptions goal{.max_failure_rate = 1e-5, .max_replicas = 2, .effort = 0.002};
    const ScheduleResult result = schedule(model, goal);
    EXPECT_TRUE(none(check(model, result).violations));
    EXPECT_EQ(render(again, schedule(again, goal), OutputFormat::json),
              render(model, result, OutputFormat::json));
    ++count;
  }
  EXPECT_GE(count, 37);
}

}  // namespace
}  // namespace ninefold::testing
