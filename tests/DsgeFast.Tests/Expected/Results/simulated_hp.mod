@#include "economy.inc"
stoch_simul(order=1, irf=0, ar=2, periods=80, drop=10, nograph, hp_filter=1600) margin output;
