#pragma once

#include <cstdint>

#ifdef __clang__
#pragma clang fp contract(fast)
#endif

namespace gyroflux {

template <int Width>
struct Registers;
template <>
struct Registers<2> {
  using Doubles = double __attribute__((vector_size(16)));
  using Bits = std::int64_t __attribute__((vector_size(16)));
};
template <>
struct Registers<4> {
  using Doubles = double __attribute__((vector_size(32)));
  using Bits = std::int64_t __attribute__((vector_size(32)));
};
template <>
struct Registers<8> {
  using Doubles = double __attribute__((vector_size(64)));
  using Bits = std::int64_t __attribute__((vector_size(64)));
};

/// One register of doubles. Its arithmetic is always inlined, and so takes the instruction set of
/// its caller.
template <int Width>
struct alignas(8 * Width) PackOf {
  using Doubles = typename Registers<Width>::Doubles;
  Doubles lanes{};

  [[gnu::always_inline]] PackOf() = default;
#ifdef __clang__
  [[gnu::always_inline]] PackOf(double each) : lanes(each - Doubles{}) {}
#else
  // Written as above, GCC would fill the lanes one by one.
  [[gnu::always_inline]] PackOf(double each)
      : lanes(__builtin_shuffle(Doubles{each}, typename Registers<Width>::Bits{})) {}
#endif
  [[gnu::always_inline]] explicit PackOf(const Doubles& own) : lanes(own) {}

  [[gnu::always_inline]] double operator[](int lane) const { return lanes[lane]; }

  [[gnu::always_inline]] friend PackOf operator-(const PackOf& x) { return PackOf(-x.lanes); }
  [[gnu::always_inline]] friend PackOf operator+(const PackOf& x, const PackOf& y) {
    return PackOf(x.lanes + y.lanes);
  }
  [[gnu::always_inline]] friend PackOf operator-(const PackOf& x, const PackOf& y) {
    return PackOf(x.lanes - y.lanes);
  }
  [[gnu::always_inline]] friend PackOf operator*(const PackOf& x, const PackOf& y) {
    return PackOf(x.lanes * y.lanes);
  }
  [[gnu::always_inline]] friend PackOf operator/(const PackOf& x, const PackOf& y) {
    return PackOf(x.lanes / y.lanes);
  }
};

}  // namespace gyroflux
