// The sources of the lanes, for one mode at a time.
#include "gyroflux/frequency/bound_source.hpp"

#include "../lanes/baseline_pack.hpp"
#include "../lanes/geodesic_source.hpp"
#include "../lanes/spinning_source.hpp"

namespace gyroflux {
namespace {

template <class Source>
class SingleSource final : public BoundSource {
 public:
  SingleSource(const BoundOrbit& orbit, int m) : orbit_(unvaried(orbit)), source_(orbit_, m) {}

  void choose_mode(int k, double omega, const Spheroidal& harmonic) override {
    const auto& coefficients = harmonic.coefficients;
    source_.average({.k = k, .n = 0, .omega = omega, .precision = machine_epsilon},
                    {0, {coefficients.begin(), coefficients.end()}, harmonic.lambda}, angular_);
    quarter_turns_ = 1;
    for (int i = 0; i < (k & 3); ++i) quarter_turns_ *= imaginary_unit;
  }

  void fill(std::span<const Complex> turns, std::span<RadialWeights> weights) override {
    source_.choose_grid(static_cast<int>(turns.size()) - 1);
    for (std::size_t i = 0; i < turns.size(); ++i) {
      const auto own = source_.weights(angular_, i, {turns[i].real(), turns[i].imag()});
      weights[i] = {};
      for (std::size_t j = 0; j < Source::orders; ++j) {
        weights[i].values[j] = quarter_turns_ * Complex(own.values[j].re[0], own.values[j].im[0]);
        weights[i].sizes[j] = own.sizes[j][0];
      }
    }
  }

 private:
  SampledOrbit orbit_;
  Source source_;
  typename Source::Angular angular_;
  Complex quarter_turns_;
};

}  // namespace

std::unique_ptr<BoundSource> equatorial_source(const BoundWorldline& worldline, int m) {
  return std::make_unique<SingleSource<SpinningSource<Pack>>>(worldline.orbit(), m);
}

std::unique_ptr<BoundSource> inclined_source(const BoundWorldline& worldline, int m) {
  return std::make_unique<SingleSource<GeodesicSource<Pack>>>(worldline.orbit(), m);
}

}  // namespace gyroflux
