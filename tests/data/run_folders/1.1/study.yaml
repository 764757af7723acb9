orbits: {r: 6}
modes: {m: 2}
convergence: {levels: 3, factor: 1.2}
solver: {grid: {ny: 32, ntheta: 8, order: 4, scri: 4}, final_time: 250}
output: {directory: study, checkpoint_every: "0:0.000001"}
