// ninefold-mpi: `sweep` over MPI ranks. Rank 0 hands out the work and is the store's one writer.
#include <mpi.h>

#include "host/cli/commands.hpp"
#include "host/cli/sweep_command.hpp"
#include "host/cli/terminal.hpp"
#include "host/mpi/remote_queue.hpp"
#include "host/sweeps/workers.hpp"

namespace ninefold::mpi {
namespace {

struct Place {
  int rank = 0;
  int ranks = 1;
  /// Among the workers of this machine.
  int local_rank = 0;
  int local_ranks = 1;
};

Place find_place() {
  Place place;
  MPI_Comm_rank(MPI_COMM_WORLD, &place.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &place.ranks);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, place.rank == 0 ? MPI_UNDEFINED : MPI_COMM_TYPE_SHARED, 0,
                      MPI_INFO_NULL, &machine);
  if (machine == MPI_COMM_NULL) return place;
  MPI_Comm_rank(machine, &place.local_rank);
  MPI_Comm_size(machine, &place.local_ranks);
  MPI_Comm_free(&machine);
  return place;
}

std::optional<SweepResult> take_part(const Place& place, const std::filesystem::path& plan,
                                     const std::filesystem::path& store, const SweepOptions& options,
                                     const cli::Invocation& call) {
  if (place.ranks == 1) return sweep(plan, store, options, call.executor());
  const sweeps::Plan jobs(plan);
  if (place.rank == 0) {
    sweeps::StoreQueue queue(jobs, store, options);
    serve(queue, place.ranks - 1);
    return queue.finish();
  }
  const Executor executor = call.executor();
  // Ranks that share a machine take one thread each, unless they are told otherwise.
  const Executor own = executor.threads() == 0 && place.local_ranks > 1 ? executor.with_threads(1) : executor;
  RemoteQueue queue;
  sweeps::work(jobs, queue, Run(own, options.control), place.local_rank);
  RemoteQueue::leave();
  return std::nullopt;
}

int run_ranks(int argc, char** argv) {
  const Place place = find_place();
  cli::Command command =
      cli::sweep_command([&](const auto&... arguments) { return take_part(place, arguments...); });
  command.run = [run = command.run](const cli::Arguments& arguments) {
    if (arguments.has("--merge") || arguments.has("--no-run"))
      throw InputError("--merge and --no-run need no ranks; use plain `ninefold sweep`");
    return run(arguments);
  };
  return cli::run_main({command}, argc, argv);
}

}  // namespace
}  // namespace ninefold::mpi

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) {
    ninefold::cli::tell(
        "error: this MPI cannot be called from several threads in turn (MPI_THREAD_SERIALIZED); use shards "
        "instead");
    MPI_Abort(MPI_COMM_WORLD, ninefold::cli::bad_environment);
  }
  const int code = ninefold::mpi::run_ranks(argc, argv);
  // Other ranks may be waiting for this one.
  if (code != 0) MPI_Abort(MPI_COMM_WORLD, code);
  MPI_Finalize();
  return code;
}
