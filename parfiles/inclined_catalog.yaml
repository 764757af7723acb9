# Total fluxes of eccentric, inclined orbits, with their derivatives in the body's spin. Each rate of
# a body with the spin sigma is its value here plus sigma times its derivative.
#   mpirun -n 2 gyroflux run parfiles/inclined_catalog.yaml --quiet
#   gyroflux export out/inclined_catalog --by orbit --format csv
orbits:
  a: 0.9
  above_separatrix: [2, 4, 8]
  e: [0.1, 0.3, 0.5]
  cos_inclination: [0, 0.5, 0.9]
modes:
  m: all
solver:
  method: frequency
  tolerance: 1.0e-6
  spin_derivative: true
  held_fixed: turning_points
output:
  directory: out/inclined_catalog
  modes: false
