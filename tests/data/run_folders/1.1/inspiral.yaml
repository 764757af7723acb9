orbits: {path: inspiral, r: 6.8, mass_ratio: 0.003}
modes: {m: 2}
solver: {tolerance: 0.01}
output: {directory: inspiral, checkpoint_every: "0:0.000001"}
