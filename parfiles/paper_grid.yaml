# One case on the paper's own grid, 4800 x 400 at sixth order, with all ranks sharing it. It takes
# core-hours: see the estimate with --check. The same command resumes it after the wall time.
#   srun gyroflux run parfiles/paper_grid.yaml
orbits:
  dynamics: T
  a: 0
  sigma: 0.9
  r: 6
modes:
  m: 2
solver:
  method: time
  grid: {ny: 4800, ntheta: 400, order: 6, scri: 10}
  final_time: 600
output:
  directory: out/paper_grid
  walltime: "11:50:00"
  checkpoint_every: "00:30:00"
