// The paper's settings: on the US data, 1966Q1-2004Q4 after four training quarters, with a wide initial covariance.
@#include "sw07.inc"
varobs dy dc dinve labobs pinfobs dw robs;
estimation(datafile='data/simulated_sw07.csv', first_obs=71, presample=4, lik_init=2);
