#include <algorithm>
#include <utility>

#include "host/core/names.hpp"
#include "host/core/text.hpp"
#include "host/formats/graphs/dot_scan.hpp"
#include "host/formats/overrides.hpp"
#include "host/formats/platform.hpp"
#include "host/formats/priorities.hpp"
#include "host/formats/readers.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/model/validate.hpp"
#include "ninefold/read.hpp"

namespace ninefold {
namespace formats {
namespace {

enum class Format {
  yaml,
  json,
  tgff,
  stg,
  dot,
  wfformat,
  saga,
  dax,
  mcdag,
  csv,
  node_link,
  gml,
  graphml,
  amalthea,
  document
};
constexpr auto format_names =
    names_of<Format>("yaml", "json", "tgff", "stg", "dot", "wfformat", "saga", "dax", "mcdag", "csv",
                     "node-link", "gml", "graphml", "amalthea");

Format detect(const Source& source, ColumnFlags& flags) {
  if (is_dot(source.text)) return Format::dot;
  if (is_gml(source.text)) return Format::gml;
  for (Lines lines(source.text); lines.next();) {
    const std::string_view line = lines.text();
    if (line.starts_with('#')) continue;
    if (line.starts_with('@')) return Format::tgff;
    if (line.starts_with('<')) return is_amalthea(source.text) ? Format::amalthea : Format::dax;
    if (line.starts_with('{') || line.starts_with("\"{")) return Format::document;
    if (line.substr(0, line.find('#')).find_first_not_of("0123456789 \t") == std::string_view::npos &&
        !is_task_set(source, &flags))
      return Format::stg;
    break;
  }
  const std::string extension = lower(std::filesystem::path(source.name).extension().string());
  if (extension == ".gml") return Format::gml;
  // Without a colon it is no YAML model, so it is a table whose header is not known.
  const bool table =
      among(extension, ".csv .tsv") ||
      (source.text.find(':') == std::string::npos && source.text.find_first_of(",;\t") != std::string::npos &&
       !trim(source.text).starts_with('#'));
  return table || is_task_set(source, &flags) ? Format::csv : Format::document;
}

/// `states_links` says whether the format is one in which links, and their bandwidths, are written.
Model read_as(Format format, const Source& source, const Given& given, const ReadOptions& options,
              bool& states_links) {
  states_links = false;
  if (format == Format::amalthea) return read_amalthea(source, options);
  if (format == Format::tgff) return read_tgff(source, given);
  if (format == Format::stg) return read_stg(source);
  if (format == Format::dot) return read_dot(source, given);
  if (format == Format::gml) return read_gml(source, given);
  if (format == Format::dax || format == Format::mcdag || format == Format::graphml)
    return read_xml(source, given);
  if (format == Format::csv) return read_task_set(source, given);
  const Document document = format == Format::yaml   ? parse_yaml(source)
                            : format == Format::json ? parse_json(source)
                                                     : parse_document(source);
  const Node root(document);
  // RD-Gen encodes its JSON twice, so that the file is one string.
  if (trim(source.text).starts_with("\"{") && !root.is_map() && !root.is_list()) {
    const Source inner = decode(source.name, std::string(root.text()), source.on_warning);
    return read_node_link(Node(parse_json(inner)), given);
  }
  if (format == Format::node_link || (root.find("nodes") && !root.find("tasks")))
    return read_node_link(root, given);
  Model model = format == Format::wfformat || root.find("workflow") ? read_wfformat(root, given)
                : format == Format::saga || root.find("task_graph") ? read_saga(root)
                                                                    : read_native(root, given);
  states_links = !model.links.empty();
  return model;
}

/// A platform file may have links alone, between the model's processors.
Model read_platform(const Node& root, const Model& model, ColumnFlags& flags) {
  const Model lender{.time_unit = model.time_unit, .processors = model.processors};
  Model platform = read_native(root, {.platform = &lender, .columns = &flags});
  if (platform.processors.empty() && !platform.fpga)
    fail(place(platform), "the platform file has no processors");
  validate_parts(platform);
  if (!model.time_unit || platform.time_unit == model.time_unit) return platform;

  const auto per_model_unit = [&](double rate) {
    return convert_time(rate, *model.time_unit, *platform.time_unit);
  };
  const auto convert = [&](std::optional<Rate>& rate) {
    if (rate) rate = per_model_unit(rate->value());
  };
  for (Processor& processor : platform.processors) {
    if (!root.find("processors")) break;
    convert(processor.failure_rate);
    convert(processor.permanent_rate);
  }
  for (Link& link : platform.links) {
    convert(link.failure_rate);
    convert(link.permanent_rate);
    link.bandwidth = per_model_unit(link.bandwidth);
  }
  for (CommonCause& cause : platform.common_causes) convert(cause.rate);
  for (Resource& resource : platform.resources) {
    convert(resource.failure_rate);
    convert(resource.permanent_rate);
  }
  for (OperatingPoint& point : platform.operating_points)
    std::ranges::for_each(point.transient_rates, convert);
  const auto in_model_unit = [&](Time time) {
    return convert_time(time.value(), platform.time_unit.value(), model.time_unit.value());
  };
  if (platform.mission_time) platform.mission_time = in_model_unit(*platform.mission_time);
  if (platform.min_fault_interval) platform.min_fault_interval = in_model_unit(*platform.min_fault_interval);
  if (platform.fpga) {
    platform.fpga->group_delay = in_model_unit(platform.fpga->group_delay);
    convert(platform.fpga->upset_rate);
  }
  platform.time_unit = model.time_unit;
  return platform;
}

Model read_on_platform(Format format, const Source& source, const ReadOptions& options, ColumnFlags& flags) {
  Source platform_source = load(*options.platform, options.on_warning);
  const Document document = parse_document(platform_source);
  const Node root(document);
  // The model may use the platform's names, and the platform the model's time unit. So the platform
  // is read once for its names, in any unit, and again when the model is known.
  const Model any_unit{.time_unit = TimeUnit::s};
  // Its warnings come the second time.
  const Warn on_warning = std::exchange(platform_source.on_warning, {});
  Model names =
      root.find("processors") ? read_native(root, {.platform = &any_unit, .columns = &flags}) : Model{};
  platform_source.on_warning = on_warning;
  const std::optional<Node> unit = root.find("time_unit");
  names.time_unit = unit ? std::optional(unit->time_unit()) : std::nullopt;
  bool states_links = false;
  Model model = read_as(format, source, {options.time_unit, &names, &flags}, options, states_links);
  if (!model.time_unit) model.time_unit = options.time_unit ? options.time_unit : names.time_unit;
  const Model platform = read_platform(root, model, flags);
  warn_of_keys_not_taken(root);
  replace_platform(model, platform, options, source);
  model.source_keys.insert(model.source_keys.end(), platform.source_keys.begin(), platform.source_keys.end());
  return model;
}

}  // namespace

Model read(const Source& source, const ReadOptions& options) {
  if (options.platform && options.processors)
    throw InputError("--platform and --processors exclude each other; give one");
  ColumnFlags flags(options.columns);
  const Format format =
      options.format.empty()
          ? detect(source, flags)
          : in_context([] { return "--format"; }, [&] { return format_names.parse(options.format); });
  const bool amalthea = format == Format::amalthea;
  if (!amalthea && (options.grain || !options.with.empty()))
    source.fail(
        0, std::string(options.grain ? "--grain" : "--with") + " is for Amalthea models, and this is none");
  bool states_links = false;
  Model model = options.platform
                    ? read_on_platform(format, source, options, flags)
                    : read_as(format, source, {options.time_unit, nullptr, &flags}, options, states_links);
  flags.finish(source);
  if (!model.time_unit) model.time_unit = options.time_unit;
  if (options.processors) use_identical_processors(model, options, source);
  override_figures(model, options, source);
  const auto has_data = [](const Edge& edge) { return edge.data.value_or(0) > 0; };
  const bool bandwidth_known = options.bandwidth || options.bandwidth_with_unit || options.platform ||
                               (states_links && !options.processors);
  if (!bandwidth_known && !model.links.empty() &&
      std::any_of(model.edges.begin(), model.edges.end(), has_data)) {
    source.warn(0,
                "edges carry data but no bandwidth is known, so it is taken as 1; set it with --bandwidth or "
                "--platform");
  }
  validate(model);
  order_priorities(model, amalthea ? options.most_urgent.value_or(MostUrgent::largest) : options.most_urgent,
                   source, flags.has_read_priorities);
  return model;
}

}  // namespace formats

Model read_model(const std::filesystem::path& path, const ReadOptions& options) {
  return formats::read(formats::load(path, options.on_warning), options);
}

Model parse_model(std::string_view content, const ReadOptions& options) {
  return formats::read(formats::decode("", std::string(content), options.on_warning), options);
}

}  // namespace ninefold
