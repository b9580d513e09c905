#include "host/settings/model_options.hpp"

#include "host/core/spellings.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/settings/option_rows.hpp"

namespace ninefold::settings {
namespace {

/// For a value that the options hold in another type, which `parse` makes from its text.
template <class T, class Parse>
void text_row(Fields& row, const Field& field, std::optional<T>& value, const Parse& parse) {
  std::optional<std::string> text;
  row(field, text);
  if (text) value = in_context([&] { return field.name; }, [&] { return parse(*text); });
}

std::string as_written(const std::string& text) { return text; }

/// A name may hold commas, as "WCET, ms" does, so only a comma before the next key ends it.
std::vector<ColumnName> parse_column_names(std::string_view text) {
  std::vector<ColumnName> names;
  while (true) {
    const std::size_t comma = std::min(text.find(','), text.size());
    const std::string_view part = text.substr(0, comma);
    if (const std::size_t sign = part.find('=');
        sign < part.find_first_of("([") ||
        (sign != std::string_view::npos && part.find_first_of(")]") < sign)) {
      names.push_back({std::string(trim(part.substr(0, sign))), std::string(part.substr(sign + 1))});
    } else if (!names.empty()) {
      names.back().name.append(",").append(part);
    }
    if (names.empty() || names.back().key.empty() || trim(names.back().name).empty())
      throw InputError(quote(part) + " is not like KEY=NAME, such as wcet=Runtime or ignore=Owner");
    if (comma == text.size()) return names;
    text.remove_prefix(comma + 1);
  }
}

CauseSetting parse_cause(std::string_view text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string_view::npos)
    throw InputError(quote(text) + " is not like NAME=PART+PART@RATE, such as supply=A+C@50FIT");
  CauseSetting cause{std::string(trim(text.substr(0, sign)))};
  text.remove_prefix(sign + 1);
  if (const std::size_t at = text.rfind('@'); at != std::string_view::npos) {
    cause.rate = std::string(text.substr(at + 1));
    text = text.substr(0, at);
  }
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find('+', start), text.size());
    cause.takes.emplace_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return cause;
}

void mission_rows(Fields& row, ReadOptions& options) {
  const ValueType time = types::text.called("T");
  const ValueType rate = types::text.called("X");
  text_row(row, {"--period", time, "The cycle time, such as 10ms"}, options.period, as_written);
  text_row(row,
           {"--mission-time", time, "The longest time until a dead part is repaired, such as 10h or 15year"},
           options.mission_time, as_written);
  row({"--lost-cycles", types::integer(0), "How many cycles in a row may be lost without harm"},
      options.lost_cycles);
  text_row(row, {"--processor-permanent-rate", rate, "Rate of permanent faults of every processor"},
           options.processor_permanent_rate, as_written);
  text_row(row, {"--link-permanent-rate", rate, "Rate of permanent faults of every link"},
           options.link_permanent_rate, as_written);
  row({"--processor-coverage", types::coverage, "The share of faults on which a processor falls silent"},
      options.processor_coverage);
  row({"--link-coverage", types::coverage, "The share of faults on which a link falls silent"},
      options.link_coverage);
  std::vector<std::string> causes;
  row.values({"--common-causes", types::text.called("NAME=A+B@X"),
              "Faults that take several parts at once, with a rate X if there are permanent rates; give a "
              "beta under common_causes in the model or platform file, as a list or a CSV table"},
             causes);
  if (!row.reading()) causes.clear();
  for (const std::string& cause : causes)
    options.common_causes.push_back(
        in_context([] { return "--common-causes"; }, [&] { return parse_cause(cause); }));
  row.values({"--not-safety-related", types::text.called("TASK"), "Tasks whose loss does not count"},
             options.not_safety_related);
}

constexpr auto grain_names = names_of<Grain>("task", "runnable");
constexpr auto most_urgent_names = names_of<MostUrgent>("smallest", "largest");

void read_rows(Fields& row, ReadOptions& options) {
  text_row(row,
           {"--platform", types::text.called("FILE"), "Take processors, links and other hardware from FILE"},
           options.platform, as_written);
  row({"--processors", types::integer(1), "Use N identical, completely connected processors"},
      options.processors);
  text_row(row,
           {"--processor-failure-rate", types::text.called("X"),
            "Failure rate of every processor, such as 1e-6/h or 100FIT"},
           options.processor_failure_rate, as_written);
  text_row(row,
           {"--link-failure-rate", types::text.called("X"),
            "Failure rate of every link; connects all processors if there are none"},
           options.link_failure_rate, as_written);
  // With a unit it waits for the model's.
  text_row(
      row,
      {"--bandwidth", types::text.called("X"), "Of every link: data per time unit, or such as 500kbit/s"},
      options.bandwidth_with_unit, [](const std::string& text) {
        parse_bandwidth(text, TimeUnit::s);
        return text;
      });
  row({"--time-unit", types::time_unit, "Unit of the model's bare numbers: ns, us, ms, s, min, h or day"},
      options.time_unit);
  row({"--format", types::text, "The model's format, if its content does not tell"}, options.format);
  row({"--most-urgent", types::choice(most_urgent_names),
       "Which priority goes first: the smallest (default, but for Amalthea) or the largest"},
      options.most_urgent);
  std::optional<std::vector<ColumnName>> columns;
  text_row(row,
           {"--column", types::text.called("KEY=NAME,..."),
            "Read a column or attribute as that key; ignore=NAME declares it harmless"},
           columns, parse_column_names);
  if (columns) options.columns = std::move(*columns);
  std::vector<std::string> others;
  row.values({"--with", types::text.called("FILE"), "The other files of an Amalthea model"}, others);
  if (row.reading()) options.with.assign(others.begin(), others.end());
  row({"--grain", types::choice(grain_names),
       "What of an Amalthea model becomes a task: each task (default) or each runnable"},
      options.grain);
  row({"--wcet-factor", types::positive.called("X"), "Multiply every WCET by X"}, options.wcet_factor);
  mission_rows(row, options);
}

Span parse_span(std::string_view text) {
  const std::size_t colon = text.find(':');
  const double least = parse_number(text.substr(0, colon), Range::non_negative);
  return {least, colon == std::string_view::npos ? least
                                                 : parse_number(text.substr(colon + 1), Range::non_negative)};
}

constexpr auto shape_names = names_of<GraphShape>("random", "layered", "fork-join", "p-method");
constexpr auto preset_names = names_of<Preset>("bsh-4", "bsh-6", "bsh-10");

void generate_rows(Fields& row, GenerateOptions& options) {
  row({"--tasks", types::integer(1), "The number of tasks"}, options.tasks);
  row({"--processors", types::integer(1), "The number of processors"}, options.processors);
  row({"--preset", types::choice(preset_names), "A platform of the BSH paper: bsh-4, bsh-6 or bsh-10"},
      options.preset);
  row({"--shape", types::choice(shape_names), "random, layered, fork-join or p-method"}, options.shape);
  row({"--edge-probability", types::probability, "For the P-method: the chance of each possible edge"},
      options.edge_probability);
  text_row(row, {"--wcet", types::text.called("A:B"), "The range of WCETs, or one value"}, options.wcet,
           parse_span);
  row({"--communication-ratio", types::amount, "The mean edge time over the mean WCET (default: 1)"},
      options.communication_ratio);
  row({"--topology", types::choice(topology_names), "complete (default), bus or ring"}, options.topology);
  row({"--processor-failure-rate", types::rate, "The failure rate of every processor"},
      options.processor_failure_rate);
  row({"--link-failure-rate", types::rate, "The failure rate of every link"}, options.link_failure_rate);
  text_row(row, {"--clbs", types::text.called("A:B"), "The range of a hardware task's size, or one value"},
           options.clbs, parse_span);
  row({"--utilization", types::positive, "Of a periodic task set (default: 0.7 a processor)"},
      options.utilization);
  row(seed_option, options.seed);
}

}  // namespace

Parameters read_parameters() { return under(Topic::model, parameters_of(read_rows)); }

std::string_view key_given_by(std::string_view flag) {
  static const std::map<std::string_view, std::string_view> keys{
      {"--platform", "processors"},
      {"--processors", "processors"},
      {"--processor-failure-rate", "processors.failure_rate"},
      {"--link-failure-rate", "links.failure_rate"},
      {"--bandwidth", "links.bandwidth"},
      {"--time-unit", "time_unit"},
      {"--period", "period"},
      {"--mission-time", "mission_time"},
      {"--lost-cycles", "lost_cycles"},
      {"--processor-permanent-rate", "processors.permanent_rate"},
      {"--link-permanent-rate", "links.permanent_rate"},
      {"--processor-coverage", "processors.coverage"},
      {"--link-coverage", "links.coverage"},
      {"--common-causes", "common_causes"},
      {"--not-safety-related", "tasks.safety_related"}};
  const auto found = keys.find(flag);
  return found == keys.end() ? "" : found->second;
}

ReadOptions read_options(const Arguments& arguments) { return options_of(arguments, {}, read_rows); }

void refuse_other_unit(const Model& model, const ReadOptions& options) {
  if (!model.time_unit || !options.time_unit || model.time_unit == options.time_unit) return;
  throw InputError("--time-unit: the model's values are already in " +
                   std::string(to_string(*model.time_unit)) +
                   "; give the unit when the model is first read or made");
}

Parameters generate_parameters() { return parameters_of(generate_rows); }

GenerateOptions generate_options(const Arguments& arguments) {
  constexpr auto kinds = names_of<int>("schedule", "asil", "fpga", "availability", "periodic", "pareto",
                                       "random", "layered", "fork-join");
  const int word = arguments.choice("KIND", kinds).value_or(0);
  const ModelKind kind = word < 5 ? static_cast<ModelKind>(word) : ModelKind::schedule;
  const Model unit{.time_unit =
                       kind == ModelKind::asil || kind == ModelKind::periodic ? TimeUnit::us : TimeUnit::ms};
  GenerateOptions options = options_of(arguments, unit, generate_rows);
  options.kind = kind;
  // The name of a shape stands for a schedule model of that shape.
  if (word > 5 && options.shape) throw InputError("--shape repeats what the kind says; give one");
  if (word > 5) options.shape = shape_names.parse(kinds[word]);
  return options;
}

}  // namespace ninefold::settings
