// 16 linked economies on 230 simulated quarters.
@#define N = 16
@#include "countries.inc"
estimation(datafile='data/simulated_countries16.csv');
