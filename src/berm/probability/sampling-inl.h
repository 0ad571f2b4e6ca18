// The vector steps of sampling. Included once for each instruction set.
#if defined(BERM_PROBABILITY_SAMPLING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef BERM_PROBABILITY_SAMPLING_INL_H_
#undef BERM_PROBABILITY_SAMPLING_INL_H_
#else
#define BERM_PROBABILITY_SAMPLING_INL_H_
#endif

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

// The quick path of Ziggurat::Draw. It holds in the lanes marked `settled`.
HWY_INLINE Vec QuickNormal(const Ziggurat& ziggurat, WordVec word, Mask& settled) {
  const Doubles d;
  const Words w;
  const Integers n;
  const auto layer = hn::BitCast(n, hn::And(word, hn::Set(w, Ziggurat::kLayers - 1)));
  const Vec width = hn::GatherIndex(d, ziggurat.widths.data(), layer);
  const Vec position = hn::Sub(hn::Or(hn::BitCast(d, hn::ShiftRight<12>(word)), Splat(1)), Splat(1));
  const auto share = hn::And(hn::BitCast(n, width), hn::Set(n, 0xFFF));
  settled = hn::RebindMask(d, hn::Lt(hn::BitCast(n, hn::ShiftRight<52>(word)), share));
  return hn::CopySignToAbs(hn::Mul(position, width), hn::BitCast(d, hn::ShiftLeft<53>(word)));
}

HWY_INLINE Vec LookUpQuantile(const QuantileTable& table, Vec u) {
  using Table = QuantileTable;
  const Doubles d;
  const Integers n;
  // Piece p is centred on p, and adding 2^52 rounds to it. NaN ends in an empty piece too.
  const Vec scaled = hn::MulAdd(u, Splat(Table::kPiecesPerUnit), Splat(Table::kReach * Table::kPiecesPerUnit + 0.5));
  const Vec position = hn::IfThenElseZero(Within(u, Table::kReach), scaled);
  const Vec rounded = hn::Add(position, Splat(0x1p52));
  const Vec offset = hn::Sub(position, hn::Sub(rounded, Splat(0x1p52)));
  const auto piece = hn::And(hn::BitCast(n, rounded), hn::Set(n, 0xFFF));
  static_assert(Table::kTerms == 6);
  const auto index = hn::Add(hn::ShiftLeft<2>(piece), hn::ShiftLeft<1>(piece));
  Vec x = hn::GatherIndex(d, table.coefficients(), index);
  for (size_t term = 1; term < Table::kTerms; ++term) {
    x = hn::MulAdd(x, offset, hn::GatherIndex(d, table.coefficients() + term, index));
  }
  const Interval support = table.distribution().support();
  return Guarded(hn::And(hn::Ge(x, Splat(support.low)), hn::Le(x, Splat(support.high))), x, u,
                 [&](double v) { return table.distribution().FromNormal(v); });
}

}  // namespace berm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
