#include <cmath>
#include <limits>

#include "tests/emulator/decode.hpp"

namespace ninefold::emulator {
namespace {

using Word = std::uint32_t;
using Long = std::uint64_t;
__extension__ using Signed128 = __int128;
__extension__ using Unsigned128 = unsigned __int128;

/// The operands of one lane. One that is absent reads as 0.
template <class T>
struct Inputs {
  using Type = T;
  using Wide = std::conditional_t<std::is_signed_v<T>, Signed128, Unsigned128>;
  static constexpr Word bits = 8 * sizeof(T);

  const Warp& warp;
  const Instruction& instruction;
  unsigned lane;

  template <class As = Word>
  [[nodiscard]] As at(int place) const {
    return warp.get<As>(instruction.operands[place], lane);
  }
  [[nodiscard]] T a() const { return at<T>(1); }
  [[nodiscard]] T b() const { return at<T>(2); }
  [[nodiscard]] T c() const { return at<T>(3); }
  [[nodiscard]] Wide wide() const { return a(); }
};

template <class T, class Result, class Formula>
void apply(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  for_lanes(lanes, [&](unsigned lane) {
    warp.put(instruction.operands[0], lane,
             static_cast<Result>(Formula{}(Inputs<T>{warp, instruction, lane})));
  });
}

/// The result has the operands' type, unless another is named.
template <class Result = void, class Formula>
Handler integer(const Spelling& spelling, Formula /*formula*/) {
  return by_integer(spelling.type(), []<class T>(T) -> Handler {
    return apply<T, std::conditional_t<std::is_void_v<Result>, T, Result>, Formula>;
  });
}

template <class Result = void, class Formula>
Handler real(const Spelling& spelling, Formula /*formula*/) {
  return by_real(spelling.type(), []<class T>(T) -> Handler {
    return apply<T, std::conditional_t<std::is_void_v<Result>, T, Result>, Formula>;
  });
}

template <class Result = void, class Formula>
Handler number(const Spelling& spelling, Formula formula) {
  return spelling.type()[0] == 'f' ? real<Result>(spelling, formula) : integer<Result>(spelling, formula);
}

template <class To>
To saturated(double value) {
  if (std::isnan(value)) return static_cast<To>(sizeof(To) == 8 ? Long{1} << 63U : 0);
  if (value <= static_cast<double>(std::numeric_limits<To>::min())) return std::numeric_limits<To>::min();
  return value >= static_cast<double>(std::numeric_limits<To>::max()) ? std::numeric_limits<To>::max()
                                                                      : static_cast<To>(value);
}

template <class To>
struct Conversion {
  template <class From>
  To operator()(const Inputs<From>& in) const {
    if constexpr (std::is_floating_point_v<From>) {
      const From x = in.a();
      const From whole =
          std::array{x, std::nearbyint(x), std::trunc(x), std::floor(x), std::ceil(x)}[in.instruction.mode];
      if constexpr (std::is_integral_v<To>) return saturated<To>(whole);
      return static_cast<To>(whole);
    }
    return static_cast<To>(in.a());
  }
};

Handler conversion(const Spelling& s, Instruction& instruction) {
  instruction.mode = s.has("rni") ? 1 : s.has("rzi") ? 2 : s.has("rmi") ? 3 : s.has("rpi") ? 4 : 0;
  if (instruction.rounding != FE_TONEAREST) return nullptr;
  return by_any_type(s.words[s.words.size() - 2], [&]<class To>(To) {
    return by_any_type(s.type(), []<class From>(From) -> Handler { return apply<From, To, Conversion<To>>; });
  });
}

Handler move(const Spelling& s, Instruction& instruction) {
  if (s.type() == "pred") return integer(s, [](auto in) { return in.a() != 0; });
  if (s.braced == 0) return number(s, [](auto in) { return in.a(); });
  instruction.width = static_cast<std::uint8_t>(s.braced);
  instruction.mode = std::stoi(s.type().substr(1)) / s.braced;
  if (s.first_braced == 1) {
    return integer(s, [](auto in) {
      Long packed = 0;
      for (int i = 0; i < in.instruction.width; ++i)
        packed |= (in.at(i + 1) & ((Long{1} << in.instruction.mode) - 1)) << i * in.instruction.mode;
      return packed;
    });
  }
  return [](Warp& warp, const Instruction& own, LaneMask lanes) {
    for_lanes(lanes, [&](unsigned lane) {
      const auto packed = warp.get<Long>(own.operands[own.width], lane);
      for (int i = 0; i < own.width; ++i)
        warp.put(own.operands[i], lane, packed >> i * own.mode & ((Long{1} << own.mode) - 1));
    });
  };
}

Handler comparison(const Spelling& s, Instruction& instruction) {
  // A bit each for less, equal, greater and unordered.
  static const std::map<std::string, int> outcomes{
      {"lt", 1},  {"lo", 1},   {"eq", 2},   {"le", 3},   {"ls", 3},   {"gt", 4},
      {"hi", 4},  {"ne", 5},   {"ge", 6},   {"hs", 6},   {"num", 7},  {"nan", 8},
      {"ltu", 9}, {"equ", 10}, {"leu", 11}, {"gtu", 12}, {"neu", 13}, {"geu", 14}};
  if (s.two_results || s.operands != 3) return nullptr;
  instruction.mode = outcomes.at(s.words[1]);
  return number<Word>(s, [](auto in) {
    return in.instruction.mode >> (in.a() < in.b() ? 0 : in.a() == in.b() ? 1 : in.a() > in.b() ? 2 : 3) & 1;
  });
}

/// Keeps the upper half of a double, as the hardware's approximations do.
template <class T>
T upper_half(T value) {
  if constexpr (sizeof value == 8) return std::bit_cast<T>(std::bit_cast<Long>(value) >> 32U << 32U);
  return value;
}

Handler real_arithmetic(const Spelling& s) {
  const std::string& name = s.name();
  if (name == "mul") return real(s, [](auto in) { return in.a() * in.b(); });
  if (name == "fma") return real(s, [](auto in) { return std::fma(in.a(), in.b(), in.c()); });
  if (name == "div") return real(s, [](auto in) { return in.a() / in.b(); });
  if (name == "sqrt") return real(s, [](auto in) { return std::sqrt(in.a()); });
  if (name == "rcp" && s.has("approx"))
    return real(s, [](auto in) { return upper_half(1 / upper_half(in.a())); });
  if (name == "rcp") return real(s, [](auto in) { return 1 / in.a(); });
  if (name == "abs") return real(s, [](auto in) { return std::fabs(in.a()); });
  if (name == "min") return real(s, [](auto in) { return std::fmin(in.a(), in.b()); });
  if (name == "max") return real(s, [](auto in) { return std::fmax(in.a(), in.b()); });
  if (name == "copysign") return real(s, [](auto in) { return std::copysign(in.b(), in.a()); });
  return nullptr;
}

Handler integer_arithmetic(const Spelling& s) {
  const std::string& name = s.name();
  if ((name == "mul" || name == "mad") && s.has("wide"))
    return integer<Long>(
        s, [](auto in) { return static_cast<Long>(in.wide() * in.b()) + in.template at<Long>(3); });
  if ((name == "mul" || name == "mad") && s.has("hi"))
    return integer(s, [](auto in) { return (in.wide() * in.b() >> in.bits) + in.c(); });
  if (name == "mul" || name == "mad")
    return integer(s, [](auto in) { return static_cast<Long>(in.a()) * in.b() + in.c(); });
  if (name == "div")
    return integer(s, [](auto in) { return in.b() != 0 ? in.wide() / in.b() : ~(in.wide() & 0); });
  if (name == "rem")
    return integer(s, [](auto in) { return in.b() != 0 ? in.wide() % in.b() : ~(in.wide() & 0); });
  if (name == "abs") return integer(s, [](auto in) { return in.a() > 0 ? in.wide() : -in.wide(); });
  if (name == "min") return integer(s, [](auto in) { return std::min(in.a(), in.b()); });
  if (name == "max") return integer(s, [](auto in) { return std::max(in.a(), in.b()); });
  return nullptr;
}

Word reversed(Word bits) {
  Word result = 0;
  for (unsigned i = 0; i < 32; ++i) result |= (bits >> i & 1U) << (31 - i);
  return result;
}

Word permuted(Long bytes, Word selectors) {
  Word result = 0;
  for (unsigned i = 0; i < 4; ++i, selectors >>= 4U) {
    const Word byte = bytes >> 8 * (selectors & 7U) & 0xFFU;
    result |= ((selectors & 8U) != 0 ? (byte >> 7U) * 0xFFU : byte) << 8 * i;
  }
  return result;
}

Handler bitwise(const Spelling& s) {
  const std::string& name = s.name();
  if (name == "and") return integer(s, [](auto in) { return in.a() & in.b(); });
  if (name == "or") return integer(s, [](auto in) { return in.a() | in.b(); });
  if (name == "xor") return integer(s, [](auto in) { return in.a() ^ in.b(); });
  if (name == "not" && s.type() == "pred") return integer(s, [](auto in) { return in.a() == 0; });
  if (name == "not") return integer(s, [](auto in) { return ~in.a(); });
  if (name == "shl")
    return integer(s,
                   [](auto in) { return in.at(2) >= in.bits ? 0 : static_cast<Long>(in.a()) << in.at(2); });
  if (name == "shr") return integer(s, [](auto in) { return in.wide() >> std::min(in.at(2), 64U); });
  if (name == "shf" && s.has("wrap") && s.has("l"))
    return integer(s, [](auto in) { return (Long{in.at(2)} << 32U | in.at(1)) << in.at(3) % 32 >> 32U; });
  if (name == "shf" && s.has("wrap"))
    return integer(s, [](auto in) { return (Long{in.at(2)} << 32U | in.at(1)) >> in.at(3) % 32; });
  if (name == "bfe") {
    return integer(s, [](auto in) {
      const Word unused = 128 - in.at(3) % 256;
      return unused == 128 ? 0 : in.wide() >> in.at(2) % 256 << unused >> unused;
    });
  }
  if (name == "bfi") {
    return integer(s, [](auto in) {
      const Unsigned128 field = ((Unsigned128{1} << in.at(4) % 256) - 1) << in.at(3) % 256;
      return (in.b() & ~field) | (static_cast<Unsigned128>(in.a()) << in.at(3) % 256 & field);
    });
  }
  const auto as_unsigned = [](auto value) {
    return static_cast<std::make_unsigned_t<decltype(value)>>(value);
  };
  using AsUnsigned = std::remove_const_t<decltype(as_unsigned)>;
  if (name == "popc") return integer<Word>(s, [](auto in) { return std::popcount(AsUnsigned{}(in.a())); });
  if (name == "clz") return integer<Word>(s, [](auto in) { return std::countl_zero(AsUnsigned{}(in.a())); });
  if (name == "bfind" && s.type()[0] == 'u' && s.has("shiftamt"))
    return integer<Word>(s,
                         [](auto in) { return in.a() == 0 ? -1 : std::countl_zero(AsUnsigned{}(in.a())); });
  if (name == "brev" && s.type() == "b32") return integer(s, [](auto in) { return reversed(in.at(1)); });
  if (name == "brev")
    return integer(s, [](auto in) {
      return Long{reversed(in.at(1))} << 32U | reversed(static_cast<Word>(in.template at<Long>(1) >> 32U));
    });
  if (name == "prmt" && s.words.size() == 2)
    return integer(s, [](auto in) { return permuted(Long{in.at(2)} << 32U | in.at(1), in.at(3)); });
  return nullptr;
}

}  // namespace

Handler decode_arithmetic(const Spelling& s, Instruction& instruction) {
  const std::string& name = s.name();
  if (s.has("cc") || s.has("sat") || s.words.size() < 2) return nullptr;
  instruction.rounding = s.has("rz")   ? FE_TOWARDZERO
                         : s.has("rm") ? FE_DOWNWARD
                         : s.has("rp") ? FE_UPWARD
                                       : FE_TONEAREST;
  if (name == "mov") return move(s, instruction);
  if (name == "cvt") return conversion(s, instruction);
  if (name == "setp") return comparison(s, instruction);
  if (name == "cvta") {
    const auto base =
        static_cast<std::int64_t>(instruction.space == Space::global ? 0 : address_of(instruction.space));
    instruction.offset = s.has("to") ? -base : base;
    return integer(s, [](auto in) { return in.a() + in.instruction.offset; });
  }
  if (name == "selp") return number(s, [](auto in) { return in.at(3) != 0 ? in.a() : in.b(); });
  if (name == "add") return number(s, [](auto in) { return in.a() + in.b(); });
  if (name == "sub") return number(s, [](auto in) { return in.a() - in.b(); });
  if (name == "neg") return number(s, [](auto in) { return -in.a(); });
  if (s.type()[0] == 'f') return real_arithmetic(s);
  const Handler handler = integer_arithmetic(s);
  return handler != nullptr ? handler : bitwise(s);
}

}  // namespace ninefold::emulator
