@#include "economy.inc"
options_.hp_filter = 100;
stoch_simul(order=1, irf=3, ar=1, loglinear, nograph) margin output;
oo_.own.path = simult_(M_, options_, oo_.dr.ys, oo_.dr, [0.1 0 0; 0 0.2 0.3], 1);
