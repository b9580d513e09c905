#include <algorithm>
#include <utility>

#include "tests/emulator/warp.hpp"

namespace ninefold::emulator {
namespace {

constexpr std::byte poison{0xA5};

void copy_symbols(Warp& warp, LaneMask lanes, const std::vector<Symbol>& from,
                  const std::vector<Symbol>& to) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    for_lanes(lanes, [&](unsigned lane) {
      std::memcpy(&warp.local(lane)[to[i].address], &warp.local(lane)[from[i].address], from[i].size);
    });
  }
}

/// Lanes that only have to leave the kernel hold up no barrier.
void require_all_lanes(const Module& module, const Warp& warp, LaneMask present) {
  for (const Warp::Path& path : warp.paths)
    present |= module.code[path.next].control == Control::exit ? path.lanes : 0;
  if ((warp.alive & ~present) != 0) throw Fault("a barrier in divergent code");
}

/// For the `taken` lanes of a path. Gives whether the warp has come to a barrier.
bool steer(const Module& module, Warp& warp, const Instruction& instruction, LaneMask taken,
           Warp::Path& path) {
  switch (instruction.control) {
    case Control::branch:
      if (taken != path.lanes) {
        if (instruction.join != path.join) warp.paths.push_back({instruction.join, path.join, path.lanes});
        warp.paths.push_back({path.next, instruction.join, path.lanes & ~taken});
        path.join = instruction.join;
      }
      path = {instruction.target, path.join, taken};
      return false;
    case Control::table_branch: {
      std::map<int, LaneMask> ways{{path.next, path.lanes & ~taken}};
      for_lanes(taken, [&](unsigned lane) {
        ways[module.tables[instruction.target].at(warp.get<unsigned>(instruction.operands[0], lane))] |=
            1U << lane;
      });
      warp.paths.push_back({instruction.join, path.join, path.lanes});
      for (const auto& [next, lanes] : ways) warp.paths.push_back({next, instruction.join, lanes});
      path.lanes = 0;
      return false;
    }
    case Control::call: {
      const Call& call = module.calls[instruction.target];
      if (call.callee == nullptr) throw Fault("a call of " + call.name + ", which is not in the module");
      copy_symbols(warp, taken, call.arguments, call.callee->parameters);
      warp.callers.push_back(instruction.target);
      warp.paths.push_back(path);
      path = {call.callee->first, -1, taken};
      return false;
    }
    case Control::function_end: {
      const Call& call = module.calls[warp.callers.back()];
      copy_symbols(warp, taken, call.callee->results, call.results);
      warp.callers.pop_back();
      path.lanes = 0;
      return false;
    }
    case Control::exit:
      warp.alive &= ~taken;
      path.lanes &= ~taken;
      return false;
    case Control::barrier:
      require_all_lanes(module, warp, taken);
      warp.paths.push_back(path);
      return true;
    default:
      throw Fault("a trap, or an instruction that the emulator does not know");
  }
}

bool step(const Module& module, Warp& warp, Warp::Path& path) {
  const Instruction& instruction = module.code[path.next++];
  LaneMask taken = path.lanes;
  if (instruction.guarded) {
    for_lanes(path.lanes, [&](unsigned lane) {
      if ((warp.get<unsigned>(instruction.guard, lane) != 0) == instruction.negated) taken &= ~(1U << lane);
    });
  }
  ++warp.instructions;
  warp.counts->lane_instructions += std::popcount(path.lanes);
  if (instruction.control != Control::none)
    return taken != 0 && steer(module, warp, instruction, taken, path);
  if (instruction.rounding != FE_TONEAREST) std::fesetround(instruction.rounding);
  instruction.handler(warp, instruction, taken);
  if (instruction.rounding != FE_TONEAREST) std::fesetround(FE_TONEAREST);
  return false;
}

/// Runs a warp to its next barrier, and gives true; or to its end.
bool advance(const Module& module, Warp& warp) {
  while (!warp.paths.empty()) {
    Warp::Path path = warp.paths.back();
    warp.paths.pop_back();
    path.lanes &= warp.alive;
    try {
      while (path.lanes != 0 && path.next != path.join) {
        if (step(module, warp, path)) return true;
      }
    } catch (const Fault& fault) {
      throw Fault(std::string(fault.what()) + ": " + module.text[path.next - 1]);
    }
  }
  return false;
}

void start(const Launch& launch, unsigned block, unsigned first_thread, Warp& warp) {
  warp.locals.assign(warp_size * launch.module->local_bytes, poison);
  warp.alive = launch.threads - first_thread >= warp_size ? ~0U : (1U << launch.threads % warp_size) - 1;
  warp.paths = {{launch.kernel->first, -1, warp.alive}};
  warp.callers.clear();
  for (unsigned lane = 0; lane < warp_size; ++lane) {
    const LaneMask below = (1U << lane) - 1;
    const LaneMask up_to = below << 1U | 1U;
    const std::array<unsigned, special_registers.size()> values{
        first_thread + lane, launch.threads, block, launch.blocks, lane, ~below, below, up_to, ~up_to};
    for (unsigned i = 0; i < values.size(); ++i) warp.put(warp_size * (i + 1), lane, values[i]);
  }
}

}  // namespace

Counts run(Launch& launch) {
  const Module& module = *launch.module;
  std::vector<std::byte> shared(launch.dynamic_shared_bytes > 0
                                    ? most_shared_bytes + launch.dynamic_shared_bytes
                                    : module.shared_bytes);
  std::vector<Warp> warps((launch.threads + warp_size - 1) / warp_size);
  Counts counts{1, launch.blocks * warps.size()};
  for (Warp& warp : warps)
    warp = {module.registers, {}, shared, launch.parameters, {}, {}, 0, launch.gpu, &counts};
  for (unsigned block = 0; block < launch.blocks; ++block) {
    std::fill(shared.begin(), shared.end(), poison);
    for (unsigned i = 0; i < warps.size(); ++i) start(launch, block, i * warp_size, warps[i]);
    for (int barrier = 0; barrier >= 0;) {
      barrier = -1;
      for (std::size_t i = 0; i < warps.size(); ++i) {
        Warp& warp = warps[launch.backwards ? warps.size() - 1 - i : i];
        if (!advance(module, warp)) continue;
        if (barrier >= 0 && barrier != warp.paths.back().next)
          throw Fault("warps wait at different barriers");
        barrier = warp.paths.back().next;
      }
    }
    for (Warp& warp : warps) {
      counts.longest_warp = std::max(counts.longest_warp, warp.instructions);
      counts.warp_instructions += std::exchange(warp.instructions, 0);
    }
  }
  return counts;
}

}  // namespace ninefold::emulator
