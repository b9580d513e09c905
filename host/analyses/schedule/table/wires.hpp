#pragma once

#include <map>

#include "host/analyses/schedule/table/problem.hpp"

namespace ninefold::analyses::schedule::table {

/// How one edge's data gets from the replicas of its writer to those of its reader, in every job. Replicas
/// are named by their places among their task's hosts.
struct Wires {
  /// Copies with the same first hops share them.
  struct Hop {
    int source;
    /// The hop before, or -1.
    int parent;
    int sender;
    int link;
    double duration;
  };
  struct Copy {
    int source;
    int target;
    /// -1 within a processor.
    int last_hop;
    /// The scenarios that cut its path, and the hazard of that path in one job.
    Bits cut;
    double hazard;
  };

  std::vector<Hop> hops;
  /// By target.
  std::vector<Copy> copies;
  /// The targets that no path reaches.
  int unserved = 0;
};

/// Works out wires, and remembers them. For one thread.
class WireCache {
 public:
  explicit WireCache(const Problem& problem);

  /// They last until `tidy`.
  const Wires& wires(int edge, const Design& design);
  void tidy();

 private:
  /// Each step is a sender and a link.
  struct Route {
    std::vector<std::pair<int, int>> steps{};
    double time = 0;
  };

  std::optional<Route> quickest(int edge, int from, int to, std::size_t scenario) const;
  void add_copy(int edge, int source, int target, const Route& route, Wires& wires) const;
  void serve(int edge, const Design& design, int target, Wires& wires) const;

  const Problem& problem_;
  /// By processor.
  std::vector<std::vector<int>> links_at_;
  std::map<std::vector<int>, Wires> known_;
  std::vector<int> key_;
  std::size_t words_kept_ = 0;
};

}  // namespace ninefold::analyses::schedule::table
