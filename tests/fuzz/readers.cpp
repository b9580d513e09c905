// The libFuzzer target of every reader. NINEFOLD_FUZZ_FORMAT picks one, by its name for --format;
// without it, the content does, as for a user. An input must be refused with an InputError, or give a
// model that survives being written and read again.
#include <cstdint>
#include <cstdlib>

#include "ninefold/ninefold.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ninefold;
  static const char* const format = std::getenv("NINEFOLD_FUZZ_FORMAT");
  Model model;
  try {
    model =
        parse_model({reinterpret_cast<const char*>(data), size}, {.format = format != nullptr ? format : ""});
  } catch (const InputError&) {
    return 0;
  }
  const std::string written = render(model, ModelFormat::json);
  for (const ModelFormat again : {ModelFormat::yaml, ModelFormat::json}) {
    if (render(parse_model(render(model, again)), ModelFormat::json) != written) std::abort();
  }
  return 0;
}
