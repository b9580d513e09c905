#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace ninefold::output {

using Sink = std::function<void(std::string_view)>;

/// Whether writing one would replace the other, now or once it is there.
bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

/// `write_file` for content that `produce` hands over in pieces. If it throws, the file stays as it was.
void write_in_pieces(const std::filesystem::path& path, const std::function<void(const Sink&)>& produce);

}  // namespace ninefold::output
