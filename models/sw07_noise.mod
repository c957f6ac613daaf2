// Measurement error on two series, and two correlated shocks.
@#include "sw07.inc"
varobs dy dc dinve labobs pinfobs dw robs;
shocks; var dw; stderr 0.3; var labobs; stderr 0.2; corr e_tfp, e_ist = 0.25; end;
estimation(datafile='data/simulated_sw07.csv');
