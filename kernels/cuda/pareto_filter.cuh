#pragma once

#include <thrust/copy.h>
#include <thrust/device_vector.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/transform.h>

#include "kernels/common/numeric.hpp"
#include "kernels/common/pareto_filter/front_order.hpp"

// Tests compile this pipeline a second time, with Thrust's device system set to oneTBB.
namespace ninefold::kernels::cuda {
namespace {

struct HeightOf {
  const FrontPoint* points;
  NINEFOLD_HD double operator()(std::size_t i) const { return points[i].y; }
};

struct Lower {
  NINEFOLD_HD double operator()(double a, double b) const { return smaller(a, b); }
};

struct MarkFront {
  const FrontPoint* points;
  const std::size_t* order;
  const double* lowest_so_far;
  std::uint8_t* on_front;
  NINEFOLD_HD void operator()(std::size_t k) const {
    on_front[order[k]] = k == 0 || points[order[k]].y < lowest_so_far[k - 1] ? 1 : 0;
  }
};

inline std::vector<std::uint8_t> pareto_pipeline(std::span<const FrontPoint> host_points) {
  const std::size_t count = host_points.size();
  std::vector<std::uint8_t> result(count);
  if (count == 0) return result;
  const thrust::device_vector<FrontPoint> points(host_points.data(), host_points.data() + count);
  const FrontPoint* raw_points = thrust::raw_pointer_cast(points.data());
  thrust::device_vector<std::size_t> order(count);
  thrust::sequence(order.begin(), order.end());
  thrust::sort(order.begin(), order.end(), FrontOrder{raw_points});
  thrust::device_vector<double> heights(count);
  thrust::transform(order.begin(), order.end(), heights.begin(), HeightOf{raw_points});
  thrust::device_vector<double> lowest(count);
  thrust::inclusive_scan(heights.begin(), heights.end(), lowest.begin(), Lower{});
  thrust::device_vector<std::uint8_t> on_front(count);
  thrust::for_each_n(
      thrust::counting_iterator<std::size_t>(0), count,
      MarkFront{raw_points, thrust::raw_pointer_cast(order.data()), thrust::raw_pointer_cast(lowest.data()),
                thrust::raw_pointer_cast(on_front.data())});
  thrust::copy(on_front.begin(), on_front.end(), result.begin());
  return result;
}

}  // namespace
}  // namespace ninefold::kernels::cuda
