#pragma once

#include "host/formats/source.hpp"

namespace ninefold::formats {

/// The most items that a list under this key may have.
std::size_t item_limit(std::string_view key);

// A parser needs many seconds and a gigabyte to reach item 10,000,001. These count the items of a large
// file first. They may miss a list, which the parser then refuses itself.
void refuse_long_json_lists(const Source& source);
/// Looks at the lists under top-level keys.
void refuse_long_yaml_lists(const Source& source);

}  // namespace ninefold::formats
