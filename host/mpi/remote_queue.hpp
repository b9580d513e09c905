#pragma once

#include "host/sweeps/job_queue.hpp"

// A desk across MPI ranks: each call is a message to rank 0.
namespace ninefold::mpi {

class RemoteDesk : public sweeping::Desk {
 public:
  std::optional<sweeping::Batch> next() override;
  std::vector<std::int64_t> missing(const sweeping::Batch& batch, const std::string& model_hash) override;
  void hand_in(const std::vector<sweeping::Record>& records) override;
  /// Tells rank 0 that this rank will ask for nothing more.
  static void leave();
};

/// On rank 0: answers for `desk` until all the other ranks have left.
void serve(sweeping::Desk& desk, int workers);

}  // namespace ninefold::mpi
