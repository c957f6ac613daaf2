// Fewer observables than shocks.
@#include "sw07.inc"
varobs dy pinfobs robs;
estimation(datafile='data/simulated_sw07.csv');
