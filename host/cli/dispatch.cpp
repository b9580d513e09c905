// All use of CLI11 is here, since its header is slow to compile.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "host/cli/help.hpp"
#include "host/core/text.hpp"
#include "ninefold/devices.hpp"

namespace ninefold::cli {
namespace {

/// CLI11's own messages for these suggest nothing.
void refuse_unknown_flags(const Command& command, const std::vector<std::string>& words) {
  std::vector<std::string> names{"--help", "--help-all", "--version"};
  for (const Parameter& parameter : command.parameters) {
    if (parameter.is_flag()) names.push_back(parameter.long_name());
  }
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string name = word.substr(0, word.find('='));
    if (!name.starts_with("--") || std::find(names.begin(), names.end(), name) != names.end()) continue;
    throw InputError(command.name + " has no flag " + quote(name) +
                     suggestion(name, std::vector<std::string_view>(names.begin(), names.end())));
  }
}

std::string shell_word(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=,.:/@%").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

ExitCode run(const Command& command, std::vector<std::string> words) {
  refuse_unknown_flags(command, words);
  CLI::App app(command.summary, "ninefold " + command.name);
  app.set_help_flag("-h,--help");
  app.set_help_all_flag("--help-all");
  app.set_version_flag("--version", "ninefold " + version());
  Arguments arguments;
  std::string line = "ninefold " + command.name;
  for (const std::string& word : words) line += " " + shell_word(word);
  arguments.set(command_line_key, line);
  for (const Parameter& parameter : command.parameters) {
    const std::string name = parameter.long_name();
    const CLI::callback_t keep = [&arguments, &parameter, name](const CLI::results_t& values) {
      if (values.size() > 1 && !parameter.takes_list())
        throw InputError(name + " is given " + std::to_string(values.size()) + " times; give it once");
      arguments.set(name, fmt::to_string(fmt::join(values, ",")));
      return true;
    };
    if (parameter.is_flag() && parameter.value.empty()) {
      app.add_flag_callback(
          parameter.name, [&arguments, name] { arguments.set(name, ""); }, parameter.help);
    } else {
      app.add_option(parameter.name, keep, parameter.help)
          ->type_name(parameter.value)
          ->multi_option_policy(parameter.is_flag() ? CLI::MultiOptionPolicy::TakeAll
                                                    : CLI::MultiOptionPolicy::Throw)
          ->required(!parameter.is_flag() && !parameter.optional);
    }
  }
  try {
    std::reverse(words.begin(), words.end());
    app.parse(words);
  } catch (const CLI::Success& asked) {
    std::cout << (asked.get_name() == "CallForVersion"
                      ? "ninefold " + version() + "\n"
                      : help_of(command, asked.get_name() == "CallForAllHelp"));
    return done;
  } catch (const CLI::ParseError& error) {
    throw InputError(printable(error.what()) + "; see `ninefold " + command.name + " --help`");
  }
  return command.run(arguments);
}

}  // namespace

ExitCode dispatch(const std::vector<Command>& commands, int argc, const char* const* argv) {
  if (argc < 2) {
    std::cerr << overview(commands);
    return bad_input;
  }
  const std::string first = argv[1];
  if (first == "help" && argc == 3)
    return dispatch(commands, 3, std::array{argv[0], argv[2], "--help"}.data());
  if (first == "--version" || first == "--help" || first == "--help-all" || first == "-h" ||
      first == "help") {
    std::cout << (first == "--version" ? "ninefold " + version() + "\n" : overview(commands));
    return done;
  }
  // Flags may also stand before the command.
  std::vector<std::string> words(argv + 1, argv + argc);
  for (auto word = words.begin(); word != words.end() && (word == words.begin() || first.starts_with('-'));
       ++word) {
    const auto command =
        std::find_if(commands.begin(), commands.end(), [&](const Command& c) { return c.name == *word; });
    if (command == commands.end()) continue;
    words.erase(word);
    return run(*command, std::move(words));
  }
  std::vector<std::string_view> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.emplace_back(command.name);
  throw InputError("unknown command " + quote(first) + suggestion(first, names));
}

}  // namespace ninefold::cli
