#include "tests/support/helpers.hpp"

#include <sys/wait.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace ninefold::testing {

using ::testing::AssertionFailure;
using ::testing::AssertionResult;
using ::testing::AssertionSuccess;

std::filesystem::path example(const std::string& name) {
  return std::filesystem::path(NINEFOLD_SOURCE_DIR) / "examples" / name;
}

std::filesystem::path instance(const std::string& name) {
  return std::filesystem::path(NINEFOLD_SOURCE_DIR) / "bench" / "instances" / name;
}

std::string file_text(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  EXPECT_NE(at, std::string::npos) << from;
  return at == std::string::npos ? text : text.replace(at, from.size(), to);
}

std::vector<std::map<std::string, std::string>> csv_rows(const std::string& text) {
  std::vector<std::map<std::string, std::string>> rows;
  std::vector<std::string> header;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (const char c : line) {
      if (c == '"') quoted = !quoted;
      if (c == ',' && !quoted) cells.emplace_back();
      if (c != '"' && c != '\r' && (c != ',' || quoted)) cells.back() += c;
    }
    if (!header.empty()) rows.emplace_back();
    for (std::size_t i = 0; i < header.size(); ++i) rows.back()[header[i]] = cells.at(i);
    if (header.empty()) header = cells;
  }
  return rows;
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "ninefold-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("no scratch folder");
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) {
  std::ofstream(folder_ / name, std::ios::binary) << content;
  return path(name);
}

void CorpusTest::SetUp() {
  const char* folder = std::getenv("NINEFOLD_CORPUS");
  if (folder == nullptr || *folder == 0) GTEST_SKIP() << "NINEFOLD_CORPUS is not set";
  corpus = folder;
}

Outcome shell(const std::string& line) {
  const Scratch scratch;
  const std::string script = "cd '" NINEFOLD_SOURCE_DIR "'; PATH='" NINEFOLD_BINARY_DIR "':\"$PATH\"; { " +
                             line + "\n} >" + scratch.path("out") + " 2>" + scratch.path("err");
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, file_text(scratch.path("out")),
          file_text(scratch.path("err"))};
}

std::string unwrapped(const std::string& text) {
  std::string joined;
  for (std::size_t i = 0; i < text.size(); ++i) {
    joined += text[i] == '\n' ? ' ' : text[i];
    if (text[i] == '\n') i = std::min(text.find_first_not_of(' ', i + 1), text.size()) - 1;
  }
  return joined;
}

AssertionResult contains(const std::string& text, const std::vector<std::string>& parts) {
  for (const std::string& part : parts) {
    if (text.find(part) == std::string::npos && unwrapped(text).find(part) == std::string::npos)
      return AssertionFailure() << "no \"" << part << "\" in: " << text.substr(0, 3000);
  }
  return AssertionSuccess();
}

AssertionResult fails(const std::string& line, int code, const std::vector<std::string>& parts) {
  const Outcome outcome = shell(line);
  if (outcome.code != code) return AssertionFailure() << "exit " << outcome.code << ": " << outcome.err;
  return contains(outcome.err, parts);
}

AssertionResult refuses(const std::function<void()>& action, const std::vector<std::string>& parts) {
  try {
    action();
  } catch (const InputError& error) {
    return contains(error.what(), parts);
  }
  return AssertionFailure() << "it was accepted";
}

AssertionResult refuses_model(const std::string& text, const std::vector<std::string>& parts,
                              const ReadOptions& options) {
  return refuses([&] { parse_model(text, options); }, parts);
}

AssertionResult close_to(double value, double expected, double relative) {
  if (value == expected || std::abs(value - expected) <= relative * std::abs(expected))
    return AssertionSuccess();
  return AssertionFailure() << value << " is not within " << relative << " of " << expected;
}

AssertionResult breaks(const std::vector<Violation>& violations, const std::string& rule) {
  for (const Violation& violation : violations) {
    if (violation.rule == rule) return AssertionSuccess();
  }
  return AssertionFailure() << "no violation of " << rule << "; " << none(violations).message();
}

AssertionResult breaks_only(const std::vector<Violation>& violations, const std::string& rule) {
  for (const Violation& violation : violations) {
    if (violation.rule != rule)
      return AssertionFailure() << "beside " << rule << ", " << violation.rule << ": " << violation.message;
  }
  return breaks(violations, rule);
}

AssertionResult none(const std::vector<Violation>& violations) {
  if (violations.empty()) return AssertionSuccess();
  return AssertionFailure() << violations.front().rule << ": " << violations.front().message;
}

}  // namespace ninefold::testing
