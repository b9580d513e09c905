#pragma once

#include <array>
#include <string_view>

namespace ninefold::output {

// The palette of Okabe and Ito, which stays distinct under the common colour deficiencies; and
// tints of it, on which black text can be read.
inline constexpr std::array<std::string_view, 7> inks{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                      "#e69f00", "#56b4e9", "#000000"};
inline constexpr std::array<std::string_view, 7> tints{"#88cbf0", "#f0bc4d", "#59c0a4", "#dba1c1",
                                                       "#f4ec7a", "#e6985c", "#c4c4c4"};

}  // namespace ninefold::output
