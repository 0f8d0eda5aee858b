# A synthetic example: the volatilities and the curve are made up.
kind: calibration
swaptions: swaptions.csv
curve: { flatRate: 0.03 }
