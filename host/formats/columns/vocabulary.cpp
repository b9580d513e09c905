#include "host/formats/columns/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "host/core/text.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

/// The names of one key, without signs and spaces, the best first.
struct Synonyms {
  std::string_view list;
  std::string_view key;
  /// By Fit. The key itself is understood.
  std::array<std::string_view, 3> names;
  /// Words that may stand before or after a name without changing what it means.
  std::string_view qualifiers{};
};

constexpr std::string_view plain_qualifiers = "task node value nominal assigned required";
constexpr std::string_view of_a_bound = "time max maximum worstcase worst wc measured estimated bound ub";
constexpr std::string_view of_a_name = "id name index idx number no nr";

constexpr auto synonyms = std::to_array<Synonyms>({
    {"tasks",
     "name",
     {"",
      "task taskname thread threadname process processname runnable tau τ tarea tarefa tâche nom nombre nome "
      "任务",
      "id tid pid threadid processid identifier no nr number num index idx i unnamed0"}},
    {"tasks", "job", {"", "", "jid"}, of_a_name},
    {"tasks",
     "wcet",
     {"c ci",
      "wcetlo clo wcetlow clow executiontimelo execution exec exe et computation comp compute runtime "
      "cputime "
      "burst processing service executioncost computationcost compcost laufzeit ausführungszeit 执行时间",
      "duration time e ei budget capacity work workload weight size cost flops load w worstcase"},
     of_a_bound},
    {"tasks", "wcet_hi", {"chi", "wcethigh chigh executiontimehi", ""}, of_a_bound},
    {"tasks",
     "period",
     {"t ti", "interarrival mit miat cycle periodicity periode période periodo período zykluszeit 周期",
      "interval p pi"},
     "time min minimum activation"},
    {"tasks",
     "deadline",
     {"d di", "dl ddl endtoenddeadline e2edeadline frist échéance plazo prazo 截止时间", ""},
     "time relative rel hard"},
    {"tasks", "offset", {"", "phase phasing phi φ o oi", ""}, "time initial release start activation"},
    {"tasks",
     "arrival",
     {"", "release activationtime ready", ""},
     "time first initial min max earliest latest"},
    {"tasks", "jitter", {"j ji", "", ""}, "time max maximum worstcase release activation arrival input"},
    {"tasks", "blocking", {"b bi", "block blockingterm blockingfactor blockingdelay", ""}, of_a_bound},
    {"tasks",
     "priority",
     {"", "prio pri prior priorität prioritaet priorité prioridad prioridade 优先级", ""},
     "level fixed static base os"},
    {"tasks",
     "processor",
     {"core cpu pe", "proc ecu cpucore processingelement affinity coreaffinity cpuaffinity prozessor kern",
      "resource mapping"},
     of_a_name},
    {"tasks", "criticality", {"", "crit", ""}, "level"},
    {"tasks", "asil", {}, "level"},
    {"tasks", "dal", {}, "level"},
    {"edges", "from", {"source src", "predecessor pred parent sender producer tail", "u"}, of_a_name},
    {"edges",
     "to",
     {"target dst dest destination", "successor succ child receiver consumer head sink", "v"},
     of_a_name},
    {"edges",
     "time",
     {"",
      "communication comm comms commcost communicationcost commdelay communicationdelay wcct wctt transfer "
      "transmission trans delay latency",
      "duration cost c wcet exec execution weight w"},
     "time max maximum worstcase edge arc"},
    {"edges",
     "data",
     {"",
      "datasize datavolume messagesize msgsize commsize commvolume transfersize filesize bytes payload "
      "volume "
      "quantity",
      "size"},
     "max edge"},
    {"processors", "name", {"", "processor core cpu ecu pe", "id"}, of_a_name},
    {"processors", "speed", {"", "speedfactor relativespeed", ""}},
    {"links", "name", {"", "link bus", "id"}, of_a_name},
    {"links", "bandwidth", {"", "bitrate datarate", ""}},
    {"resources", "name", {"", "resource", "id"}, of_a_name},
    {"operating_points", "name", {"", "operatingpoint point", "id"}, of_a_name},
    {"common_causes", "name", {"", "cause commoncause ccf", "id"}, of_a_name},
    {"common_causes", "takes", {"", "affects members parts components", ""}},
    {"common_causes", "rate", {"", "permanentrate failurerate faultrate lambda λ", ""}},
    {"common_causes", "beta", {"β", "betafactor", ""}},
    {"placement", "task", {"", "name function runnable thread process", ""}, of_a_name},
    {"placement", "processor", {"", "core cpu ecu pe node computer host", ""}, of_a_name},
    {"placement", "lane", {"", "channel", ""}, of_a_name},
    {"tasks", "safety_related", {"", "safetyrelevant safetycritical", ""}},
    {"",
     "failure_rate",
     {"", "lambda λ faultrate transientrate transientfailurerate transientfaultrate", ""}},
    {"", "permanent_rate", {"", "permanentfailurerate permanentfaultrate", ""}},
    {"", "coverage", {"", "diagnosticcoverage faultcoverage dc", ""}},
    {"windows", "processor", {"", "core cpu pe", ""}, of_a_name},
    {"windows", "start", {"", "begin", ""}, "time"},
    {"windows", "end", {"", "finish", ""}, "time"},
});

/// Whole names: what follows from other columns, what other tools have computed, and what no analysis models.
constexpr std::string_view harmless_names =
    "bcet acet bcrt wcrt response responsetime worstcaseresponsetime bestcaseresponsetime u ui util load "
    "cpuload "
    "density slack laxity hyperperiod schedulable feasible result status deadlinemet deadlinemissed "
    "deadlinemisses name id label title index color colour owner author date version function purpose "
    "reference "
    "url";
/// A name with one of these is harmless, unless it speaks of time too.
constexpr std::string_view footprint_words = "memory ram rom stack power energy";
/// A name made of these alone is the task's own load. With another word it may be a further load, or a limit.
constexpr std::string_view load_words =
    "utilization utilisation task cpu core processor total factor ratio percent percentage pct u ui i lo hi "
    "low high avg average mean";
/// These make a requirement of a figure that would only be a result.
constexpr std::string_view limit_words =
    "min minimum max maximum cap limit bound budget required allowed target";
constexpr std::string_view remark_words =
    "comment comments note notes remark remarks description desc rationale bemerkung kommentar beschreibung";
/// Beside one of these, B stands for bytes and C for degrees.
constexpr std::string_view size_and_heat_words =
    "message messages msg payload data size length len frame packet signal buffer input output bytes heap "
    "flash pdu dlc header tx rx temp temperature ambient";
/// Beside a name with one of these parts, they are the symbols of times.
constexpr std::string_view duration_stems = "time duration wait zeit dauer temps tiempo";
/// With one of these, a time is not the worst.
constexpr std::string_view lesser_words = "min minimum best bc avg average mean typical median lb";

/// Those of Graphviz, Gephi and yEd, and what generators and list schedulers note on a graph.
constexpr std::string_view layout_names =
    "shape style fillcolor bgcolor pencolor fontcolor fontname fontsize penwidth width height pos lp xlp "
    "xlabel "
    "headlabel taillabel headlp taillp headport tailport lhead ltail arrowhead arrowtail arrowsize dir "
    "constraint "
    "minlen len group peripheries fixedsize margin tooltip href image sides skew distortion orientation "
    "regular "
    "rects labelloc labelangle labeldistance labelfontsize labelfontname labelfontcolor labelfloat decorate "
    "samehead sametail colorscheme gradientangle class ordering nojustify pin draw ldraw hdraw tdraw "
    "graphics "
    "labelgraphics x y z r g position key rank level layer depth alpha ranku rankd est eft lst lft "
    "starttime "
    "finishtime endtime critical iscritical";
/// The same for a whole graph, and the totals that follow from its nodes.
constexpr std::string_view graph_layout_names =
    "background bb beautify center charset cluster clusterrank compound concentrate damping defaultdist dim "
    "dimen diredgeconstraints dpi epsilon esep fontnames fontpath forcelabels imagepath inputscale k "
    "labeljust "
    "labelscheme landscape layerlistsep layers layerselect layersep layout levels levelsgap lheight "
    "linelength lwidth maxiter mclimit mindist mode model newrank nodesep normalize notranslate nslimit "
    "nslimit1 "
    "oneblock outputorder overlap overlapscaling overlapshrink pack packmode pad page pagedir quadtree "
    "quantum "
    "rankdir ranksep ratio remincross repulsiveforce resolution root rotate rotation scale searchsize sep "
    "showboxes smoothing sortv splines start stylesheet target tbbalance truecolor viewport voromargin "
    "xdotversion directed multigraph hierarchic creator generator seed w work workload volume criticalpath";

/// Parts of names.
constexpr std::string_view timing_stems =
    "suspen criticalsection critsec mutex semaphore spinlock sharedresource preempt overhead contextswitch "
    "crpd "
    "interference blocking jitter";
constexpr std::string_view timing_words = "cs lock locks npr np";
constexpr std::string_view precedence_stems = "predecessor successor preceden depend";
/// A name with one of these, if it is not understood, may hold the very figure that counts.
constexpr std::string_view key_stems = "wcet worst exec period deadline arrival release latency delay";

/// No longer text is searched for a name.
constexpr std::size_t longest_name = 48;

/// The place in `names` of the text, less some of its qualifiers.
std::optional<int> position_in(std::string_view text, std::string_view names, std::string_view qualifiers,
                               int depth = 3) {
  if (among(text, names)) {
    const std::vector<std::string_view> all = words(names);
    return static_cast<int>(std::find(all.begin(), all.end(), text) - all.begin());
  }
  for (std::size_t cut = 1; depth > 0 && cut < text.size(); ++cut) {
    const std::string_view head = text.substr(0, cut);
    const std::string_view tail = text.substr(cut);
    for (const auto& [qualifier, rest] : {std::pair(head, tail), std::pair(tail, head)}) {
      if (qualifier.size() < 2 || !(among(qualifier, qualifiers) || among(qualifier, plain_qualifiers)))
        continue;
      if (const auto position = position_in(rest, names, qualifiers, depth - 1)) return position;
    }
  }
  return std::nullopt;
}

/// It may be a key that the listing cannot read.
std::optional<Meaning> key_meaning(const std::string& text, const Listing& listing) {
  if (text.size() > longest_name) return std::nullopt;
  for (const std::string_view key : listing.keys) {
    if (same_word(text, key)) return Meaning{key};
  }
  // This spares the search for the many columns of a wide table, and for rows that are no header.
  if (text.find_first_of("0123456789") != std::string::npos && !among(text, "unnamed0 e2edeadline"))
    return std::nullopt;
  for (const Fit fit : {Fit::exact, Fit::usual, Fit::loose}) {
    for (const Synonyms& row : synonyms) {
      if (!row.list.empty() && row.list != listing.name) continue;
      std::string names(row.names.at(static_cast<std::size_t>(fit)));
      if (fit == Fit::exact) names.insert(0, squeezed(row.key) + " ");
      const std::optional<int> position = position_in(text, names, row.qualifiers);
      if (!position) continue;
      // "Max runtime" goes before "execution time".
      const bool worst = text.find("max") != std::string::npos || text.find("worst") != std::string::npos;
      return Meaning{row.key, Bearing::unknown, fit,
                     1000 * static_cast<int>(fit) + (worst ? 0 : 500) + 2 * *position};
    }
  }
  return std::nullopt;
}

/// Without its unit, a rate may be that of failures, and a frequency that of a clock.
bool is_frequency(const std::string& stem, const Title& title) {
  return hertz_in(title.unit_or_aside()) && stem.size() <= longest_name &&
         position_in(stem, "rate frequency freq f",
                     "update sample sampling execution exec activation loop cycle");
}

bool any_among(const std::vector<std::string>& parts, std::string_view list) {
  return std::any_of(parts.begin(), parts.end(), [&](const std::string& word) { return among(word, list); });
}

bool has_any_stem(const std::string& text, std::string_view list) {
  return std::ranges::any_of(words(list),
                             [&](std::string_view stem) { return text.find(stem) != std::string::npos; });
}

/// As in "Message [B]", which is no blocking time, and "Board [C]", which is no WCET.
bool has_letter_for_unit(const Title& title) {
  if (!title.unit.empty() || !among(squeezed(title.aside), "b c")) return false;
  return any_among(title_words(title.stem), size_and_heat_words) ||
         (title.square && !has_any_stem(squeezed(title.stem), duration_stems));
}

Bearing bearing_of(const std::string& name, const Listing& listing) {
  const std::string text = squeezed(name);
  const std::vector<std::string> parts = title_words(name);
  const auto has_word = [&](std::string_view list) { return any_among(parts, list); };
  const auto has_stem = [&](std::string_view list) { return has_any_stem(text, list); };
  if (has_word(remark_words) || among(text, harmless_names)) return Bearing::none;
  if (among(text, "preemptive preemptable preemptible ispreemptive preemption")) return Bearing::preemption;
  if (has_stem(precedence_stems) || has_word("preds parents")) return Bearing::precedence;
  if (has_stem(timing_stems) || has_word(timing_words)) return Bearing::timing;
  if (has_word(footprint_words) && !has_stem(key_stems) && !has_word("time stall stalls"))
    return Bearing::none;
  if (has_stem("utiliz utilis") && std::all_of(parts.begin(), parts.end(), [](const std::string& word) {
        return among(word, load_words);
      }))
    return Bearing::none;
  std::string rest;
  for (const std::string& word : parts) rest += among(word, lesser_words) || word == "case" ? "" : word;
  const std::optional<Meaning> lesser = key_meaning(rest, listing);
  // The least slack is the worst, and may be asked for.
  const bool margin = has_word("slack laxity") && has_word("min minimum lb");
  if ((lesser && lesser->key == "wcet") || (among(rest, harmless_names) && !margin)) return Bearing::none;
  return has_stem(key_stems) ? Bearing::timing : Bearing::unknown;
}

}  // namespace

bool only_describes_graph(std::string_view name) { return among(squeezed(name), graph_layout_names); }

Meaning meaning_of(Title& title, const Listing& listing) {
  // Such a text is a piece of YAML or JSON.
  if (title.stem.find_first_of("{}[]\"") != std::string::npos ||
      (title.stem.find(": ") != std::string::npos && title.stem != "Unnamed: 0"))
    return {};
  const std::string stem = title.stem == "#" ? "id" : squeezed(title.stem);
  if (listing.graph && among(stem, layout_names)) return {.bearing = Bearing::none};
  // In a graph, p is a core or a probability; in a table, a load is a share of the processor.
  if (listing.graph && among(stem, "p pi")) return {};
  if (!listing.graph && among(stem, "load taskload maxload")) return {.bearing = Bearing::none};
  if (listing.name == "tasks" && is_frequency(stem, title))
    return {"period", Bearing::unknown, Fit::loose, 3000};
  std::optional<Meaning> meaning = key_meaning(stem, listing);
  // The "min" of "period (1/min)" is no qualifier, and "calls (per period)" is no period.
  const bool per = title.aside.starts_with('/');
  const bool per_time = per && meaning && is_unit(title.aside);
  if (const std::string aside = squeezed(title.aside); !aside.empty() && !per_time) {
    const std::optional<Meaning> whole = key_meaning(stem + aside, listing);
    const std::optional<Meaning> alone = key_meaning(aside, listing);
    const Bearing together = bearing_of(title.stem + " " + title.aside, listing);
    if (meaning && meaning->key == "wcet" && !whole && together == Bearing::none)
      return {.bearing = together};
    if (whole) meaning = whole;
    // A letter in brackets is a symbol only of what the name says: beside a temperature, C is none.
    const bool symbol = together == Bearing::unknown && !has_letter_for_unit(title);
    const bool explains = !meaning && alone && !per && (aside.size() > 1 || symbol);
    if (explains) meaning = alone;
    const bool initial = aside.size() == 1 && stem.starts_with(aside) && aside != "h";
    if (whole || initial || (meaning && alone && alone->key == meaning->key)) title.aside.clear();
  }
  if (!meaning) {
    const Bearing bearing = bearing_of(title.stem, listing);
    const std::string beside = title.unit == "min" ? title.unit : squeezed(title.aside);
    const bool limit = bearing == Bearing::none && among(beside, limit_words);
    return {.bearing = limit ? bearing_of(title.stem + " " + beside, listing) : bearing};
  }
  // Beside another WCET, this may be the real one.
  if (meaning->key == "wcet" && stem == "worstcase") meaning->bearing = Bearing::timing;
  // What names a task, and what a drawing may hold, is no loss beside a better column.
  if (meaning->key == "name" || (listing.graph && among(title.stem, "weight size")))
    meaning->bearing = Bearing::none;
  if (listing.graph && among(title.stem, "weight size")) ++meaning->rank;
  return *meaning;
}

}  // namespace ninefold::formats
