// 4 linked economies on 230 simulated quarters.
@#define N = 4
@#include "countries.inc"
estimation(datafile='data/simulated_countries4.csv');
