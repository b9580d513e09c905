#include <cstdlib>

#include "bench/harness.hpp"

namespace ninefold::bench {
namespace {

void add_table(const std::string& name, const std::vector<std::string>& arguments, int exit_code = 0) {
  add("table/" + name, [=](State& state) {
    for ([[maybe_unused]] auto iteration : state)
      expect(state, run_command(state, arguments) == exit_code, "the command gave another verdict");
  })->Iterations(1);
}

const Suite rates_suite([] {
  add_table("rosace", {"schedule", NINEFOLD_SOURCE_DIR "/examples/rosace.yaml", "--tolerate", "1"});
  const char* corpus = std::getenv("NINEFOLD_CORPUS");
  if (corpus == nullptr) return;
  const std::string folder = std::string(corpus) + "/amalthea/";
  const std::string platform = instance("four-ecus.yaml").string();
  add_table("brake_by_wire",
            {"schedule", folder + "brake-by-wire.amxmi", "--platform", platform, "--tolerate", "1"});
  add_table("waters2019",
            {"schedule", folder + "waters2019-original.amxmi", "--processor-failure-rate", "1000FIT"}, 1);
  add_table(
      "waters2019_tenth_of_the_work",
      {"schedule", folder + "waters2019-original.amxmi", "--wcet-factor", "0.1", "--processor-failure-rate",
       "1000FIT", "--link-failure-rate", "1000FIT", "--bandwidth", "10GB/s", "--tolerate", "0"});
});

}  // namespace
}  // namespace ninefold::bench
