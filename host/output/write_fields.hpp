#pragma once

#include "host/model/fields.hpp"
#include "host/output/json_writer.hpp"
#include "host/output/table.hpp"

namespace ninefold::output {

std::string write_fields(const Model& model, JsonWriter::Syntax syntax, FunctionRef<void(Fields&)> rows);

template <class T>
std::string json_of(const Model& model, const T& object, Rows<T> rows) {
  return write_fields(model, JsonWriter::Syntax::json,
                      [&](Fields& writer) { visit_rows(writer, object, rows); });
}

/// A line of CSV with the names, or the values, of those rows that are single values.
std::string csv_fields(const Model& model, bool names, FunctionRef<void(Fields&)> rows);

template <class T>
std::string csv_of(const Model& model, const std::vector<T>& objects, Rows<T> rows) {
  std::string text = csv_fields(model, true, [&](Fields& writer) { visit_rows(writer, T{}, rows); });
  for (const T& object : objects)
    text += csv_fields(model, false, [&](Fields& writer) { visit_rows(writer, object, rows); });
  return text;
}

}  // namespace ninefold::output
