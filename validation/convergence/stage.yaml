# The cases that run this give the model, the rows and the flow. The numerics are the defaults.
method: harmonic-balance
