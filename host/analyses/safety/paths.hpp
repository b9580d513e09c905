#pragma once

#include "ninefold/placement.hpp"

namespace ninefold::analyses::safety {

/// Chooses the paths of a placement's transfers, so that one fault takes as few copies as possible.
class PathFinder {
 public:
  /// How a processor is reached.
  struct Step {
    std::size_t link;
    std::size_t sender;
  };
  /// By processor; absent for the source, and where there is no path. It may end once the targets are
  /// reached.
  using Tree = std::vector<std::optional<Step>>;

  /// No one way suits every platform.
  struct Style {
    /// A copy takes a longer path to stay clear of the others.
    bool detours = true;
    /// Links share the load; otherwise as few as possible are used.
    bool spread = true;
  };

  PathFinder(const Model& model, const Placement& placement, Style style);

  /// Starts on an edge, whose data these replicas send.
  void begin_edge(std::size_t edge, std::vector<const PlacedReplica*> sources);
  /// For each of them in turn. Later ones avoid what earlier ones use.
  Tree paths_from(const PlacedReplica& source, const std::vector<std::size_t>& targets);

 private:
  /// Processors and links are numbered together, as places.
  [[nodiscard]] std::size_t place_of(PlatformPart part) const;
  /// Marks a place, and all that a common cause takes with it but for those causes that take `spared` too.
  void avoid(std::size_t place, std::size_t spared);
  [[nodiscard]] double cost_of(std::size_t place, const std::string& lane) const;
  [[nodiscard]] Tree search(const PlacedReplica& source, const std::vector<std::size_t>& targets) const;

  const Model& model_;
  Style style_;
  /// By link: how many lanes have two or more processors on it.
  std::vector<int> lanes_on_;
  /// By processor.
  std::vector<std::vector<std::size_t>> links_;
  /// By place: its common causes, the first lane that has used it, the time that it carries, and the last
  /// search that was to avoid it.
  std::vector<std::vector<std::size_t>> causes_;
  std::vector<std::string> lane_;
  std::vector<double> load_;
  std::vector<std::size_t> avoided_in_;
  double total_load_ = 0;
  std::size_t searches_ = 0;

  std::size_t edge_ = 0;
  std::vector<const PlacedReplica*> sources_;
  /// By the edge's sources so far.
  std::vector<std::size_t> used_;
};

}  // namespace ninefold::analyses::safety
