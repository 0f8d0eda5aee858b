# A synthetic example: the quotes are made up.
kind: calibration
quotes: { file: quotes.csv, date: 2026-09-30 }
models: [black-scholes, merton, vgssd, heston]
