#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

const std::string small_yaml = R"(format: 1
time_unit: ms
processors:
  - {name: A, failure_rate: 1e-6}
  - {name: B, failure_rate: 100 FIT, speed: 2}
links:
  - {name: can, connects: [A, B], failure_rate: 1e-5, bandwidth: 4}
tasks:
  - {name: Bremse-ä, wcet: 500 µs}
  - name: y
    wcet: {A: 3}
edges:
  - {from: Bremse-ä, to: y, data: 8}
)";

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

TEST(Native, CountsTheListsOfALargeFileBeforeItParses) {
  // The padding makes the file large, and the bad first item shows that no parser got that far.
  const auto file = [](bool json, int processors, const std::string& first) {
    std::string text = json ? R"({"tasks": [{"name": "a,]\"["}], "processors": [)" + first
                            : "tasks: [{name: a}]\nprocessors:\n" + first;
    for (int i = 0; i < processors; ++i) {
      const std::string name = std::to_string(i);
      text += json ? std::string(i > 0 ? "," : "") + R"({"name": ")" + name + R"(", "speed": 1})"
                   : "  - name: " + name + "\n    speed: 1\n";
    }
    return text + (json ? "]}" : "#") + std::string(3 << 20, ' ') + "\n";
  };
  for (const bool json : {false, true}) {
    EXPECT_EQ(parse_model(file(json, 256, "")).processors.size(), 256);
    EXPECT_TRUE(refuses_model(file(json, 257, json ? "@" : "  - @\n"), {"256 processors"}));
  }
}

TEST(Native, CountsPastCommentsAndInFlowStyle) {
  struct Style {
    std::string head, item, tail;
  };
  // The commas and brackets in names and comments must not count, nor may a quote hide an item.
  for (const Style& style :
       std::vector<Style>{{"/* { */ {\"tasks\": [{\"name\": \"a\"}], \"processors\": [ // \",]\n",
                           R"(/* ,] */ {"name": "//N"},)", ""},
                          {"tasks: [{name: a}]\nprocessors: [ # ',]\n", "  {name: it's 'N},\n", "]"},
                          {"tasks: [{name: a}]\nprocessors:\n  [", "{name: &x 'a'',},N'}, ", "]"},
                          {"{tasks: [{name: a#b}], processors: [", R"({name: "\"},N"},)", "]}"}}) {
    const auto file = [&](int processors, const std::string& first) {
      std::string text = style.head + first;
      for (int i = 0; i < processors; ++i)
        text += std::string(style.item).replace(style.item.find('N'), 1, std::to_string(i));
      if (style.tail.empty()) text.replace(text.size() - 1, 1, "]}");
      return text + style.tail + std::string(3 << 20, ' ');
    };
    const ReadOptions options{.format = style.tail.empty() ? "json" : "yaml"};
    EXPECT_EQ(parse_model(file(256, ""), options).processors.size(), 256) << style.head;
    EXPECT_TRUE(refuses_model(file(256, "@, "), {"256 processors"}, options)) << style.head;
  }
}

TEST(PlatformFlags, FillInAndOverride) {
  const Model model = parse_model("tasks: [{name: a, wcet: 2 s}]", {.processors = 3,
                                                                    .processor_failure_rate = "3.6/h",
                                                                    .link_failure_rate = 0.5,
                                                                    .time_unit = TimeUnit::s});
  ASSERT_EQ(model.links.size(), 3);
  EXPECT_EQ(model.processors[2].failure_rate, Rate(0.001));
  EXPECT_EQ(model.links[2].failure_rate, Rate(0.5));
  EXPECT_EQ(parse_model("processors: [{name: A}, {name: B}]\ntasks: [{name: a}]", {.link_failure_rate = 0.0})
                .links.size(),
            1);
  EXPECT_TRUE(refuses_model("tasks: [{name: a}]", {"--processors", "256"}, {.processors = 257}));
  EXPECT_TRUE(refuses_model("tasks: [{name: a}]", {"--link-failure-rate", "--time-unit"},
                            {.link_failure_rate = "1/h"}));
}

TEST(PlatformFlags, IdenticalProcessorsTakeTheLongestWcetAndSaySo) {
  std::string warning;
  const Model model =
      parse_model(replaced(small_yaml, "{A: 3}", "{A: 3, B: 7}"),
                  {.processors = 4, .on_warning = [&](const std::string& text) { warning += text; }});
  EXPECT_EQ(model.tasks[1].wcet.on(3), Time(7));
  EXPECT_TRUE(contains(warning, {"longest"}));
}

TEST(PlatformFlags, APlatformFileKeepsItsOwnUnitAndIsMatchedByName) {
  Scratch scratch;
  const std::string platform = scratch.write("platform.yaml", R"(time_unit: s
processors: [{name: C, failure_rate: 2}, {name: A, failure_rate: 1}]
links: {topology: bus, failure_rate: 3, bandwidth: 5000})");
  const Model model = parse_model(small_yaml, {.platform = platform});
  EXPECT_EQ(model.tasks[1].wcet.on(1), Time(3));
  EXPECT_FALSE(model.tasks[1].wcet.on(0));
  EXPECT_EQ(model.processors[0].failure_rate, Rate(0.002));
  EXPECT_EQ(model.links[0].bandwidth, 5);

  const Model borrower = parse_model("tasks: [{name: a, wcet: {C: 500 ms}}]", {.platform = platform});
  EXPECT_EQ(borrower.tasks[0].wcet.on(0), Time(0.5));
  EXPECT_TRUE(refuses_model(replaced(small_yaml, "{A: 3}", "{B: 3}"), {"task 'y'", "same names"},
                            {.platform = platform}));

  const Model relinked = parse_model(
      small_yaml,
      {.platform = scratch.write("links.yaml", "time_unit: s\nlinks: {topology: ring, failure_rate: 1}")});
  EXPECT_EQ(relinked.processors[0].failure_rate, Rate(1e-6));
  EXPECT_EQ(relinked.links.at(0).failure_rate, Rate(0.001));
}

TEST(PlatformFlags, ABoundTaskFollowsItsProcessorByName) {
  Scratch scratch;
  const std::string text = "processors: [{name: A}, {name: B}]\ntasks: [{name: a, wcet: 1, processor: A}]";
  const std::string swapped = scratch.write("swapped.yaml", "processors: [{name: B}, {name: A}]");
  EXPECT_EQ(parse_model(text, {.platform = swapped}).tasks[0].processor, 1);
  const std::string other = scratch.write("other.yaml", "processors: [{name: B}]");
  EXPECT_TRUE(refuses_model(text, {"task 'a'", "no processor 'A'"}, {.platform = other}));
}

}  // namespace
}  // namespace ninefold::testing
