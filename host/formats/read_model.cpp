#include <algorithm>

#include "host/core/names.hpp"
#include "host/formats/graphs/dot_scan.hpp"
#include "host/formats/platform.hpp"
#include "host/formats/readers.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/model/validate.hpp"
#include "ninefold/read.hpp"

namespace ninefold {
namespace formats {
namespace {

enum class Format { yaml, json, tgff, stg, dot, wfformat, saga, dax, mcdag, csv, document };
constexpr auto format_names =
    names_of<Format>("yaml", "json", "tgff", "stg", "dot", "wfformat", "saga", "dax", "mcdag", "csv");

Format detect(const Source& source) {
  if (is_dot(source.text)) return Format::dot;
  for (Lines lines(source.text); lines.next();) {
    const std::string_view line = lines.text();
    if (line.starts_with('#')) continue;
    if (line.starts_with('@')) return Format::tgff;
    if (line.starts_with('<')) return Format::dax;
    if (line.starts_with('{')) return Format::document;
    if (!is_task_set(source) &&
        line.substr(0, line.find('#')).find_first_not_of("0123456789 \t") == std::string_view::npos)
      return Format::stg;
    break;
  }
  return is_task_set(source) || lower(source.name).ends_with(".csv") ? Format::csv : Format::document;
}

/// `states_links` says whether the format is one in which links, and their bandwidths, are written.
Model read_as(Format format, const Source& source, const Given& given, bool& states_links) {
  states_links = false;
  if (format == Format::tgff) return read_tgff(source);
  if (format == Format::stg) return read_stg(source);
  if (format == Format::dot) return read_dot(source, given);
  if (format == Format::dax || format == Format::mcdag) return read_xml(source, given);
  if (format == Format::csv) return read_task_set(source, given);
  const Document document = format == Format::yaml   ? parse_yaml(source)
                            : format == Format::json ? parse_json(source)
                                                     : parse_document(source);
  const Node root(document);
  Model model = format == Format::wfformat || root.find("workflow") ? read_wfformat(root, given)
                : format == Format::saga || root.find("task_graph") ? read_saga(root)
                                                                    : read_native(root, given);
  states_links = !model.links.empty();
  return model;
}

/// A platform file may have links alone, between the model's processors.
Model read_platform(const Node& root, const Model& model) {
  const Model lender{.time_unit = model.time_unit, .processors = model.processors};
  Model platform = read_native(root, {.platform = &lender});
  if (platform.processors.empty()) fail(place(platform), "the platform file has no processors");
  validate_parts(platform);
  if (!model.time_unit || platform.time_unit == model.time_unit) return platform;

  const auto per_model_unit = [&](double rate) {
    return convert_time(rate, *model.time_unit, *platform.time_unit);
  };
  for (Processor& processor : platform.processors) {
    if (processor.failure_rate && root.find("processors"))
      processor.failure_rate = per_model_unit(processor.failure_rate->value());
  }
  for (Link& link : platform.links) {
    if (link.failure_rate) link.failure_rate = per_model_unit(link.failure_rate->value());
    link.bandwidth = per_model_unit(link.bandwidth);
  }
  platform.time_unit = model.time_unit;
  return platform;
}

Model read_on_platform(Format format, const Source& source, const ReadOptions& options) {
  const Source platform_source = load(*options.platform, options.on_warning);
  const Document document = parse_document(platform_source);
  const Node root(document);
  // The model may use the platform's names, and the platform the model's time unit. So the platform
  // is read once for its names, in any unit, and again when the model is known.
  const Model any_unit{.time_unit = TimeUnit::s};
  Model names = root.find("processors") ? read_native(root, {.platform = &any_unit}) : Model{};
  const std::optional<Node> unit = root.find("time_unit");
  names.time_unit = unit ? std::optional(unit->time_unit()) : std::nullopt;
  bool states_links = false;
  Model model = read_as(format, source, {options.time_unit, &names}, states_links);
  if (!model.time_unit) model.time_unit = options.time_unit ? options.time_unit : names.time_unit;
  replace_platform(model, read_platform(root, model), source);
  return model;
}

Model read(const Source& source, const ReadOptions& options) {
  if (options.platform && options.processors)
    throw InputError("--platform and --processors exclude each other; give one");
  const Format format =
      options.format.empty()
          ? detect(source)
          : in_context([] { return "--format"; }, [&] { return format_names.parse(options.format); });
  bool states_links = false;
  Model model = options.platform ? read_on_platform(format, source, options)
                                 : read_as(format, source, {options.time_unit}, states_links);
  if (!model.time_unit) model.time_unit = options.time_unit;
  if (options.processors) use_identical_processors(model, *options.processors, source);
  override_figures(model, options);
  const auto has_data = [](const Edge& edge) { return edge.data.value_or(0) > 0; };
  const bool bandwidth_known = options.bandwidth || options.platform || (states_links && !options.processors);
  if (!bandwidth_known && !model.links.empty() &&
      std::any_of(model.edges.begin(), model.edges.end(), has_data)) {
    source.warn(0,
                "edges carry data but no bandwidth is known, so it is taken as 1; set it with --bandwidth or "
                "--platform");
  }
  validate(model);
  return model;
}

}  // namespace
}  // namespace formats

Model read_model(const std::filesystem::path& path, const ReadOptions& options) {
  return formats::read(formats::load(path, options.on_warning), options);
}

Model parse_model(std::string_view content, const ReadOptions& options) {
  return formats::read(formats::decode("", std::string(content), options.on_warning), options);
}

}  // namespace ninefold
