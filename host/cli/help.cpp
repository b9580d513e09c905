#include "host/cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "host/core/number_text.hpp"
#include "host/core/text.hpp"
#include "host/output/wrap.hpp"

namespace ninefold::cli {
namespace {

using output::wrapped;

/// It breaks before a flag, so that a shell still takes it.
std::string example_text(std::string_view example) {
  std::string text = "Example:\n";
  std::string line = " ";
  for (std::size_t start = 0; start < example.size();) {
    const std::size_t end = std::min(example.find(" -", start), example.size());
    if (line.size() + end - start + 3 > output::line_width) text += std::exchange(line, "   ") + " \\\n";
    line.append(" ").append(example.substr(start, end - start));
    start = end + 1;
  }
  return text + line + "\n";
}

std::string entry_of(const Parameter& parameter) {
  std::string name = parameter.name;
  if (const std::size_t comma = name.find(','); comma != std::string::npos) name.insert(comma + 1, " ");
  return wrapped(parameter.help,
                 fmt::format("  {}{}{} ", name, parameter.value.empty() ? "" : " ", parameter.value), 31);
}

}  // namespace

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "ninefold designs fault-tolerant real-time systems.\n\nUsage: ninefold COMMAND "
      "[ARGUMENTS]\n\nCommands:\n";
  for (const Command& command : commands) text += wrapped(command.summary, "  " + command.name, 16);
  return text + "\n" +
         wrapped(
             "Start with `ninefold info MODEL`, which says what a model is ready for. `ninefold COMMAND "
             "--help` lists a command's flags, and `ninefold --version` gives the version.") +
         "\n" + example_text(commands.front().example);
}

std::string help_of(const Command& command, bool all) {
  std::string usage = "Usage: ninefold " + command.name;
  std::string arguments;
  for (const Parameter& one : command.parameters) {
    if (one.is_flag()) continue;
    usage += one.optional ? " [" + one.name + "]" : " " + one.name;
    arguments += entry_of(one);
  }
  std::string text = wrapped(command.summary + ".") + "\n" + usage + " [FLAGS]\n" + arguments + "\n" +
                     example_text(command.example);
  constexpr std::array<std::pair<Topic, const char*>, 5> groups{
      {{Topic::question, "What to ask"},
       {Topic::output, "What to print"},
       {Topic::tuning, "How to find it"},
       {Topic::model, "To fill in or override the model"},
       {Topic::run, "Where and how long to run"}}};
  std::size_t hidden = 0;
  for (const auto& [topic, title] : groups) {
    std::string entries;
    for (const Parameter& one : command.parameters) {
      if (!one.is_flag() || one.topic != topic) continue;
      entries += all || one.in_help ? entry_of(one) : "";
      hidden += all || one.in_help ? 0 : 1;
    }
    if (!entries.empty()) text += fmt::format("\n{}:\n{}", title, entries);
  }
  if (!all)
    return hidden == 0 ? text
                       : text + fmt::format("\n--help-all also lists the {} that {} rarely needed here.\n",
                                            counted(hidden, "flag"), hidden == 1 ? "is" : "are");
  return text + "\nHelp:\n" + entry_of({"-h,--help", "", "List the flags that bear on this command"}) +
         entry_of({"--help-all", "", "List all its flags"}) +
         entry_of({"--version", "", "Print the version"});
}

Parameters hiding(std::string_view flags, Parameters parameters) {
  const std::vector<std::string_view> names = words(flags);
  for (Parameter& one : parameters) one.in_help = one.in_help && std::ranges::count(names, one.name) == 0;
  return parameters;
}

Parameters hiding(Topic topic, Parameters parameters) {
  for (Parameter& one : parameters)
    one.in_help = one.in_help && (one.topic != topic || one.name == "--quiet");
  return parameters;
}

}  // namespace ninefold::cli
