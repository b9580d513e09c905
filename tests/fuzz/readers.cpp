// The libFuzzer targets of all readers. NINEFOLD_FUZZ_FORMAT picks one: a name for --format (such as `dot`,
// `node-link`, `gml` or `graphml`), or `table`, `placement`, `result` or `plan`. Without it, the content
// decides, as for a user. No input may end in anything but an InputError or a sound answer.
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "host/sweeps/plan.hpp"
#include "ninefold/ninefold.hpp"

namespace ninefold {
namespace {

/// A file with the input, for the readers that take a path.
class InputFile {
 public:
  explicit InputFile(std::string_view input) { std::ofstream(path_, std::ios::binary) << input; }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() { ::unlink(path_.c_str()); }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("ninefold-fuzz-" + std::to_string(::getpid()));
};

template <class Action>
bool accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// A model must survive being written and read again.
void fuzz_model(std::string_view input, const std::string& format) {
  Model model;
  if (!accepted([&] { model = parse_model(input, {.format = format}); })) return;
  const std::string written = render(model, ModelFormat::json);
  for (const ModelFormat again : {ModelFormat::yaml, ModelFormat::json}) {
    if (render(parse_model(render(model, again)), ModelFormat::json) != written) std::abort();
  }
}

/// The input as each list of a model in turn.
void fuzz_table(std::string_view input) {
  const InputFile file(input);
  for (const char* head :
       {"tasks", "processors: [{name: A}, {name: B}]\ntasks", "tasks: [{name: a}]\nprocessors",
        "processors: [{name: A}, {name: B}]\ntasks: [{name: a}]\nlinks",
        "tasks: [{name: a}, {name: b}, {name: c}]\nedges"})
    fuzz_model(std::string("time_unit: ms\n") + head + ": " + file.path().string(), "yaml");
}

/// The input as a saved result of an example of each kind. A report reads it, checks it and draws it.
void fuzz_result(std::string_view input) {
  static const std::vector<Model> models = [] {
    std::vector<Model> all;
    for (const char* name : {"two-tasks", "steer", "asil-six-tasks", "virtex5", "uav", "periodic-two-tasks"})
      all.push_back(read_model(std::string(NINEFOLD_EXAMPLES "/") + name + ".yaml"));
    return all;
  }();
  const InputFile file(input);
  for (const Model& model : models) accepted([&] { static_cast<void>(report_file(model, file.path())); });
}

/// A placement that is accepted must give a valid schedule.
void fuzz_placement(std::string_view input) {
  static const Model model = read_model(NINEFOLD_EXAMPLES "/steer.yaml");
  const InputFile file(input);
  Schedule schedule;
  if (accepted([&] { schedule = lay_out(model, read_placement(file.path(), model)); }) &&
      !check_layout(model, schedule).valid())
    std::abort();
}

/// A plan's last job must be within it.
void fuzz_plan(std::string_view input) {
  // A pattern with folders could walk the whole disk.
  if (input.find_first_of(std::string_view("/\\\0", 3)) != std::string_view::npos) return;
  const InputFile file(input);
  accepted([&] {
    const sweeps::Plan plan(file.path());
    const sweeps::Batch last = plan.batch({}, plan.batch_count({}) - 1);
    if (last.last != plan.grid().size() || plan.job_count({}) < plan.batch_count({})) std::abort();
    static_cast<void>(plan.settings_key(last.last - 1));
  });
}

}  // namespace
}  // namespace ninefold

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("NINEFOLD_FUZZ_FORMAT");
  const std::string format = chosen != nullptr ? chosen : "";
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (format == "table") {
    ninefold::fuzz_table(input);
  } else if (format == "placement") {
    ninefold::fuzz_placement(input);
  } else if (format == "result") {
    ninefold::fuzz_result(input);
  } else if (format == "plan") {
    ninefold::fuzz_plan(input);
  } else {
    ninefold::fuzz_model(input, format);
  }
  return 0;
}
