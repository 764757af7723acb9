# A first run: six of the paper's cases in the time domain.
#   mpirun -n 2 gyroflux run parfiles/quickstart.yaml
orbits:
  dynamics: [T, OKS]
  a: 0
  sigma: 0.9
  r: 6
modes:
  m: [1, 2, 3]
solver:
  method: time
  tolerance: 1.0e-6
output:
  directory: out/quickstart
