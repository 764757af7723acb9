orbits: {dynamics: P, sigma: 0.5, r: [1, 6, 7, 8]}
modes: {m: 2}
solver: {grid: {ny: 40, ntheta: 8, order: 4}, final_time: 300}
output: {directory: run, checkpoint_every: "0:0.000001"}
