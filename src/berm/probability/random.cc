#include "berm/probability/random.h"

#include "berm/probability/special.h"

namespace berm {

double ScalarRandom::Normal() { return NormalQuantile(Uniform()); }

RandomStream::RandomStream(uint64_t seed, uint64_t index) : scalar_(Reseed(seed, index)), state_() {
  for (auto& words : state_) {
    for (uint64_t& word : words) word = scalar_.Bits();
  }
}

}  // namespace berm
