@#include "economy.inc"
shocks; var idle = 0.09; end;
check;
stoch_simul(order=1, irf=3, ar=2, relative_irf, irf_shocks=(u), contemporaneous_correlation, nograph,
            conditional_variance_decomposition=[1 3]) margin output price;
