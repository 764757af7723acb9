# The 393 cases whose fluxes Harms, Lukes-Gerakopoulos, Bernuzzi and Nagar print in
# arXiv:1609.00356. The smallest radius differs from one dynamics and spin to the next.
#   mpirun -n 2 gyroflux run parfiles/paper.yaml
# The same numbers in seconds:
#   gyroflux run parfiles/paper.yaml --set solver.method=frequency --set output.directory=out/paper_frequency
orbits:
  - {dynamics: T,   sigma: [-0.9, -0.5, 0.5, 0.9], r: [4, 5, 6, 8, 10, 12, 15, 20, 30]}
  - {dynamics: P,   sigma: [-0.9, -0.5, 0.5, 0.9], r: [6, 8, 10, 12, 15, 20, 30]}
  - {dynamics: OKS, sigma: [-0.9, -0.5],           r: [4, 5, 6, 8, 10, 12, 15, 20, 30]}
  - {dynamics: OKS, sigma: 0.5,                    r: [5, 6, 8, 10, 12, 15, 20, 30]}
  - {dynamics: OKS, sigma: 0.9,                    r: [6, 8, 10, 12, 15, 20, 30]}
  - {dynamics: Ham, sigma: [-0.9, -0.5],           r: [5, 6, 8, 10, 12, 15, 20, 30]}
  - {dynamics: Ham, sigma: [0.5, 0.9],             r: [4, 5, 6, 8, 10, 12, 15, 20, 30]}
modes:
  m: [1, 2, 3]
solver:
  method: time
output:
  directory: out/paper
