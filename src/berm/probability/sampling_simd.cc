#include <bit>

#include "berm/probability/quantile_table.h"
#include "berm/probability/random.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "berm/probability/sampling_simd.cc"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "berm/probability/sampling-inl.h"

HWY_BEFORE_NAMESPACE();
namespace berm::HWY_NAMESPACE {

// The few lanes that the quick path leaves open are noted without a branch and finished afterwards.
void FillNormalRows(RandomStream::State& state, std::span<Lanes> rows) {
  const Doubles d;
  const Words w;
  const Ziggurat& ziggurat = Ziggurat::Table();
  struct Open {
    uint16_t lane;
    uint8_t mask;
  };
  HWY_ALIGN std::array<uint64_t, kBlockSize> words;
  std::array<Open, kBlockSize> open;
  for (Lanes& row : rows) {
    size_t open_count = 0;
    for (size_t first = 0; first < RandomStream::kWidth; first += hn::Lanes(d)) {
      WordVec s0 = hn::Load(w, &state[0][first]);
      WordVec s1 = hn::Load(w, &state[1][first]);
      WordVec s2 = hn::Load(w, &state[2][first]);
      WordVec s3 = hn::Load(w, &state[3][first]);
      for (size_t lane = first; lane < kBlockSize; lane += RandomStream::kWidth) {
        const WordVec word = NextWords(s0, s1, s2, s3);
        Mask settled;
        hn::Store(QuickNormal(ziggurat, word, settled), d, row.data() + lane);
        hn::Store(word, w, &words[lane]);
        std::array<uint8_t, 8> mask{};
        hn::StoreMaskBits(d, hn::Not(settled), mask.data());
        open[open_count] = {static_cast<uint16_t>(lane), mask[0]};
        open_count += mask[0] != 0 ? 1 : 0;
      }
      hn::Store(s0, w, &state[0][first]);
      hn::Store(s1, w, &state[1][first]);
      hn::Store(s2, w, &state[2][first]);
      hn::Store(s3, w, &state[3][first]);
    }
    for (size_t i = 0; i < open_count; ++i) {
      for (unsigned mask = open[i].mask; mask != 0; mask &= mask - 1) {
        const size_t lane = open[i].lane + std::countr_zero(mask);
        row[lane] = ziggurat.Draw(words[lane]);
      }
    }
  }
}

void TransformByTable(const QuantileTable& table, const Lanes& u, Lanes& x) {
  MapLanes(
      x, [&](Vec v) HWY_ATTR { return LookUpQuantile(table, v); }, u);
}

}  // namespace berm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace berm {

HWY_EXPORT(FillNormalRows);
HWY_EXPORT(TransformByTable);

void RandomStream::FillNormal(std::span<Lanes> rows) { HWY_DYNAMIC_DISPATCH(FillNormalRows)(state_, rows); }

void QuantileTable::Transform(const Lanes& u, Lanes& x) const { HWY_DYNAMIC_DISPATCH(TransformByTable)(*this, u, x); }

}  // namespace berm
#endif
