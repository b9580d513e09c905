#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "ninefold/ninefold.hpp"

namespace ninefold::testing {

std::filesystem::path example(const std::string& name);
std::filesystem::path instance(const std::string& name);
std::string file_text(const std::filesystem::path& path);
/// Fails the test unless `from` stands in the text.
std::string replaced(std::string text, const std::string& from, const std::string& to);
/// The rows of a CSV text with a header, by column name.
std::vector<std::map<std::string, std::string>> csv_rows(const std::string& text);

/// A folder that goes when the test ends.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::string path(const std::string& name = "") const { return folder_ / name; }
  /// Gives the file's path.
  std::string write(const std::string& name, const std::string& content);

 private:
  std::filesystem::path folder_;
};

/// For tests over other people's files, which are not part of the project.
class CorpusTest : public ::testing::Test {
 protected:
  void SetUp() override;
  std::filesystem::path corpus;
};

struct Outcome {
  int code;
  std::string out;
  std::string err;
};

/// Runs a shell command line in which `ninefold` is the built command.
Outcome shell(const std::string& line);

/// Whether the command line exits with `code`, and its standard error has all the parts.
::testing::AssertionResult fails(const std::string& line, int code, const std::vector<std::string>& parts);
/// With a space for each line end and its indent.
std::string unwrapped(const std::string& text);
/// A part may be broken across lines.
::testing::AssertionResult contains(const std::string& text, const std::vector<std::string>& parts);
/// Whether `action` throws an InputError whose message has all the parts.
::testing::AssertionResult refuses(const std::function<void()>& action,
                                   const std::vector<std::string>& parts);
::testing::AssertionResult refuses_model(const std::string& text, const std::vector<std::string>& parts,
                                         const ReadOptions& options = {});
::testing::AssertionResult close_to(double value, double expected, double relative);
/// Whether one of the violations is of this rule.
::testing::AssertionResult breaks(const std::vector<Violation>& violations, const std::string& rule);
::testing::AssertionResult breaks_only(const std::vector<Violation>& violations, const std::string& rule);
::testing::AssertionResult none(const std::vector<Violation>& violations);

}  // namespace ninefold::testing
