#include "berm/seismic/site_response.h"

#include <algorithm>
#include <complex>

#include "berm/seismic/spectrum.h"

namespace berm {
namespace {

using Complex = std::complex<double>;

struct Stratum {
  double thickness;
  double unit_weight;
  Complex velocity;
};

Stratum StratumOf(const SiteLayer& layer, const DynamicProperties& properties) {
  const double damping = properties.damping / 100;
  return {layer.thickness, layer.unit_weight,
          layer.vs * std::sqrt(properties.modulus_ratio) * Complex(std::sqrt(1 - Square(damping)), damping)};
}

// The up-going and down-going waves at all frequencies, followed from the surface down. Both are held divided by the
// up-going wave's growth so far, which would overflow in a deep damped profile.
class Waves {
 public:
  // The last stratum is the bedrock.
  explicit Waves(Spectrum& spectrum)
      : spectrum_(spectrum), size_(spectrum.values().size()), delay_(size_), work_(size_) {}

  void Start(std::vector<Stratum> strata, bool within) {
    strata_ = std::move(strata);
    Rewind();
    while (index_ + 1 < strata_.size()) Descend();
    work_ = within ? (up_ + down_).eval() : (2 * up_).eval();
    input_ = spectrum_.values() * work_.conjugate() * work_.abs2().inverse();
    Rewind();
  }

  void Descend() {
    const Stratum& above = strata_[index_];
    const Stratum& below = strata_[++index_];
    const Complex contrast = above.unit_weight * above.velocity / (below.unit_weight * below.velocity);
    down_ *= Delay(2 * above.thickness / above.velocity);
    work_ = 0.5 * contrast * (up_ - down_);
    down_ = 0.5 * (up_ + down_);
    up_ = down_ + work_;
    down_ -= work_;
    time_to_bedrock_ -= above.thickness / above.velocity;
  }

  // At the top of the current stratum.
  const Motion& Acceleration() {
    work_ = input_ * (up_ + down_) * Delay(time_to_bedrock_);
    spectrum_.Invert(work_, history_);
    return history_;
  }

  // At its middle, in per cent.
  double PeakStrain() {
    const Stratum& stratum = strata_[index_];
    const Complex crossing = stratum.thickness / stratum.velocity;
    if (inverse_steps_.size() == 0) {
      inverse_steps_ = Eigen::ArrayXd::LinSpaced(size_, 0, static_cast<double>(size_ - 1)).inverse();
      inverse_steps_[0] = 0;
    }
    work_ = (up_ - down_ * Delay(crossing)) * input_ * inverse_steps_;
    work_ *= Delay(time_to_bedrock_ - 0.5 * crossing,
                   Complex(0, -100 * kStandardGravity) / (2 * kPi * spectrum_.frequency_step() * stratum.velocity));
    spectrum_.Invert(work_, history_);
    return Eigen::Map<const Eigen::ArrayXd>(history_.values.data(), static_cast<Eigen::Index>(history_.values.size()))
        .abs()
        .maxCoeff<Eigen::PropagateFast>();
  }

 private:
  void Rewind() {
    up_ = down_ = Eigen::ArrayXcd::Ones(size_);
    index_ = 0;
    time_to_bedrock_ = 0;
    for (const Stratum& stratum : strata_) time_to_bedrock_ += stratum.thickness / stratum.velocity;
  }

  // factor * exp(-i omega time). It is geometric in the frequency, so each half of the table gives the next.
  const Eigen::ArrayXcd& Delay(Complex time, Complex factor = 1) {
    constexpr double kVanishes = -300;  // Keeps the products clear of subnormal numbers, which are slow.
    const Complex step = Complex(0, -2 * kPi * spectrum_.frequency_step()) * time;
    delay_[0] = factor;
    for (Eigen::Index done = 1; done < size_; done *= 2) {
      const Complex exponent = step * static_cast<double>(done);
      const Eigen::Index count = std::min(done, size_ - done);
      delay_.segment(done, count) = delay_.head(count) * (exponent.real() < kVanishes ? 0 : std::exp(exponent));
    }
    return delay_;
  }

  Spectrum& spectrum_;
  Eigen::Index size_;
  std::vector<Stratum> strata_;
  size_t index_ = 0;
  Complex time_to_bedrock_;
  Eigen::ArrayXcd up_, down_, input_, delay_, work_;
  Eigen::ArrayXd inverse_steps_;
  Motion history_;
};

// The strata with the current properties, cut at `cut` if that lies inside a layer.
std::vector<Stratum> StrataOf(const Profile& profile, const std::vector<DynamicProperties>& properties, double cut) {
  constexpr double kSameDepth = 1e-6;
  std::vector<Stratum> strata;
  for (size_t j = 0; j < profile.layers.size(); ++j) {
    const Stratum whole = StratumOf(profile.layers[j], properties[j]);
    const bool inside = cut > kSameDepth && cut < whole.thickness - kSameDepth;
    if (inside) strata.push_back({cut, whole.unit_weight, whole.velocity});
    strata.push_back({whole.thickness - (inside ? cut : 0), whole.unit_weight, whole.velocity});
    cut -= whole.thickness;
  }
  strata.push_back(StratumOf(profile.bedrock, PropertiesAt(profile.bedrock.curves, 0)));
  return strata;
}

}  // namespace

SiteResponse RespondTo(const Profile& profile, const Motion& input, bool within, double extra_depth, Monitor* monitor) {
  constexpr int kMostPasses = 100;
  Spectrum spectrum(input);
  Waves waves(spectrum);
  SiteResponse response{.peak_strains = Vector(profile.layers.size())};
  for (const SiteLayer& layer : profile.layers) response.properties.push_back(PropertiesAt(layer.curves, 0));
  do {
    waves.Start(StrataOf(profile, response.properties, 0), within);
    response.last_change = 0;
    for (size_t j = 0; j < profile.layers.size(); ++j) {
      Checkpoint(monitor, "site response", static_cast<double>(response.passes) / kMostPasses);
      if (j > 0) waves.Descend();
      response.peak_strains[j] = waves.PeakStrain();
      if (profile.linear) continue;
      const DynamicProperties next =
          PropertiesAt(profile.layers[j].curves, profile.strain_ratio * response.peak_strains[j]);
      const DynamicProperties last = std::exchange(response.properties[j], next);
      const auto change = [](double from, double to) {
        return from == to ? 0 : std::abs(to - from) / std::max(from, to);
      };
      response.last_change = std::max(
          {response.last_change, change(last.modulus_ratio, next.modulus_ratio), change(last.damping, next.damping)});
    }
  } while (++response.passes < kMostPasses && response.last_change > profile.tolerance);

  const std::vector<Stratum> strata = StrataOf(profile, response.properties, extra_depth);
  waves.Start(strata, within);
  response.surface = waves.Acceleration();
  response.depths = {0};
  response.peaks = {response.surface.Peak()};
  for (size_t j = 0; j + 1 < strata.size(); ++j) {
    waves.Descend();
    response.depths.push_back(response.depths.back() + strata[j].thickness);
    response.peaks.push_back(waves.Acceleration().Peak());
  }
  return response;
}

}  // namespace berm
