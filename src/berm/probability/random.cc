#include "berm/probability/random.h"

#include <bit>

#include "berm/probability/special.h"

namespace berm {

double ScalarRandom::Normal() { return Ziggurat::Table().Draw(Bits()); }

RandomStream::RandomStream(uint64_t seed, uint64_t index) : scalar_(Reseed(seed, index)), state_() {
  for (auto& words : state_) {
    for (uint64_t& word : words) word = scalar_.Bits();
  }
}

const Ziggurat& Ziggurat::Table() {
  static const Ziggurat kTable = [] {
    Ziggurat table{};
    const double edge = NormalDensity(kTailStart);
    const double area = kTailStart * edge + NormalCdf(-kTailStart);
    table.widths[0] = area / edge;
    table.widths[1] = kTailStart;
    table.heights[1] = edge;
    for (size_t i = 2; i <= kLayers; ++i) {
      table.heights[i] = table.heights[i - 1] + area / table.widths[i - 1];
      table.widths[i] = i == kLayers ? 0 : std::sqrt(-2 * std::log(table.heights[i] / NormalDensity(0)));
    }
    for (size_t i = 0; i < kLayers; ++i) {
      const auto share = static_cast<uint64_t>(4096 * table.widths[i + 1] / table.widths[i]);
      table.widths[i] = std::bit_cast<double>((std::bit_cast<uint64_t>(table.widths[i]) & ~uint64_t{0xFFF}) | share);
    }
    return table;
  }();
  return kTable;
}

double Ziggurat::Draw(uint64_t word) const {
  for (ScalarRandom more(word);; word = more.Bits()) {
    const size_t layer = word % kLayers;
    const double sign = (word & kLayers) != 0 ? -1 : 1;
    const double x = static_cast<double>(word >> 12U) * 0x1p-52 * widths[layer];
    if (x < widths[layer + 1]) return sign * x;
    if (layer == 0) return -sign * NormalQuantile(more.Uniform() * NormalCdf(-kTailStart));
    if (std::lerp(heights[layer], heights[layer + 1], more.Uniform()) < NormalDensity(x)) return sign * x;
  }
}

}  // namespace berm
