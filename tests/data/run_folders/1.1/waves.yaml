orbits: {path: free, p: 8, spin: [0.3, 0, 0], duration: 20}
modes: {m: [1, 2]}
solver: {grid: {ny: 64, ntheta: 16, order: 6, scri: 6}, tolerance: 0.01}
output: {directory: waves, checkpoint_every: "0:0.000001"}
