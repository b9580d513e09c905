#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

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

}  // namespace
}  // namespace ninefold::testing
