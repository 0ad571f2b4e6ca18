// The vector steps of sampling. Included once for each instruction set.
#if defined(BERM_PROBABILITY_SAMPLING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef BERM_PROBABILITY_SAMPLING_INL_H_
#undef BERM_PROBABILITY_SAMPLING_INL_H_
#else
#define BERM_PROBABILITY_SAMPLING_INL_H_
#endif

#include <bit>

#include "berm/base/vector_math-inl.h"
#include "berm/probability/quantile_table.h"
#include "berm/probability/random.h"

HWY_BEFORE_NAMESPACE();
namespace berm::HWY_NAMESPACE {

using WordVec = hn::Vec<Words>;

HWY_INLINE WordVec NextWords(WordVec& s0, WordVec& s1, WordVec& s2, WordVec& s3) {
  const WordVec result = hn::Add(hn::RotateRight<41>(hn::Add(s0, s3)), s0);
  const WordVec shifted = hn::ShiftLeft<17>(s1);
  s2 = hn::Xor(s2, s0);
  s3 = hn::Xor(s3, s1);
  s1 = hn::Xor(s1, s2);
  s0 = hn::Xor(s0, s3);
  s2 = hn::Xor(s2, shifted);
  s3 = hn::RotateRight<19>(s3);
  return result;
}

// The highest power comes first. Odd and even powers run side by side, which halves the wait for the result.
template <size_t kCount>
HWY_INLINE Vec Polynomial(Vec x, const std::array<double, kCount>& coefficients) {
  static_assert(kCount % 2 == 0);
  const Vec square = hn::Mul(x, x);
  Vec odd = Splat(coefficients[0]);
  Vec even = Splat(coefficients[1]);
  for (size_t i = 2; i < kCount; i += 2) {
    odd = hn::MulAdd(odd, square, Splat(coefficients[i]));
    even = hn::MulAdd(even, square, Splat(coefficients[i + 1]));
  }
  return hn::MulAdd(odd, x, even);
}

// From 1 to 2, by the high 52 bits.
HWY_INLINE Vec OneToTwo(WordVec word) { return hn::Or(hn::BitCast(Doubles(), hn::ShiftRight<12>(word)), Splat(1)); }

// Box & Muller (1958): a radius sqrt(-2 ln v) and an angle give two independent normal numbers, of up to 8.5. The
// polynomials interpolate at Chebyshev's nodes, and leave an error below 3e-9.
HWY_INLINE Vec SquaredRadius(WordVec word) {
  // -2 ln(1 + f) / f, for 1 + f from sqrt(1/2) to sqrt(2).
  constexpr std::array kLogarithm = {0.11691339091628944,  -0.21273079073308093, 0.21796223582178542,
                                     -0.22085472963244657, 0.248217717006192,    -0.28567596751466195,
                                     0.33340767281355227,  -0.4000033927621058,  0.49999873172128334,
                                     -0.6666666169256676,  1.000000006169084,    -2.000000000096024};
  const Doubles d;
  const Words w;
  constexpr auto kLowest = std::bit_cast<uint64_t>(std::numbers::sqrt2 / 2);
  const Vec v = hn::Sub(OneToTwo(word), Splat(1 - 0x1p-53));
  // v = (1 + f) / 2^k. The high 12 bits of `split` are 1023 - k.
  const WordVec split = hn::Add(hn::BitCast(w, v), hn::Set(w, std::bit_cast<uint64_t>(1.0) - kLowest));
  const Vec k = hn::Sub(Splat(0x1p52 + 1023), hn::Or(hn::BitCast(d, hn::ShiftRight<52>(split)), Splat(0x1p52)));
  const WordVec fraction = hn::And(split, hn::Set(w, (uint64_t{1} << 52U) - 1));
  const Vec f = hn::Sub(hn::BitCast(d, hn::Add(fraction, hn::Set(w, kLowest))), Splat(1));
  return hn::MulAdd(Polynomial(f, kLogarithm), f, hn::Mul(k, Splat(2 * std::numbers::ln2)));
}

// The high bits of the word give an angle within a half circle, and bit 11 chooses the half.
HWY_INLINE void NormalPair(Vec squared_radius, WordVec word, Vec& first, Vec& second) {
  // sin(pi t) / t and cos(pi t) in t^2, for |t| <= 1/2.
  constexpr std::array kSine = {-0.007028303652380903, 0.08205035003144684, -0.5992521864819006,
                                2.550163317932369,     -5.1677127645927206, 3.141592653536129};
  constexpr std::array kCosine = {-0.0243959319559508, 0.23493706849740192, -1.335211949366169,
                                  4.058709154760502,   -4.934802136928833,  0.9999999997791529};
  const Vec radius = hn::Sqrt(squared_radius);
  const Vec t = hn::Sub(OneToTwo(word), Splat(1.5));
  const Vec square = hn::Mul(t, t);
  first = hn::Mul(hn::Mul(Polynomial(square, kSine), t), radius);
  second =
      hn::Mul(Polynomial(square, kCosine), hn::CopySignToAbs(radius, hn::BitCast(Doubles(), hn::ShiftLeft<52>(word))));
}

#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
// Fills a vector with the pairs of a table at every second index.
template <class Tag>
HWY_INLINE hn::Vec<Tag> LoadPairs(Tag d, const double* table, const int64_t* index) {
  if constexpr (hn::MaxLanes(Tag()) <= 2) {
    return hn::LoadU(d, table + *index);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(d, LoadPairs(half, table, index + hn::MaxLanes(half)), LoadPairs(half, table, index));
  }
}
#endif

// Reads table[index] and table[index + 1] for each lane. On x86, plain loads are several times as fast as gathers.
HWY_INLINE void ReadPairs(const double* table, const int64_t* index, Vec& first, Vec& second) {
  const Doubles d;
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
  const Vec even = LoadPairs(d, table, index);
  const Vec odd = LoadPairs(d, table, index + 1);
  first = hn::InterleaveLower(d, even, odd);
  second = hn::InterleaveUpper(d, even, odd);
#else
  first = hn::GatherIndex(d, table, hn::LoadU(Integers(), index));
  second = hn::GatherIndex(d, table + 1, hn::LoadU(Integers(), index));
#endif
}

// Stores where the piece of each lane starts in the table, and returns the offset from the middle of that piece.
HWY_INLINE Vec LocateInTable(Vec u, int64_t* starts) {
  using Table = QuantileTable;
  const Integers n;
  // Piece p is centred on p, and adding 2^52 rounds to it. NaN ends in an empty piece too.
  const Vec scaled = hn::MulAdd(u, Splat(Table::kPiecesPerUnit), Splat(Table::kReach * Table::kPiecesPerUnit + 0.5));
  const Vec position = hn::IfThenElseZero(Within(u, Table::kReach), scaled);
  const Vec rounded = hn::Add(position, Splat(0x1p52));
  const auto piece = hn::And(hn::BitCast(n, rounded), hn::Set(n, 0xFFF));
  static_assert(Table::kTerms == 6);
  hn::Store(hn::Add(hn::ShiftLeft<2>(piece), hn::ShiftLeft<1>(piece)), n, starts);
  return hn::Sub(position, hn::Sub(rounded, Splat(0x1p52)));
}

HWY_INLINE Vec LookUpQuantile(const QuantileTable& table, Interval support, Vec u, const int64_t* starts, Vec offset) {
  Vec x = Splat(0);
#pragma GCC unroll 3
  for (size_t term = 0; term < QuantileTable::kTerms; term += 2) {
    Vec higher;
    Vec lower;
    ReadPairs(table.coefficients() + term, starts, higher, lower);
    x = hn::MulAdd(term == 0 ? higher : hn::MulAdd(x, offset, higher), offset, lower);
  }
  return Guarded(hn::And(hn::Ge(x, Splat(support.low)), hn::Le(x, Splat(support.high))), x, u,
                 [&](double v) { return table.distribution().FromNormal(v); });
}

}  // namespace berm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
