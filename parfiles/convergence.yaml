# A resolution study of one case. The grid below is the coarsest of the ladder.
#   mpirun -n 2 gyroflux converge parfiles/convergence.yaml
orbits:
  dynamics: T
  a: 0
  sigma: 0.9
  r: 6
modes:
  m: 2
solver:
  grid: {ny: 90, ntheta: 16, order: 6}
  final_time: 600
convergence:
  levels: 4
  factor: 1.5
output:
  directory: out/study
