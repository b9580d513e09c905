#pragma once

#include <array>
#include <cfenv>
#include <map>
#include <string>
#include <vector>

#include "tests/emulator/memory.hpp"

// A PTX module, decoded.
namespace ninefold::emulator {

inline constexpr unsigned warp_size = 32;
/// What a block may have without asking for more. The dynamic part has the addresses from here on.
inline constexpr std::uint64_t most_shared_bytes = std::uint64_t{48} << 10U;
/// A bit for each lane.
using LaneMask = std::uint32_t;

/// Where a value starts in a warp's registers. Constants are kept there too, once for each lane.
using Operand = std::uint32_t;

/// They follow register 0, which always reads as 0.
inline constexpr std::array special_registers{"%tid.x",       "%ntid.x",      "%ctaid.x",
                                              "%nctaid.x",    "%laneid",      "%lanemask_ge",
                                              "%lanemask_lt", "%lanemask_le", "%lanemask_gt"};

struct Warp;
struct Instruction;
using Handler = void (*)(Warp&, const Instruction&, LaneMask);

enum class Control : std::uint8_t { none, branch, table_branch, call, function_end, exit, barrier, trap };

struct Instruction {
  /// If it has no `control`.
  Handler handler = nullptr;
  Control control = Control::none;
  Space space = Space::generic;
  /// How many values it loads, stores, packs or unpacks.
  std::uint8_t width = 1;
  bool guarded = false;
  bool negated = false;
  /// What a handler needs to know of the modifiers.
  int mode = 0;
  int rounding = FE_TONEAREST;
  /// An instruction, a table of them, or a call.
  int target = 0;
  /// Where the lanes of a branch meet again.
  int join = 0;
  Operand guard = 0;
  /// The results first. An address comes after the values.
  std::array<Operand, 7> operands{};
  std::int64_t offset = 0;
};

struct Symbol {
  Space space = Space::generic;
  std::uint64_t address = 0;
  std::uint64_t size = 0;
};

struct Function {
  int first = -1;
  std::vector<Symbol> parameters;
  std::vector<Symbol> results;
  /// Of a kernel.
  std::uint64_t parameter_bytes = 0;
  std::uint64_t shared_bytes = 0;
};

struct Call {
  std::string name;
  std::vector<Symbol> arguments;
  std::vector<Symbol> results;
  /// Null if the module does not define it.
  const Function* callee = nullptr;
};

struct Module {
  std::vector<Instruction> code;
  /// By instruction.
  std::vector<std::string> text;
  std::map<std::string, Function> functions;
  std::vector<Call> calls;
  std::vector<std::vector<int>> tables;
  /// As a warp starts with them.
  std::vector<std::uint64_t> registers =
      std::vector<std::uint64_t>(warp_size * (special_registers.size() + 1));
  /// No function is recursive, so each has its own frame.
  std::uint64_t local_bytes = 0;
  std::uint64_t shared_bytes = 0;
};

/// An instruction that is not known becomes a trap, which faults if it is reached.
Module parse_ptx(const std::string& text);

/// Sets `join` for the instructions of one function, of which `last` ends it.
void find_joins(Module& module, int first, int last);

}  // namespace ninefold::emulator
