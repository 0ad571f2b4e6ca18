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
// alone: not on the thread, nor on the instruction set.
class RandomStream {
 public:
  static constexpr size_t kWidth = 8;
  using State = std::array<std::array<uint64_t, kWidth>, 4>;

  RandomStream(uint64_t seed, uint64_t index);

  void FillNormal(std::span<Lanes> rows);
  double Uniform() { return scalar_.Uniform(); }

 private:
  ScalarRandom scalar_;
  alignas(64) State state_;
};

// The ziggurat of Marsaglia & Tsang (2000). A word gives the layer (low 10 bits), the sign (bit 10) and the position
// along the layer (high 52 bits).
struct Ziggurat {
  static constexpr size_t kLayers = 1024;
  static constexpr double kTailStart = 4.0388498461095045;

  // The width of each layer. Its low 12 bits hold the share, in 4096ths, that lies wholly under the curve, so that one
  // look-up settles 99.5 % of the draws.
  std::array<double, kLayers + 1> widths;
  std::array<double, kLayers + 1> heights;

  static const Ziggurat& Table();

  // Any further random numbers come from hashing the word, so the result is a function of the word alone.
  double Draw(uint64_t word) const;
};

}  // namespace berm
