@#include "economy.inc"
options_.prefilter = 1;
realtime_shock_decomposition(datafile='data.csv', parameter_set=calibration, nobs=6, first_obs=1,
                             forecast=2, save_realtime=[3 5], nograph);
