#pragma once

#include <vector>

#include "host/model/place.hpp"

// A hop of an edge lasts its amount times the link's weight. Edges with equal weights can share their routes.
namespace ninefold::analyses::schedule {

/// Throws InputError unless sums and products of such times and rates stay far from overflow.
template <class Element>
double bounded(double value, const Model& model, const Element& element) {
  if (!(value <= 1e100)) fail(place(model, element), "a time or rate is over 1e100; use another time unit");
  return value;
}

double amount_of(const Edge& edge);
/// By link; infinite where the edge may not use it.
std::vector<double> link_weights(const Model& model, const Edge& edge);

}  // namespace ninefold::analyses::schedule
