#include <algorithm>

#include "bench/fused_armour.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/fused_armour_simd.cc"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "berm/probability/sampling-inl.h"

HWY_BEFORE_NAMESPACE();
namespace berm::HWY_NAMESPACE {

// normal(i) gives the standard normal numbers of variable i.
template <class Source>
HWY_INLINE size_t CountFailures(const JointDistribution& space, const QuantileTable& waves, const Source& normal) {
  HWY_ALIGN std::array<int64_t, kMostLanes> starts;
  const Vec u = normal(4);
  const Vec offset = LocateInTable(u, starts.data());
  const auto draw = [&](size_t i) HWY_ATTR {
    return hn::MulAdd(normal(i), Splat(space.marginal(i).scale()), Splat(space.marginal(i).location()));
  };
  const Vec resistance = hn::Mul(hn::Mul(draw(0), draw(1)), VectorCbrt(hn::Mul(draw(2), draw(3))));
  const Vec load = LookUpQuantile(waves, {-kInfinity, kInfinity}, u, starts.data(), offset);
  return hn::CountTrue(Doubles(), hn::Le(resistance, load));
}

size_t CountInRegisters(const JointDistribution& space, const QuantileTable& waves, size_t samples) {
  const Words w;
  HWY_ALIGN RandomStream::State state;
  ScalarRandom seeds(1);
  for (auto& words : state) std::generate(words.begin(), words.end(), [&] { return seeds.Bits(); });
  WordVec s0 = hn::Load(w, state[0].data());
  WordVec s1 = hn::Load(w, state[1].data());
  WordVec s2 = hn::Load(w, state[2].data());
  WordVec s3 = hn::Load(w, state[3].data());
  size_t failures = 0;
  for (size_t done = 0; done < samples; done += 2 * hn::Lanes(w)) {
    std::array<std::array<Vec, 5>, 2> u;
#pragma GCC unroll 5
    for (size_t i = 0; i < 5; ++i) {
      const Vec squared_radius = SquaredRadius(NextWords(s0, s1, s2, s3));
      NormalPair(squared_radius, NextWords(s0, s1, s2, s3), u[0][i], u[1][i]);
    }
    for (const auto& half : u) failures += CountFailures(space, waves, [&](size_t i) HWY_ATTR { return half[i]; });
  }
  return failures;
}

size_t CountByBlocks(const JointDistribution& space, const QuantileTable& waves, size_t samples) {
  const Doubles d;
  RandomStream stream(1, 0);
  Block u(space.size());
  size_t failures = 0;
  for (size_t done = 0; done < samples; done += kBlockSize) {
    stream.FillNormal(u);
    for (size_t lane = 0; lane < kBlockSize; lane += hn::Lanes(d)) {
      failures += CountFailures(space, waves, [&](size_t i) HWY_ATTR { return hn::Load(d, u[i].data() + lane); });
    }
  }
  return failures;
}

}  // namespace berm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace berm {

HWY_EXPORT(CountInRegisters);
HWY_EXPORT(CountByBlocks);

double FusedArmourPf(const JointDistribution& space, int64_t samples, bool in_registers) {
  const QuantileTable waves(space.marginal(4));
  const auto count = in_registers ? HWY_DYNAMIC_DISPATCH(CountInRegisters) : HWY_DYNAMIC_DISPATCH(CountByBlocks);
  return static_cast<double>(count(space, waves, samples)) / static_cast<double>(samples);
}

}  // namespace berm
#endif
