#pragma once

#include <string>
#include <string_view>

#include "ninefold/model.hpp"

// The start of a message about a model: "brakes.yaml:12: task 'X'".
namespace ninefold {

/// "file:line: element", without the parts that are not known.
std::string place(std::string_view source, int line, std::string_view element = {});

std::string place(const Model& model);
std::string place(const Model& model, const Task& task);
std::string place(const Model& model, const Edge& edge);
std::string place(const Model& model, const Chain& chain);
std::string place(const Model& model, const Processor& processor);
std::string place(const Model& model, const Link& link);
std::string place(const Model& model, const CommonCause& cause);
std::string place(const Model& model, const Resource& resource);
std::string place(const Model& model, const OperatingPoint& point);
std::string place(const Model& model, const Window& window);
std::string place(const Model& model, const SourceKey& key);

/// "'X' -> 'Y'"
std::string edge_name(const Model& model, const Edge& edge);

/// Throws InputError with "place: cause".
[[noreturn]] void fail(const std::string& place, std::string_view cause);

}  // namespace ninefold
