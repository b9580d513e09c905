#include "host/formats/amalthea/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats::amalthea {
namespace {

using Unit = std::pair<std::string_view, double>;

/// What the parts of a model may hold: that which is read, is named elsewhere, or takes no time.
constexpr std::array<std::pair<std::string_view, std::string_view>, 3> contents{
    {{"swModel",
      "tasks isrs runnables labels channels processPrototypes sections activations events typeDefinitions "
      "customEntities processChains modes modeLabels"},
     {"constraintsModel",
      "eventChains timingConstraints affinityConstraints runnableSequencingConstraints dataAgeConstraints "
      "requirements dataCoherencyGroups dataStabilityGroups physicalSectionConstraints"},
     {"mappingModel",
      "schedulerAllocation coreAllocation runnableAllocation taskAllocation isrAllocation memoryMapping "
      "physicalSectionMapping addressMappingType"}}};

template <std::size_t Count>
double scaled(const Element& element, const std::array<Unit, Count>& units) {
  element.allow_only("value unit");
  const double value = element.number("value");
  const std::string_view unit = element["unit"];
  if (value == 0 && (unit.empty() || unit == "_undefined_")) return 0;
  std::vector<std::string_view> known;
  for (const Unit& own : units) {
    if (own.first == unit)
      return in_context([&] { return element.xml->place(element.node); },
                        [&] { return require(value * own.second, Range::non_negative); });
    known.push_back(own.first);
  }
  element.fail((unit.empty() ? "it has no unit" : "the unit " + quote(unit) + " is not known") +
               "; expected " + list_of(known, " or "));
}

std::string url_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned code = 0;
    const char* digits = text.data() + i + 1;
    const bool escaped = text[i] == '%' && i + 2 < text.size() &&
                         std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    plain += escaped ? static_cast<char>(code) : text[i] == '+' ? ' ' : text[i];
    i += escaped ? 2 : 0;
  }
  return plain;
}

/// The class by which references name it.
std::string_view class_of(const Element& element) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 14> by_tag{
      {{"tasks", "Task"},
       {"isrs", "ISR"},
       {"runnables", "Runnable"},
       {"labels", "Label"},
       {"channels", "Channel"},
       {"eventChains", "EventChain"},
       {"eventChain", "EventChain"},
       {"taskSchedulers", "TaskScheduler"},
       {"interruptControllers", "InterruptController"},
       {"cores", "Core"},
       {"coreTypes", "CoreType"},
       {"quartzes", "Quartz"},
       {"schedulerDefinitions", "SchedulerDefinition"},
       {"schedulingParameterDefinitions", "SchedulingParameterDefinition"}}};
  const auto* known =
      std::ranges::find(by_tag, element.tag(), &std::pair<std::string_view, std::string_view>::first);
  return known != by_tag.end() ? known->second : element.type();
}

void require_known_version(const Xml& xml) {
  const Element root{&xml, xml.root()};
  for (const pugi::xml_attribute attribute : xml.root().attributes()) {
    const std::string_view value = attribute.value();
    if (value.find("amalthea.itea2.org") != std::string_view::npos)
      root.fail(
          "its namespace, amalthea.itea2.org, is from before APP4MC; convert the file with APP4MC's model "
          "migration");
    constexpr std::string_view ours = "http://app4mc.eclipse.org/amalthea/";
    if (!value.starts_with(ours) || !Xml::is(xml.root(), "Amalthea")) continue;
    const std::string_view version = value.substr(ours.size());
    if (std::ranges::any_of(words("0.8. 0.9. 1. 2. 3."),
                            [&](std::string_view first) { return version.starts_with(first); }))
      return;
    root.fail("Amalthea " + quote(version) + " is not supported; expected a version from 0.8 to 3.x");
  }
  root.fail(
      "this is no Amalthea model; expected <Amalthea> in the namespace "
      "http://app4mc.eclipse.org/amalthea/VERSION");
}

}  // namespace

std::string_view Element::type() const {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    const std::string_view value = attribute.value();
    if (std::string_view(attribute.name()).ends_with(":type")) return value.substr(value.find(':') + 1);
  }
  return "";
}

std::vector<Element> Element::children(std::string_view tags) const {
  const std::vector<std::string_view> wanted = words(tags);
  std::vector<Element> found;
  for (const pugi::xml_node each : node.children()) {
    if (std::ranges::count(wanted, std::string_view(each.name())) > 0) found.push_back({xml, each});
  }
  return found;
}

std::vector<std::string> Element::others_than(std::string_view known) const {
  std::vector<std::string> others;
  const auto see = [&](std::string_view name) {
    if (!name.empty() && name.find(':') == std::string_view::npos && !among(name, known) &&
        !among(name, "name description tags customProperties xmlns"))
      others.emplace_back(name);
  };
  for (const pugi::xml_attribute attribute : node.attributes()) see(attribute.name());
  for (const pugi::xml_node each : node.children()) see(each.name());
  return others;
}

void Element::allow_only(std::string_view known) const {
  for (const std::string& other : others_than(known))
    fail(quote(other) + " is not known here; expected " + list_of(words(known), " and "));
}

void Element::fail(std::string_view cause) const {
  const std::string own = "<" + printable(tag()) + ">" + (name().empty() ? "" : " " + quote(name()));
  pugi::xml_node named = node;
  while (!named.empty() && named.attribute("name").empty()) named = named.parent();
  ninefold::fail(
      place(xml->source.name, line(),
            own + (named.empty() || named == node ? "" : " of " + quote(named.attribute("name").value()))),
      cause);
}

Element Element::required(const char* tag) const {
  if (!child(tag)) fail(fmt::format("it has no <{}>", tag));
  return child(tag);
}

double Element::number(const char* attribute, Range range) const {
  const std::string_view text = (*this)[attribute];
  try {
    return parse_number(node.attribute(attribute).empty() ? "0" : text, range);
  } catch (const InputError& error) {
    fail(fmt::format("{}: {}", attribute, error.what()));
  }
}

double Element::time(TimeUnit in) const {
  constexpr std::array<Unit, 5> picoseconds{{{"s", 1e12}, {"ms", 1e9}, {"us", 1e6}, {"ns", 1e3}, {"ps", 1}}};
  return scaled(*this, picoseconds) / (1000 * convert_time(1, in, TimeUnit::ns));
}

double Element::hertz() const {
  constexpr std::array<Unit, 4> units{{{"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}}};
  const double value = scaled(*this, units);
  if (value == 0) fail("a clock must be above 0");
  return value;
}

double Element::bytes() const {
  constexpr std::array<Unit, 18> units{{{"bit", 0.125},
                                        {"kbit", 125},
                                        {"Mbit", 125e3},
                                        {"Gbit", 125e6},
                                        {"Tbit", 125e9},
                                        {"Kibit", 0x1p7},
                                        {"Mibit", 0x1p17},
                                        {"Gibit", 0x1p27},
                                        {"Tibit", 0x1p37},
                                        {"B", 1},
                                        {"kB", 1e3},
                                        {"MB", 1e6},
                                        {"GB", 1e9},
                                        {"TB", 1e12},
                                        {"KiB", 0x1p10},
                                        {"MiB", 0x1p20},
                                        {"GiB", 0x1p30},
                                        {"TiB", 0x1p40}}};
  return scaled(*this, units);
}

Files::Files(const Source& first, const std::vector<std::filesystem::path>& others) {
  xmls_.emplace_back(first);
  for (const std::filesystem::path& path : others) {
    std::error_code absent;
    const auto same = [&](const Xml& known) {
      return std::filesystem::equivalent(path, known.source.name, absent);
    };
    if (std::ranges::none_of(xmls_, same))
      xmls_.emplace_back(sources_.emplace_back(load(path, first.on_warning)));
  }
  for (const Xml& xml : xmls_) {
    require_known_version(xml);
    const Element root{&xml, xml.root()};
    index(root);
    leave_out_all_but(root,
                      "commonElements swModel hwModel osModel stimuliModel eventModel constraintsModel "
                      "propertyConstraintsModel mappingModel componentsModel configModel measurementModel");
    for (const auto& [part, known] : contents) {
      for (const Element& own : root.children(part)) leave_out_all_but(own, known);
    }
  }
}

void Files::index(const Element& parent) {
  for (const pugi::xml_node node : parent.node.children()) {
    const Element element{parent.xml, node};
    if (node.type() != pugi::node_element || element.tag() == "customProperties") continue;
    if (!element["name"].empty())
      by_name_.emplace(element.name() + "?type=" + std::string(class_of(element)), element);
    if (!element["xmi:id"].empty() && element["xmi:id"].find("?type=") == std::string_view::npos)
      by_id_.emplace(element["xmi:id"], element);
    index(element);
  }
}

std::vector<Element> Files::all(const char* part, std::string_view tags) const {
  std::vector<Element> found;
  for (const Xml& xml : xmls_) {
    for (const Element& own : Element{&xml, xml.root()}.children(part))
      std::ranges::copy(own.children(tags), std::back_inserter(found));
  }
  return found;
}

Element Files::find(const Element& from, std::string_view reference) const {
  reference = reference.substr(reference.find('#') + 1);
  if (const auto known = by_id_.find(reference); known != by_id_.end()) return known->second;
  std::string id = url_decoded(reference);
  // An href may be encoded twice, and a name may be qualified by what holds it.
  if (!by_name_.contains(id) && reference.find("%3F") != std::string_view::npos &&
      by_name_.contains(url_decoded(id)))
    id = url_decoded(id);
  if (!by_name_.contains(id)) id.erase(0, id.rfind('/') + 1);
  const auto [first, last] = by_name_.equal_range(id);
  const std::size_t mark = id.rfind("?type=");
  const std::string what = mark == std::string::npos
                               ? quote(id)
                               : "the " + printable(id.substr(mark + 6)) + " " + quote(id.substr(0, mark));
  if (first == last)
    from.fail("it refers to " + what +
              ", which is not defined; if the model has several files, name the others with --with");
  if (std::next(first) != last)
    from.fail("it refers to " + what + ", which is defined twice, at " +
              place(first->second.xml->source.name, first->second.line()) + " and " +
              place(std::next(first)->second.xml->source.name, std::next(first)->second.line()));
  return first->second;
}

std::vector<Element> Files::targets(const Element& of, const char* role) const {
  std::vector<Element> found;
  for (const std::string_view reference : words(of[role])) found.push_back(find(of, reference));
  for (const Element& child : of.children(role)) {
    if (!child["href"].empty()) found.push_back(find(child, child["href"]));
  }
  return found;
}

Element Files::target(const Element& of, const char* role) const {
  const std::vector<Element> found = targets(of, role);
  if (found.size() > 1)
    of.fail(fmt::format("{}: it names {} elements, and only one is supported", role, found.size()));
  return found.empty() ? Element{} : found.front();
}

Element Files::required_target(const Element& of, const char* role) const {
  const Element found = target(of, role);
  if (!found) of.fail(fmt::format("it names no {}", role));
  return found;
}

void Files::note(const Element& at, const std::string& subject, const std::string& text) {
  const auto [known, fresh] = noted_.try_emplace(subject, notes_.size());
  fresh ? notes_.push_back({at, subject, text}) : void(++notes_[known->second].count);
}

void Files::leave_out(const Element& at, const std::string& subject, const std::string& text) {
  note(at, subject, text);
  notes_[noted_[subject]].left_out = true;
}

void Files::leave_out_all_but(const Element& of, std::string_view known) {
  for (const std::string& other : of.others_than(known)) {
    const Element child = of.child(other.c_str());
    leave_out(child ? child : of, printable(other),
              quote(other) + " in <" + printable(of.tag()) + ">" +
                  (of.name().empty() ? "" : " " + quote(of.name())) +
                  " is not read, so whatever it means for timing is left out");
  }
}

void Files::finish(Model& model) const {
  for (const Note& own : notes_) {
    own.at.xml->source.warn(
        own.at.line(),
        own.text + (own.count > 1 ? fmt::format(" (and {} more of this kind)", own.count - 1) : ""));
    if (own.left_out)
      model.source_keys.push_back(
          {.written = own.subject, .place = place(own.at.xml->source.name, own.at.line())});
  }
}

}  // namespace ninefold::formats::amalthea
