#pragma once

#include <array>
#include <cstdint>

#include "berm/base/block.h"

namespace berm {

// The finaliser of SplitMix64 (Steele, Lea & Flood 2014).
constexpr uint64_t MixBits(uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
  return z ^ (z >> 31U);
}

// A seed for a separate purpose.
constexpr uint64_t Reseed(uint64_t seed, uint64_t purpose) { return MixBits(MixBits(seed) + MixBits(~purpose)); }

// SplitMix64, for numbers drawn one at a time.
class ScalarRandom {
 public:
  explicit ScalarRandom(uint64_t seed) : state_(seed) {}

  uint64_t Bits() { return MixBits(state_ += 0x9E3779B97F4A7C15U); }
  // Strictly between 0 and 1.
  double Uniform() { return (static_cast<double>(Bits() >> 12U) + 0.5) * 0x1p-52; }
  double Normal();

 private:
  uint64_t state_;
};

// Eight interleaved xoshiro256++ generators (Blackman & Vigna 2021). The numbers depend on the seed and the index
// alone, and not on the thread. Processors with and without fused multiply-add differ in the last digit.
class RandomStream {
 public:
  static constexpr size_t kWidth = 8;
  using State = std::array<std::array<uint64_t, kWidth>, 4>;

  RandomStream(uint64_t seed, uint64_t index);

  void FillNormal(std::span<Lanes> rows);
  double Uniform() { return scalar_.Uniform(); }

 private:
  ScalarRandom scalar_;
  State state_;
};

}  // namespace berm
