orbits: [{a: 0.5, sigma: 0.5, r: [1, isco]}, {dynamics: Ham, x: 0.05}]
modes: {m: [2, 1, 600]}
solver: {method: frequency, spin_derivative: true}
output: {directory: catalog, checkpoint_every: "0:0.000001"}
