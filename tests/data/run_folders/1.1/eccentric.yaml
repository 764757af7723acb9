orbits: {sigma: 0.5, p: 9, e: 0.1}
modes: {m: [2, 3]}
solver: {grid: {ny: 64, ntheta: 12, order: 6, scri: 8}, tolerance: 0.01}
output: {directory: eccentric, checkpoint_every: "0:0.000001"}
