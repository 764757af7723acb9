orbits: {a: 0.3, sigma: 0.5, x: 0.14}
modes: {m: 2}
solver: {tolerance: 1e-3}
output: {directory: ladder, checkpoint_every: "0:0.000001"}
