@#include "economy.inc"
options_.bandpass.indicator = 1;
options_.bandpass.passband = [4 20];
stoch_simul(order=1, irf=0, spectral_density, filtered_theoretical_moments_grid=9, nomoments, nograph) output;
