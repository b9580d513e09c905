#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"
#include "host/settings/options.hpp"

namespace ninefold::settings {
namespace {

Span parse_span(std::string_view text) {
  const std::size_t colon = text.find(':');
  const double least = parse_number(text.substr(0, colon), Range::non_negative);
  return {least, colon == std::string_view::npos ? least
                                                 : parse_number(text.substr(colon + 1), Range::non_negative)};
}

}  // namespace

Parameters read_parameters() {
  return {
      {"--platform", "FILE", "Take processors and links from FILE"},
      {"--processors", "N", "Use N identical, completely connected processors"},
      {"--processor-failure-rate", "X", "Failure rate of every processor, such as 1e-6/h or 100FIT"},
      {"--link-failure-rate", "X", "Failure rate of every link; connects all processors if there are none"},
      {"--bandwidth", "X", "Data per time unit on every link"},
      {"--time-unit", "U", "Unit of the model's bare numbers: ns, us, ms, s, min, h or day"},
      {"--format", "NAME", "The model's format, if its content does not tell"}};
}

ReadOptions read_options(const Arguments& arguments) {
  return {.format = arguments.text("--format").value_or(""),
          .platform = arguments.text("--platform"),
          .processors = arguments.integer("--processors", 1, limits::count),
          .processor_failure_rate = arguments.text("--processor-failure-rate"),
          .link_failure_rate = arguments.text("--link-failure-rate"),
          .time_unit = arguments.parsed("--time-unit", parse_time_unit),
          .bandwidth = arguments.number("--bandwidth", Range::positive)};
}

Parameters generate_parameters() {
  return {{"--tasks", "N", "The number of tasks"},
          {"--processors", "N", "The number of processors"},
          {"--preset", "NAME", "A platform of the BSH paper: bsh-4, bsh-6 or bsh-10"},
          {"--shape", "NAME", "random, layered, fork-join or p-method"},
          {"--edge-probability", "P", "For the P-method: the chance of each possible edge"},
          {"--wcet", "A:B", "The range of WCETs, or one value"},
          {"--communication-ratio", "X", "The mean edge time over the mean WCET (default: 1)"},
          {"--topology", "NAME", "complete (default), bus or ring"},
          {"--processor-failure-rate", "X", "The failure rate of every processor"},
          {"--link-failure-rate", "X", "The failure rate of every link"},
          {"--clbs", "A:B", "The range of a hardware task's size, or one value"},
          {"--utilization", "U", "Of a periodic task set (default: 0.7 a processor)"}};
}

GenerateOptions generate_options(const Arguments& arguments) {
  constexpr auto shapes = names_of<GraphShape>("random", "layered", "fork-join", "p-method");
  constexpr auto kinds = names_of<int>("schedule", "asil", "fpga", "availability", "periodic", "pareto",
                                       "random", "layered", "fork-join");
  const int kind = arguments.choice("KIND", kinds).value_or(0);
  GenerateOptions options{
      .kind = kind < 5 ? static_cast<ModelKind>(kind) : ModelKind::schedule,
      .seed = arguments.seed(),
      .tasks = arguments.integer("--tasks", 1, limits::count),
      .processors = arguments.integer("--processors", 1, limits::count),
      .preset = arguments.choice("--preset", names_of<Preset>("bsh-4", "bsh-6", "bsh-10")),
      .shape = arguments.choice("--shape", shapes),
      .edge_probability = arguments.number("--edge-probability", Range::probability),
      .wcet = arguments.parsed("--wcet", parse_span),
      .communication_ratio = arguments.number("--communication-ratio", Range::non_negative),
      .topology = arguments.choice("--topology", topology_names),
      .clbs = arguments.parsed("--clbs", parse_span),
      .utilization = arguments.number("--utilization", Range::positive)};
  // The name of a shape stands for a schedule model of that shape.
  if (kind > 5 && options.shape) throw InputError("--shape repeats what the kind says; give one");
  if (kind > 5) options.shape = shapes.parse(kinds[kind]);
  const Model unit{.time_unit = options.kind == ModelKind::asil || options.kind == ModelKind::periodic
                                    ? TimeUnit::us
                                    : TimeUnit::ms};
  options.processor_failure_rate = arguments.rate("--processor-failure-rate", unit);
  options.link_failure_rate = arguments.rate("--link-failure-rate", unit);
  return options;
}

}  // namespace ninefold::settings
