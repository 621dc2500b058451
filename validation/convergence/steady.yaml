# The cases that run this give the rows and the flow. The numerics are the defaults.
model: spalart-allmaras
method: steady
