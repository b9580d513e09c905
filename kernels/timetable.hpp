#pragma once

#include <cstdint>
#include <vector>

namespace ninefold::kernels {

enum class EntryKind : std::uint8_t { replica, gather, scatter };

/// A replica, or one hop of a transfer between a replica and a router.
struct Entry {
  /// The task of a replica, or the edge of a transfer.
  int subject = 0;
  /// Of a transfer. One within a processor has a single entry, with the link that stands for no hop.
  int link = 0;
  /// That of the replica.
  std::uint8_t processor = 0;
  EntryKind kind = EntryKind::replica;

  friend bool operator==(const Entry&, const Entry&) = default;
};

/// A routed schedule with any routes and any order on each resource. An entry stands after all that it waits
/// for, and starts as soon as those and the earlier entries of its processor or link allow.
struct Timetable {
  std::vector<Entry> entries;
  /// By edge.
  std::vector<std::uint8_t> routers;

  friend bool operator==(const Timetable&, const Timetable&) = default;
};

/// A timetable in memory that has room for more entries.
struct TimetableView {
  Entry* entries;
  int* size;
  std::uint8_t* routers;
};

}  // namespace ninefold::kernels
