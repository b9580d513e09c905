#pragma once

#include <thrust/copy.h>
#include <thrust/device_vector.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/transform.h>

#include "kernels/common/numeric.hpp"
#include "kernels/common/pareto_filter/front_order.hpp"

// Tests compile this pipeline a second time, with Thrust's device system set to oneTBB.
namespace ninefold::kernels::cuda {
namespace {

/// The sort moves whole points, since a comparison through indices would read all over the memory.
struct alignas(16) NumberedPoint {
  FrontPoint point;
  std::size_t index;

  NINEFOLD_HD bool operator<(const NumberedPoint& other) const {
    return comes_before(point, index, other.point, other.index);
  }
};

struct HeightOf {
  NINEFOLD_HD double operator()(const NumberedPoint& own) const { return own.point.y; }
};

struct Lower {
  NINEFOLD_HD double operator()(double a, double b) const { return smaller(a, b); }
};

struct MarkFront {
  const NumberedPoint* sorted;
  const double* lowest_so_far;
  std::uint8_t* on_front;
  NINEFOLD_HD void operator()(std::size_t k) const {
    if (k == 0 || lowest_so_far[k] < lowest_so_far[k - 1]) on_front[sorted[k].index] = 1;
  }
};

inline std::vector<std::uint8_t> pareto_pipeline(std::span<const FrontPoint> host_points) {
  const std::size_t count = host_points.size();
  std::vector<std::uint8_t> result(count);
  if (count == 0) return result;
  std::vector<NumberedPoint> numbered(count);
  for (std::size_t i = 0; i < count; ++i) numbered[i] = {host_points[i], i};
  thrust::device_vector<NumberedPoint> points(numbered.begin(), numbered.end());
  thrust::sort(points.begin(), points.end());
  thrust::device_vector<double> heights(count);
  thrust::transform(points.begin(), points.end(), heights.begin(), HeightOf{});
  thrust::device_vector<double> lowest(count);
  thrust::inclusive_scan(heights.begin(), heights.end(), lowest.begin(), Lower{});
  thrust::device_vector<std::uint8_t> on_front(count);
  thrust::for_each_n(
      thrust::counting_iterator<std::size_t>(0), count,
      MarkFront{thrust::raw_pointer_cast(points.data()), thrust::raw_pointer_cast(lowest.data()),
                thrust::raw_pointer_cast(on_front.data())});
  thrust::copy(on_front.begin(), on_front.end(), result.begin());
  return result;
}

}  // namespace
}  // namespace ninefold::kernels::cuda
