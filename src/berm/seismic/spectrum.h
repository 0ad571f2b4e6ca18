#pragma once

#include <Eigen/Core>
#include <bit>
#include <unsupported/Eigen/FFT>

#include "berm/seismic/motion.h"

namespace berm {

// The Fourier transform of a motion that is padded with zeros to a power of two, at least twice its length.
class Spectrum {
 public:
  explicit Spectrum(const Motion& motion)
      : dt_(motion.dt), size_(std::bit_ceil(2 * motion.values.size())), values_(size_ / 2 + 1) {
    fft_.SetFlag(Eigen::FFT<double>::HalfSpectrum);
    fft_.SetFlag(Eigen::FFT<double>::Unscaled);
    Vector padded = Scaled(motion.values, 1 / static_cast<double>(size_));
    padded.resize(size_);
    fft_.fwd(values_.data(), padded.data(), static_cast<Eigen::Index>(size_));
  }

  // From frequency 0 to the Nyquist frequency.
  const Eigen::ArrayXcd& values() const { return values_; }
  double frequency_step() const { return 1 / (dt_ * static_cast<double>(size_)); }

  // Transforms back these values, or some multiple of them.
  void Invert(const Eigen::ArrayXcd& values, Motion& motion) {
    motion.dt = dt_;
    motion.values.resize(size_);
    fft_.inv(motion.values.data(), values.data(), static_cast<Eigen::Index>(size_));
  }

 private:
  double dt_;
  size_t size_;
  Eigen::FFT<double> fft_;
  Eigen::ArrayXcd values_;
};

}  // namespace berm
