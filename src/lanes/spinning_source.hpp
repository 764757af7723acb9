#pragma once

#include "lane_harmonic.hpp"

namespace gyroflux {
namespace {

/// The source of a spinning body on the equator, exact in sigma. It has the members of
/// GeodesicSource.
template <class Real>
class SpinningSource {
 public:
  static constexpr std::size_t orders = 4;
  static constexpr auto& places = SpinningTerms::places;

  struct Angular {
    std::array<Real, places.size()> factors;
    std::array<Pack, places.size()> sizes;
  };

  SpinningSource(SampledOrbit& orbit, int m) : orbit_(orbit), m_(m), ladders_(orbit, m) {}

  void choose_grid(int intervals) { terms_ = &orbit_.spinning_terms(intervals); }

  void average(const LaneModes<Real>& modes, const LaneHarmonic<Real>& harmonic, Angular& angular) {
    const auto ladder =
        ladders_.at(orbit_.polar_nodes(1).front(),
                    ladders_.basis(1, harmonic.coefficients.size()).front(), harmonic, modes.omega);
    const auto sizes = ladders_.amplitudes(ladder, harmonic, orbit_.a() * value_of(modes.omega));
    const std::array<Real, 3> factors = {Real(1), Real(m_), modes.omega};
    for (std::size_t t = 0; t < places.size(); ++t) {
      const Real& factor = factors[static_cast<std::size_t>(places[t].factor)];
      angular.factors[t] = ladder[places[t].rung] * factor;
      angular.sizes[t] = sizes[places[t].rung] * magnitude(value_of(factor));
    }
  }

  [[gnu::always_inline]] LaneWeights<Real, orders> weights(const Angular& angular, std::size_t i,
                                                           const Cx<Real>& turn) const {
    using Term = SpinningTerms::Term;
    const Term* values = terms_->values[i].data();
    const Term* slopes = is_dual<Real> ? terms_->slopes[i].data() : values;
    std::array<Cx<Real>, orders> even;
    std::array<Cx<Real>, orders> odd;
    LaneWeights<Real, orders> sum;
#pragma GCC unroll 18
    for (std::size_t t = 0; t < places.size(); ++t) {
      const Term& value = values[t];
      const Term& slope = slopes[t];
      const int j = places[t].order;
      even[j] =
          even[j] + angular.factors[t] * Cx<Real>{spread<Real>({value.even_re, slope.even_re}),
                                                  spread<Real>({value.even_im, slope.even_im})};
      odd[j] = odd[j] + angular.factors[t] * Cx<Real>{spread<Real>({value.odd_re, slope.odd_re}),
                                                      spread<Real>({value.odd_im, slope.odd_im})};
      sum.sizes[j] = sum.sizes[j] + angular.sizes[t] * value.size;
    }
#pragma GCC unroll 4
    for (std::size_t j = 0; j < orders; ++j) sum.values[j] = turn.re * even[j] + turn.im * odd[j];
    return sum;
  }

 private:
  SampledOrbit& orbit_;
  int m_;
  LaneLadders<Real> ladders_;
  const SpinningTerms* terms_ = nullptr;
};

}  // namespace
}  // namespace gyroflux
