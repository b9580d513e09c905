#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ninefold/check.hpp"
#include "ninefold/devices.hpp"
#include "ninefold/info.hpp"
#include "ninefold/periodic.hpp"
#include "ninefold/simulate.hpp"

namespace ninefold {

enum class OutputFormat { table, json, csv };

/// A result as the command prints it. `model` is the one that it was computed from.
std::string render(const Model& model, const ScheduleResult& result, OutputFormat format);
std::string render(const Model& model, const ParetoResult& result, OutputFormat format);
std::string render(const Model& model, const ScheduleCheck& result, OutputFormat format);
std::string render(const Model& model, const ParetoCheck& result, OutputFormat format);
std::string render(const Model& model, const AsilResult& result, OutputFormat format);
std::string render(const Model& model, const AsilCheck& result, OutputFormat format);
std::string render(const Model& model, const FpgaResult& result, OutputFormat format);
std::string render(const Model& model, const FpgaCheck& result, OutputFormat format);
std::string render(const Model& model, const AvailabilityResult& result, OutputFormat format);
std::string render(const Model& model, const AvailabilityCheck& result, OutputFormat format);
std::string render(const Model& model, const PeriodicResult& result, OutputFormat format);
std::string render(const Model& model, const SimulateResult& result, OutputFormat format);
std::string render(const Model& model, const ModelInfo& result, OutputFormat format);
std::string render(const std::vector<DeviceInfo>& result, OutputFormat format);

enum class ModelFormat { yaml, json, dot };

/// A model file that reads back as the same model, to the bit. DOT keeps the graph alone.
std::string render(const Model& model, ModelFormat format);

/// Writes the file whole or leaves it as it was. Throws EnvironmentError.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace ninefold
