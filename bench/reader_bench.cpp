#include <fmt/format.h>

#include "bench/harness.hpp"
#include "host/core/limits.hpp"

namespace ninefold::bench {
namespace {

void read_text(State& state, const std::string& text, int code) {
  const TemporaryFile file(text);
  for ([[maybe_unused]] auto iteration : state)
    expect(state, run_command(state, {"info", file.path(), "--quiet"}) == code, "another exit code");
}

std::string chain(std::size_t tasks, ModelFormat format) {
  Model model;
  for (std::size_t i = 0; i < tasks; ++i) {
    model.tasks.push_back({.name = fmt::format("t{}", i), .wcet = 1.0});
    if (i > 0) model.edges.push_back({.from = i - 1, .to = i});
  }
  return render(model, format);
}

/// `head`, then `count` items in which `{0}` is the item's number, then `tail`.
std::string repeated(std::string head, std::string_view item, std::size_t count, std::string_view tail) {
  for (std::size_t i = 0; i < count; ++i) head += fmt::format(fmt::runtime(item), i);
  return head.append(tail);
}

void add_refusal(const std::string& name, const std::function<std::string()>& text) {
  add("refuse/" + name, [=](State& s) { read_text(s, text(), 2); })->Iterations(1);
}

const Suite reader_suite([] {
  for (const auto& format : {std::pair{"yaml", ModelFormat::yaml}, {"json", ModelFormat::json}}) {
    for (const std::size_t tasks : {100'000, 1'000'000})
      add(fmt::format("read/{}/{}", format.first, tasks),
          [=](State& s) { read_text(s, chain(tasks, format.second), 0); });
  }
  add_refusal("bytes", [] { return std::string(limits::file_bytes + 1, ' '); });
  add_refusal("nesting", [] { return "tasks: " + std::string(1'000'000, '['); });
  add_refusal("processors",
              [] { return repeated("tasks: [{name: a}]\nprocessors:\n", "- name: p{0}\n", 257, ""); });
  add_refusal("tasks/yaml",
              [] { return repeated("tasks:\n", "- {{name: t{0}, wcet: 1}}\n", limits::tasks + 1, ""); });
  add_refusal("tasks/json", [] {
    return repeated(R"({"tasks": [)", R"({{"name": "t{0}", "wcet": 1}},)", limits::tasks,
                    R"({"name": "z"}]})");
  });
  add_refusal("tasks/dot", [] { return repeated("digraph {\n", "t{0};\n", limits::tasks + 1, "}"); });
  add_refusal("edges/yaml",
              [] { return repeated("edges:\n", "- {{from: a, to: b}}\n", limits::edges + 1, ""); });
  add_refusal("edges/yaml_flow",
              [] { return repeated("edges: [", "{{from: a, to: b}}, ", limits::edges + 1, "]"); });
  add_refusal("edges/json", [] {
    return repeated(R"({"edges": [)", R"({{"from":"a","to":"b"}},)", limits::edges, "{}]}");
  });
  add_refusal("aliases", [] {
    std::string text = "tasks: &a0 [x, x, x, x, x, x, x, x]\n";
    for (int i = 1; i < 20; ++i)
      text += fmt::format("k{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", i, i - 1);
    return text;
  });
});

}  // namespace
}  // namespace ninefold::bench
