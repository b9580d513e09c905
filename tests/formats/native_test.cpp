#include "tests/formats/small_model.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

std::string curve_of(const std::string& text) {
  const Model model = parse_model(text);
  return render(model, pareto(model, {.method = ScheduleMethod::bsh}), OutputFormat::json);
}

TEST(Native, ReadsEveryExampleAndInstance) {
  int count = 0;
  for (const auto& folder : {example(""), instance("")}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() != (folder == example("") ? ".yaml" : ".json")) continue;
      EXPECT_GT(info(read_model(entry.path())).total_work, Time(0)) << entry.path();
      ++count;
    }
  }
  EXPECT_GE(count, 10);
}

TEST(Native, ReadsValuesWithTheirUnits) {
  const Model model = parse_model(small_yaml);
  EXPECT_EQ(model.tasks[0].wcet.everywhere(), Time(0.5));
  EXPECT_EQ(model.tasks[1].wcet.on(0), Time(3));
  EXPECT_FALSE(model.tasks[1].wcet.on(1));
  EXPECT_TRUE(close_to(model.processors[1].failure_rate.value().value(), 1e-7 / 3.6e6, 1e-15));
  EXPECT_EQ(model.edges[0].data, 8);
  EXPECT_EQ(model.links[0].bandwidth, 4);
}

TEST(Native, GivesTheSameResultHoweverTheFileWasSaved) {
  const std::string clean = curve_of(small_yaml);
  std::string crlf;
  std::string latin;
  for (std::size_t i = 0; i < small_yaml.size(); ++i) {
    const char c = small_yaml[i];
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
    if (c != '\xC2' && c != '\xC3')
      latin += i > 0 && small_yaml[i - 1] == '\xC3' ? static_cast<char>(c + 0x40) : c;
  }
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char c : latin) {
    little += std::string{c, '\0'};
    big += std::string{'\0', c};
  }
  for (const std::string& text :
       {"\xEF\xBB\xBF" + small_yaml, crlf, latin, little, big, "---\n" + small_yaml + "---\n",
        replaced(small_yaml, "time_unit: ms", "Time Unit: MS")}) {
    EXPECT_EQ(curve_of(text), clean);
  }
}

TEST(Native, KeepsNamesThatLookLikeOtherThings) {
  const Model model = parse_model(
      "tasks: [{name: no}, {name: 1e3}, {name: 007}, {name: null}, {name: 7}]\nedges: [{from: 007, to: no}]");
  EXPECT_EQ(model.tasks[0].name + model.tasks[1].name + model.tasks[2].name + model.tasks[3].name,
            "no1e3007null");
  EXPECT_EQ(model.edges[0].from, 2);
}

TEST(Native, FollowsAliasesAndMerges) {
  const Model model = parse_model(
      "tasks:\n- &a {name: a, wcet: &w 4, period: 9}\n- {<<: *a, name: b}\n- {name: c, wcet: *w}");
  EXPECT_EQ(model.tasks[1].name, "b");
  EXPECT_EQ(model.tasks[1].period, Time(9));
  EXPECT_EQ(model.tasks[2].wcet.everywhere(), Time(4));
}

TEST(Native, NamesLineElementAndCause) {
  const auto with = [](const std::string& from, const std::string& to) {
    return replaced(small_yaml, from, to);
  };
  EXPECT_TRUE(refuses_model(with("wcet: {A: 3}", "wcte: 3"), {"line 11", "tasks[y]", "did you mean 'wcet'"}));
  EXPECT_TRUE(refuses_model(with("{A: 3}", "{a: 3}"), {"line 11", "no processor 'a'", "'A'"}));
  EXPECT_TRUE(refuses_model(with("{A: 3}", "{A: 3, A: 4}"), {"line 11", "twice"}));
  EXPECT_TRUE(refuses_model(with("{A: 3}", "{A: 3,5}"), {"line 11", "'5'"}));
  EXPECT_TRUE(refuses_model(with("{A: 3}", "3\n    WCET: 4"), {"line 12", "twice"}));
  EXPECT_TRUE(refuses_model(with("{A: 3}", ""), {"line 11", "missing"}));
  EXPECT_TRUE(refuses_model(with("{A: 3}", "[3]"), {"line 11", "not a list"}));
  EXPECT_TRUE(refuses_model(with("1e-6", "-1"), {"line 4", "processors[A].failure_rate", "negative"}));
  EXPECT_TRUE(refuses_model(with("1e-6", ".nan"), {"line 4", "not a number"}));
  EXPECT_TRUE(refuses_model(with("name: B", "name: A"), {"line 5", "twice", "line 4"}));
  EXPECT_TRUE(refuses_model(with("to: y", "to: z"), {"line 13", "no task 'z'"}));
  EXPECT_TRUE(refuses_model(with("data: 8", "data: 8, time: 1"), {"line 13", "both"}));
  EXPECT_TRUE(refuses_model(small_yaml + "  - {from: Bremse-ä, to: y}", {"line 14", "twice", "line 13"}));
  EXPECT_TRUE(refuses_model(with("time_unit: ms\n", ""), {"line 4", "has a unit", "time_unit"}));
  EXPECT_TRUE(refuses_model(with("format: 1", "format: 2"), {"line 1", "later"}));
  EXPECT_TRUE(refuses_model(with("    wcet", "\twcet"), {"line 11", "tab"}));
  EXPECT_TRUE(refuses_model(small_yaml + "---\nname: two", {"line 15", "second"}));
}

TEST(Native, NamesLinesInJsonToo) {
  EXPECT_TRUE(
      refuses_model("{\"tasks\": [\n{\"name\": \"a\",\n\"wcet\": -1\n}]}", {"line 3", "tasks[a].wcet"}));
  EXPECT_TRUE(refuses_model("{\"tasks\": [\n{\"name\": \"a\",}]}", {"line 2", "JSON"}));
  EXPECT_TRUE(refuses_model("{\"tasks\": [],\n\"tasks\": []}", {"line 2", "twice"}));
}

TEST(Native, RefusesWhatIsNoModel) {
  EXPECT_TRUE(refuses_model(" \n", {"empty"}));
  EXPECT_TRUE(refuses_model("# nothing", {"comments"}));
  EXPECT_TRUE(refuses_model("hello", {"not a model"}));
  EXPECT_TRUE(refuses_model("tasks: []", {"no tasks"}));
  EXPECT_TRUE(refuses_model(std::string("tasks:\n\0x", 9), {"line 2", "NUL"}));
  EXPECT_TRUE(refuses_model("name: ä\ntasks: [{name: \xE4}]", {"line 2", "UTF-8"}));
  EXPECT_TRUE(refuses([] { read_model(example("two-tasks.routed.json")); }, {"this is a result"}));
  EXPECT_TRUE(refuses([] { read_model(example("absent.yaml")); }, {"absent.yaml", "No such file"}));
  EXPECT_TRUE(refuses([] { read_model(example("")); }, {"directory"}));
}

TEST(Native, RefusesInputPastALimit) {
  EXPECT_TRUE(refuses_model("tasks: " + std::string(100'000, '['), {"64 levels"}));
  EXPECT_TRUE(refuses_model("{\"tasks\": " + std::string(100'000, '['), {"64 levels"}));
  EXPECT_TRUE(refuses_model("tasks: &a [*a]", {"own anchor"}));
  std::string bomb = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 40; ++i) {
    const std::string last = "*a" + std::to_string(i - 1);
    bomb.append("a" + std::to_string(i) + ": &a" + std::to_string(i))
        .append(" [")
        .append(last)
        .append(", ")
        .append(last)
        .append("]\n");
  }
  EXPECT_TRUE(refuses_model(bomb, {"aliases"}));
}

}  // namespace
}  // namespace ninefold::testing
