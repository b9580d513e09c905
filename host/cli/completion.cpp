#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "host/cli/commands.hpp"
#include "host/core/names.hpp"

namespace ninefold::cli {
namespace {

enum class Shell { bash, zsh, fish };
constexpr auto shell_names = names_of<Shell>("bash", "zsh", "fish");

/// The branches of a `case` on the command and the word before the cursor, each of which sets `offers`.
std::string cases_of(const std::vector<Command>& commands) {
  std::string values;
  std::string flags;
  for (const Command& command : commands) {
    std::string names = "--help --help-all";
    for (const Parameter& one : command.parameters) {
      if (one.is_flag()) names += " " + one.long_name();
      if (!one.choices.empty())
        values += fmt::format("    '{} {}') offers='{}' ;;\n", command.name,
                              one.is_flag() ? one.name : command.name, fmt::join(one.choices, " "));
    }
    flags += fmt::format("    '{} '*) [[ $word != -* ]] || offers='{}' ;;\n", command.name, names);
  }
  std::string names;
  for (const Command& command : commands) names += command.name + " ";
  return fmt::format("    ' '*) offers='{}--help --version' ;;\n{}{}", names, values, flags);
}

std::string fish_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word.append(c == '\'' || c == '\\' ? "\\" : "").push_back(c);
  return word + "'";
}

std::string fish_completion(const std::vector<Command>& commands) {
  std::string text;
  for (const Command& command : commands) {
    text += fmt::format("complete -c ninefold -n __fish_use_subcommand -f -a {} -d {}\n", command.name,
                        fish_word(command.summary));
    for (const Parameter& one : command.parameters) {
      if (!one.is_flag() && one.choices.empty()) continue;
      text += fmt::format("complete -c ninefold -n '__fish_seen_subcommand_from {}'{}{} -d {}\n",
                          command.name, one.is_flag() ? " -l " + one.long_name().substr(2) : "",
                          !one.choices.empty() ? fmt::format(" -x -a '{}'", fmt::join(one.choices, " "))
                          : one.value.empty()  ? ""
                                               : " -r",
                          fish_word(one.help));
    }
  }
  return text;
}

}  // namespace

std::string completion(std::string_view shell, const std::vector<Command>& commands) {
  const Shell kind = shell_names.parse(shell);
  if (kind == Shell::fish) return fish_completion(commands);
  if (kind == Shell::zsh) {
    return fmt::format(R"(#compdef ninefold
_ninefold() {{
  local word=$words[CURRENT] command= offers=
  ((CURRENT == 2)) || command=$words[2]
  case "$command $words[CURRENT-1]" in
{}  esac
  if [[ -n $offers ]]; then compadd -- ${{=offers}}; else _files; fi
}}
compdef _ninefold ninefold
[[ $funcstack[1] != _ninefold ]] || _ninefold
)",
                       cases_of(commands));
  }
  return fmt::format(R"(# shellcheck shell=bash
_ninefold() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} command='' offers=''
  ((COMP_CWORD == 1)) || command=${{COMP_WORDS[1]}}
  case "$command ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}}
complete -o default -F _ninefold ninefold
)",
                     cases_of(commands));
}

Command completion_command() {
  return {"completion",
          "Print a script with which a shell completes commands and flags",
          "source <(ninefold completion bash)",
          {{.name = "SHELL", .value = "", .help = "bash, zsh or fish", .choices = shell_names.spellings}},
          [](const Arguments& arguments) {
            std::cout << arguments
                             .parsed("SHELL",
                                     [](std::string_view shell) { return completion(shell, all_commands()); })
                             .value();
            return done;
          }};
}

}  // namespace ninefold::cli
