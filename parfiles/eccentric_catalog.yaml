# Total fluxes of eccentric orbits, and the rates at which their p and e change, in the frequency
# domain. The orbits are laid out by their distance above the separatrix, so that all of them exist.
#   mpirun -n 2 gyroflux run parfiles/eccentric_catalog.yaml --quiet
#   gyroflux export out/eccentric_catalog --by orbit --format csv
orbits:
  a: [-0.5, 0, 0.5]
  sigma: [-0.5, 0, 0.5]
  above_separatrix: [0.5, 2, 8]
  e: [0.1, 0.3, 0.5]
modes:
  m: all
solver:
  method: frequency
  tolerance: 1.0e-6
output:
  directory: out/eccentric_catalog
