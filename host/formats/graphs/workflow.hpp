#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "host/formats/readers.hpp"

namespace ninefold::formats {

/// What WfFormat and DAX have in common: tasks that last seconds, name their parents, and pass files.
struct Workflow {
  struct Parent {
    std::string name;
    int line;
  };

  struct Job {
    std::string id;
    /// Another name by which a parent may be meant, if no other job has it too.
    std::string alias{};
    std::optional<double> seconds{};
    std::vector<Parent> parents{};
    std::vector<std::string> inputs{};
    /// With their sizes.
    std::unordered_map<std::string, double> outputs{};
    int line = 0;
    std::vector<Parent> children{};
  };

  std::string name;
  std::vector<Job> jobs;

  /// Adds the edges that only a list of children has, with a warning.
  void adopt_children(const Source& source);
  /// An edge's data is the size of the files that its source writes and its target reads.
  [[nodiscard]] Model model(const Source& source, const Given& given) const;
};

}  // namespace ninefold::formats
