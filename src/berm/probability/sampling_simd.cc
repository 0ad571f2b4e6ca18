#include "berm/probability/quantile_table.h"
#include "berm/probability/random.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "berm/probability/sampling_simd.cc"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "berm/probability/sampling-inl.h"

HWY_BEFORE_NAMESPACE();
namespace berm::HWY_NAMESPACE {

// Both functions work in short passes, as the processor can overlap the steps of those.

// Each pair goes to the same place in the two halves of a row.
void FillNormalRows(RandomStream::State& state, std::span<Lanes> rows) {
  constexpr size_t kHalf = kBlockSize / 2;
  const Doubles d;
  const Words w;
  for (size_t first = 0; first < RandomStream::kWidth; first += hn::Lanes(d)) {
    WordVec s0 = hn::LoadU(w, &state[0][first]);
    WordVec s1 = hn::LoadU(w, &state[1][first]);
    WordVec s2 = hn::LoadU(w, &state[2][first]);
    WordVec s3 = hn::LoadU(w, &state[3][first]);
    for (Lanes& row : rows) {
      for (size_t lane = first; lane < kHalf; lane += RandomStream::kWidth) {
        hn::Store(SquaredRadius(NextWords(s0, s1, s2, s3)), d, &row[lane]);
      }
      for (size_t lane = first; lane < kHalf; lane += RandomStream::kWidth) {
        Vec low;
        Vec high;
        NormalPair(hn::Load(d, &row[lane]), NextWords(s0, s1, s2, s3), low, high);
        hn::Store(low, d, &row[lane]);
        hn::Store(high, d, &row[kHalf + lane]);
      }
    }
    hn::StoreU(s0, w, &state[0][first]);
    hn::StoreU(s1, w, &state[1][first]);
    hn::StoreU(s2, w, &state[2][first]);
    hn::StoreU(s3, w, &state[3][first]);
  }
}

void TransformByTable(const QuantileTable& table, const Lanes& u, Lanes& x) {
  const Doubles d;
  const Interval support = table.distribution().support();
  HWY_ALIGN std::array<int64_t, kBlockSize> starts;
  Lanes offsets;
  for (size_t lane = 0; lane < kBlockSize; lane += hn::Lanes(d)) {
    hn::Store(LocateInTable(hn::Load(d, u.data() + lane), &starts[lane]), d, &offsets[lane]);
  }
  for (size_t lane = 0; lane < kBlockSize; lane += hn::Lanes(d)) {
    const Vec offset = hn::Load(d, &offsets[lane]);
    hn::Store(LookUpQuantile(table, support, hn::Load(d, u.data() + lane), &starts[lane], offset), d, &x[lane]);
  }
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
