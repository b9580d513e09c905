#include "tests/emulator/decode.hpp"

// The instructions by which the lanes of a warp talk to each other.
namespace ninefold::emulator {
namespace {

enum Shuffle { up, down, butterfly, indexed };
enum Vote { ballot, any, all, uniform };

LaneMask members(const Warp& warp, Operand operand, unsigned lane, LaneMask present) {
  const auto named = warp.get<LaneMask>(operand, lane);
  if ((named & warp.alive & ~present) != 0) throw Fault("a warp-wide instruction without all its members");
  return named & present;
}

template <int Results>
void shuffle(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  const Operand* inputs = &instruction.operands[Results];
  std::array<std::uint32_t, warp_size> values{};
  for (unsigned lane = 0; lane < warp_size; ++lane) values[lane] = warp.get<std::uint32_t>(inputs[0], lane);
  for_lanes(lanes, [&](unsigned lane) {
    members(warp, inputs[3], lane, lanes);
    const auto own = static_cast<int>(lane);
    const int distance = warp.get<int>(inputs[1], lane) & 31;
    const int segment = warp.get<int>(inputs[2], lane) >> 8 & 31;
    const int edge = (own & segment) | (warp.get<int>(inputs[2], lane) & 31 & ~segment);
    const int source = std::array{own - distance, own + distance, own ^ distance,
                                  (own & segment) | (distance & ~segment)}[instruction.mode];
    const bool inside = instruction.mode == up ? source >= edge : source <= edge;
    warp.put(instruction.operands[0], lane, values[inside ? source : own]);
    if (Results == 2) warp.put(instruction.operands[1], lane, inside);
  });
}

void vote(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  LaneMask ayes = 0;
  for_lanes(lanes, [&](unsigned lane) {
    ayes |= warp.get<int>(instruction.operands[1], lane) != 0 ? 1U << lane : 0;
  });
  for_lanes(lanes, [&](unsigned lane) {
    const LaneMask voters = members(warp, instruction.operands[2], lane, lanes);
    const LaneMask own = ayes & voters;
    const bool holds =
        instruction.mode == any ? own != 0 : own == voters || (instruction.mode == uniform && own == 0);
    warp.put(instruction.operands[0], lane, instruction.mode == ballot ? own : static_cast<LaneMask>(holds));
  });
}

void warp_barrier(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  for_lanes(lanes, [&](unsigned lane) { members(warp, instruction.operands[0], lane, lanes); });
}

}  // namespace

Handler decode_exchange(const Spelling& s, Instruction& instruction) {
  const std::string& name = s.name();
  if (name == "shfl") {
    instruction.mode = s.has("up") ? up : s.has("down") ? down : s.has("bfly") ? butterfly : indexed;
    return s.two_results ? shuffle<2> : shuffle<1>;
  }
  if (name == "vote") {
    instruction.mode = s.has("ballot") ? ballot : s.has("any") ? any : s.has("all") ? all : uniform;
    return vote;
  }
  if (name == "bar" && s.has("warp")) return warp_barrier;
  if (name == "membar" || name == "fence" || name == "nanosleep" || name == "prefetch")
    return [](Warp&, const Instruction&, LaneMask) {};
  return nullptr;
}

}  // namespace ninefold::emulator
