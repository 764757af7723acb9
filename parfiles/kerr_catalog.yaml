# Total fluxes and their spin derivatives on Kerr, in the frequency domain. The three spin
# conditions are compared at equal frequency, which does not depend on the choice of worldline.
#   mpirun -n 2 gyroflux run parfiles/kerr_catalog.yaml
#   gyroflux export out/kerr_catalog --by orbit --format csv
orbits:
  dynamics: [T, P, OKS]
  a: [-0.9, -0.5, 0, 0.5, 0.9]
  sigma: [-0.5, 0, 0.5]
  x: {from: 0.02, to: 0.12, count: 6}
modes:
  m: all
solver:
  method: frequency
  tolerance: 1.0e-8
  spin_derivative: true
output:
  directory: out/kerr_catalog
