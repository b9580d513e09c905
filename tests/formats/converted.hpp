#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

/// The model as our own format has it, which shows all that was read.
inline std::string converted(const std::string& text, const ReadOptions& options = {}) {
  return render(parse_model(text, options), ModelFormat::yaml);
}

}  // namespace ninefold::testing
