#include "bench/harness.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>

namespace ninefold::bench {
namespace {

bool all_right = true;

std::vector<void (*)()>& suites() {
  static std::vector<void (*)()> all;
  return all;
}

std::string processor_name() {
  std::ifstream about("/proc/cpuinfo");
  for (std::string line; std::getline(about, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(':') + 2);
  }
  return "An unknown processor";
}

}  // namespace

Suite::Suite(void (*register_all)()) { suites().push_back(register_all); }

benchmark::internal::Benchmark* add(const std::string& name, const std::function<void(State&)>& body) {
  return benchmark::RegisterBenchmark(name.c_str(), body)->UseRealTime()->Unit(benchmark::kMillisecond);
}

void add_kernel(const std::string& name, const std::function<void(State&, const kernels::Context&)>& body) {
  std::vector<std::pair<std::string, kernels::Context>> variants{
      {"reference", {Backend::reference}},
      {"cpu_scalar", {.backend = Backend::cpu, .threads = 1, .widest_vectors = kernels::VectorSet::baseline}},
      {"cpu_1", {Backend::cpu, 1}},
      {"cpu_2", {Backend::cpu, 2}}};
  if (kernels::cuda::status().available) variants.push_back({"cuda", {Backend::cuda}});
  for (const auto& variant : variants) {
    add("kernel/" + name + "/" + variant.first,
        [body, variant](State& state) { body(state, variant.second); });
  }
}

void expect(State& state, bool right, const char* what) {
  if (right) return;
  all_right = false;
  state.SkipWithError(what);
}

std::filesystem::path instance(const std::string& name) {
  return std::filesystem::path(NINEFOLD_SOURCE_DIR) / "bench" / "instances" / name;
}

double seconds_for(const std::function<void()>& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

TemporaryFile::TemporaryFile(std::string_view content)
    : folder_(std::filesystem::temp_directory_path() / "ninefold-bench-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw EnvironmentError("cannot make a temporary folder");
  std::ofstream(path()) << content;
}

TemporaryFile::~TemporaryFile() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

int run_command(State& state, const std::vector<std::string>& arguments) {
  // A child of this process would inherit its peak, so GNU time stands between.
  const std::string report =
      std::filesystem::temp_directory_path() / ("ninefold-bench-" + std::to_string(getpid()));
  std::vector<std::string> words{"/usr/bin/time", "-q", "-f", "%M", "-o", report, NINEFOLD_COMMAND};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status = -1;
  if (posix_spawn(&child, argv[0], &actions, nullptr, argv.data(), environ) == 0) waitpid(child, &status, 0);
  posix_spawn_file_actions_destroy(&actions);
  double kibibytes = 0;
  std::ifstream(report) >> kibibytes;
  std::filesystem::remove(report);
  state.counters["peak_mb"] = kibibytes * 1024 / 1e6;
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

}  // namespace ninefold::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("machine", ninefold::bench::processor_name());
  benchmark::AddCustomContext("cpu_backend", ninefold::kernels::cpu::status().detail);
  benchmark::AddCustomContext("cuda_backend", ninefold::kernels::cuda::status().detail);
  for (const auto register_all : ninefold::bench::suites()) register_all();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return ninefold::bench::all_right ? 0 : 1;
}
