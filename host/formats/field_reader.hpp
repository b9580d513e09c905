#pragma once

#include <array>
#include <optional>

#include "host/formats/documents/node.hpp"
#include "host/model/declared.hpp"

namespace ninefold::formats {

/// Fills rows from a document. It refuses a key that no row declares, and suggests the nearest.
class FieldReader : public Fields {
 public:
  /// In a model a null is a slip, and in a result it stands for no value.
  enum class Null { refused, absent };

  FieldReader(const Model& model, const Node& root, const Declared& declared, Null null);

  [[nodiscard]] int line() const override { return frame_->node.line(); }
  void refuse(std::string_view key, std::string_view cause) const override;

 protected:
  /// A row with the value that the document has for it.
  struct Frame {
    const Declared* row;
    Node node;
    std::optional<KnownKeys> keys{};
    /// One item of a list that is written as a single text.
    std::optional<std::string_view> word{};
  };

  void visit_value(const Field& field, FieldValue& value) override;
  void visit_items(const Field& field, bool keyed, std::size_t count,
                   FunctionRef<void(std::size_t)> item) override;
  virtual std::vector<Node> items_of(const Frame& list) { return list.node.items(); }
  /// Hears of each key that is read.
  virtual void found(const Frame& /*key*/) {}

 private:
  void visit_group(const Field& field, bool present, FunctionRef<void()> rows) override;
  void visit_key(const ValueType& names, std::size_t& index) override;

  std::optional<Frame> look_up(const Field& field, Declared::Shape shape);
  void within(const Frame& frame, FunctionRef<void()> action);
  FieldValue value_of(const ValueType& type, const Node& node, std::string_view text);
  Timing timing_of(const ValueType& type, const Node& node);

  Null null_;
  Frame root_;
  const Frame* frame_ = &root_;
  /// By ElementKind. Each is made when it is first needed, by when its list has been read.
  std::array<std::optional<NameIndex>, 5> names_;
};

}  // namespace ninefold::formats
