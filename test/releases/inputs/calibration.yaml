# Synthetic: the prices are simulated.
kind: calibration
history: prices.csv
frequency: monthly
models: [black-scholes, merton]
