#include "kernels/bsh_many.hpp"

namespace ninefold::kernels {

std::vector<std::vector<Plan>> reference::bsh_many(const Context& context, std::span<const BshOrder> orders) {
  return bsh_one_by_one(context, orders, reference::bsh);
}

std::vector<std::vector<Plan>> cpu::bsh_many(const Context& context, std::span<const BshOrder> orders) {
  return bsh_one_by_one(context, orders, cpu::bsh);
}

}  // namespace ninefold::kernels
