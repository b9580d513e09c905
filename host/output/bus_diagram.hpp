#pragma once

#include "host/output/page.hpp"

namespace ninefold::output {

/// Boxes side by side, and below them a line for each thing that joins some of them.
struct BusDiagram {
  enum class Mark { plain, faint, warning, alarm };
  struct Box {
    std::string name;
    Mark mark = Mark::plain;
  };
  struct Line {
    std::string name;
    std::vector<std::size_t> boxes{};
    Mark mark = Mark::plain;
    bool dashed = false;
  };

  std::vector<Box> boxes{};
  std::vector<Line> lines{};
  std::string legend{};
};

/// An alarm is also marked by ✗ and a warning by !, for print without colour.
Drawing draw(const BusDiagram& diagram);

}  // namespace ninefold::output
