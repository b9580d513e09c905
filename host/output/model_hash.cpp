#include "host/output/model_hash.hpp"

#include <sha2.h>

#include <array>
#include <cstdint>

#include "ninefold/write.hpp"

namespace ninefold::output {

std::string model_hash(const Model& model) {
  const std::string text = render(model, ModelFormat::json);
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digits{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), digits.data());
}

}  // namespace ninefold::output
