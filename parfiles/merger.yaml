# A spinning body spirals into a Kerr hole, plunges and rings down.
#   mpirun -n 2 gyroflux run parfiles/merger.yaml
#   gyroflux-py plot out/merger
orbits:
  path: inspiral
  a: 0.5
  sigma: 0.5
  r: 4.5
  mass_ratio: 0.005
modes:
  m: [1, 2, 3, 4]
solver:
  tolerance: 1.0e-4
output:
  directory: out/merger
  snapshot_every: 8  # for the animation; they take 100 MB or so
