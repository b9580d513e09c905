#pragma once

#include "host/sweeps/job_queue.hpp"

// A queue across MPI ranks: each call is a message to rank 0.
namespace ninefold::mpi {

class RemoteQueue : public sweeps::JobQueue {
 public:
  std::optional<sweeps::Batch> next() override;
  std::vector<std::int64_t> missing(const sweeps::Batch& batch, const std::string& model_hash) override;
  void submit(const std::vector<sweeps::Record>& records) override;
  void warn_once(const std::string& subject, const std::string& message) override;
  /// Tells rank 0 that this rank will ask for nothing more.
  static void leave();
};

/// On rank 0: answers for `queue` until all the other ranks have left.
void serve(sweeps::JobQueue& queue, int workers);

}  // namespace ninefold::mpi
