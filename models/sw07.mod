// Smets-Wouters with a stationary start, on 230 quarters simulated from the model. For the US data, see README.md here.
@#include "sw07.inc"
varobs dy dc dinve labobs pinfobs dw robs;
estimation(datafile='data/simulated_sw07.csv');
