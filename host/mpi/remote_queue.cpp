#include "host/mpi/remote_queue.hpp"

#include <mpi.h>

#include <chrono>
#include <nlohmann/json.hpp>
#include <thread>

namespace ninefold::mpi {
namespace {

using nlohmann::json;
using sweeps::Batch;
using sweeps::Record;

enum Tag { next_tag, missing_tag, submit_tag, warn_tag, leave_tag };

struct Message {
  int sender;
  int tag;
  json content;
};

void send(int rank, int tag, const json& content) {
  const std::vector<std::uint8_t> bytes = json::to_cbor(content);
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

Message receive() {
  // MPI's own wait spins, and would take a core from a worker.
  MPI_Status status;
  for (int arrived = 0;
       MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status), arrived == 0;)
    std::this_thread::sleep_for(std::chrono::microseconds(50));
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::vector<std::uint8_t> bytes(size);
  MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return {status.MPI_SOURCE, status.MPI_TAG, json::from_cbor(bytes)};
}

json ask(int tag, const json& question) {
  send(0, tag, question);
  return receive().content;
}

}  // namespace

std::optional<Batch> RemoteQueue::next() {
  const json answer = ask(next_tag, nullptr);
  return answer.is_null() ? std::nullopt : std::optional(Batch{answer[0], answer[1], answer[2]});
}

std::vector<std::int64_t> RemoteQueue::missing(const Batch& batch, const std::string& model_hash) {
  return ask(missing_tag, json::array({batch.model, batch.first, batch.last, model_hash}));
}

void RemoteQueue::submit(const std::vector<Record>& records) {
  json rows = json::array();
  for (const Record& one : records)
    rows.push_back(
        json::array({one.model_hash, one.settings, one.model_name, one.status, one.reason, one.figures}));
  send(0, submit_tag, rows);
}

void RemoteQueue::warn_once(const std::string& subject, const std::string& message) {
  send(0, warn_tag, json::array({subject, message}));
}

void RemoteQueue::leave() { send(0, leave_tag, nullptr); }

void serve(sweeps::JobQueue& queue, int workers) {
  while (workers > 0) {
    const auto [sender, tag, content] = receive();
    if (tag == next_tag) {
      const std::optional<Batch> batch = queue.next();
      send(sender, tag, batch ? json::array({batch->model, batch->first, batch->last}) : json());
    } else if (tag == missing_tag) {
      send(sender, tag, queue.missing({content[0], content[1], content[2]}, content[3]));
    } else if (tag == submit_tag) {
      std::vector<Record> records;
      for (const json& row : content) records.push_back({row[0], row[1], row[2], row[3], row[4], row[5]});
      queue.submit(records);
    } else if (tag == warn_tag) {
      queue.warn_once(content[0], content[1]);
    } else {
      --workers;
    }
  }
}

}  // namespace ninefold::mpi
