#pragma once

#include <deque>
#include <map>

#include "host/formats/documents/xml.hpp"

// The reader of APP4MC's Amalthea models. docs/amalthea.md says what becomes of what.
namespace ninefold::formats::amalthea {

/// An element of one of the files, or none.
struct Element {
  const Xml* xml = nullptr;
  pugi::xml_node node{};

  explicit operator bool() const { return !node.empty(); }
  bool operator<(const Element& other) const { return node < other.node; }
  bool operator==(const Element& other) const { return node == other.node; }

  [[nodiscard]] std::string_view tag() const { return node.name(); }
  /// Empty if it is absent, as are the next two.
  [[nodiscard]] std::string_view operator[](const char* attribute) const {
    return node.attribute(attribute).value();
  }
  [[nodiscard]] std::string name() const { return std::string((*this)["name"]); }
  /// Its xsi:type, without the prefix.
  [[nodiscard]] std::string_view type() const;
  [[nodiscard]] Element child(const char* tag) const { return {xml, node.child(tag)}; }
  /// All with one of these tags, which are words.
  [[nodiscard]] std::vector<Element> children(std::string_view tags) const;
  [[nodiscard]] int line() const { return xml->line(node); }

  /// The names of its attributes and children that are neither among these words nor mere remarks.
  [[nodiscard]] std::vector<std::string> others_than(std::string_view known) const;
  /// Fails if it has any such. Without that, a misspelt number would count as 0.
  void allow_only(std::string_view known) const;

  [[noreturn]] void fail(std::string_view cause) const;
  /// Fails if there is none.
  [[nodiscard]] Element required(const char* tag) const;
  /// An absent number is 0, since the format leaves out defaults.
  [[nodiscard]] double number(const char* attribute, Range range = Range::non_negative) const;
  /// Of an element with a value and a unit.
  [[nodiscard]] double time(TimeUnit in) const;
  [[nodiscard]] double hertz() const;
  [[nodiscard]] double bytes() const;
};

/// The files of one model, with the names that they define.
class Files {
 public:
  Files(const Source& first, const std::vector<std::filesystem::path>& others);

  /// In all files: the children with these tags of the root's child `part`, such as `swModel`.
  [[nodiscard]] std::vector<Element> all(const char* part, std::string_view tags) const;
  /// What an attribute, or children with an href, refer to. Fails if that is not in the files.
  [[nodiscard]] std::vector<Element> targets(const Element& of, const char* role) const;
  /// None if there is no reference.
  [[nodiscard]] Element target(const Element& of, const char* role) const;
  [[nodiscard]] Element required_target(const Element& of, const char* role) const;

  /// Each `subject` gets one warning, at its first element, with the number of the others.
  void note(const Element& at, const std::string& subject, const std::string& text);
  /// The same for what bears on timing and is not in the model, which every answer then names as ignored.
  void leave_out(const Element& at, const std::string& subject, const std::string& text);
  /// Does that for each attribute and child that is not among these words.
  void leave_out_all_but(const Element& of, std::string_view known);
  /// Gives the warnings.
  void finish(Model& model) const;

  /// Its line, if it is in the first file, to which a model's lines refer.
  [[nodiscard]] int line_of(const Element& element) const {
    return element.xml == &xmls_.front() ? element.line() : 0;
  }

 private:
  struct Note {
    Element at;
    std::string subject;
    std::string text;
    int count = 1;
    bool left_out = false;
  };

  void index(const Element& parent);
  [[nodiscard]] Element find(const Element& from, std::string_view reference) const;

  std::deque<Source> sources_;
  std::deque<Xml> xmls_;
  /// By `NAME?type=CLASS`, and by xmi:id.
  std::multimap<std::string, Element> by_name_;
  std::map<std::string, Element, std::less<>> by_id_;
  std::vector<Note> notes_;
  std::map<std::string, std::size_t> noted_;
};

}  // namespace ninefold::formats::amalthea
