#pragma once

#include <array>
#include <vector>

#include "gyroflux/orbit/libration_laws.hpp"

namespace gyroflux {

/// The source of worldline_source.hpp on the equator, exact in sigma and per unit of Mino time, at
/// the nodes of half a radial period. It serves every mode.
struct SpinningTerms {
  /// A term acts on one derivative in r, and on one rung of the ladder X, L X, L L X.
  enum class Factor { One, M, Omega };
  struct Place {
    int order, rung;
    Factor factor;
  };
  static constexpr std::array<Place, 18> places = {{{0, 2, Factor::One},
                                                    {0, 2, Factor::M},
                                                    {0, 2, Factor::Omega},
                                                    {1, 2, Factor::One},
                                                    {0, 1, Factor::One},
                                                    {0, 1, Factor::M},
                                                    {0, 1, Factor::Omega},
                                                    {1, 1, Factor::One},
                                                    {1, 1, Factor::M},
                                                    {1, 1, Factor::Omega},
                                                    {2, 1, Factor::One},
                                                    {1, 0, Factor::One},
                                                    {1, 0, Factor::M},
                                                    {1, 0, Factor::Omega},
                                                    {2, 0, Factor::One},
                                                    {2, 0, Factor::M},
                                                    {2, 0, Factor::Omega},
                                                    {3, 0, Factor::One}}};

  /// outward exp(i angle) + inward exp(-i angle) = even cos(angle) + odd sin(angle)
  struct Term {
    double even_re = 0, even_im = 0, odd_re = 0, odd_im = 0;
    double size = 0;
  };
  using Node = std::array<Term, places.size()>;

  SpinningTerms(const RadialLaw<Dual>& law, int intervals, bool with_slopes);

  std::vector<Node> values, slopes;
  double slope_noise = 0;  ///< the round-off of a slope, over that of its value
};

}  // namespace gyroflux
