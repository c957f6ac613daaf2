@#include "economy.inc"
stoch_simul(order=1, irf=0, ar=3, hp_filter=1600, filtered_theoretical_moments_grid=4096, nograph);
conditional_forecast_paths; var r; periods 1:2, 3; values 1.2, 1; var p; periods 1:3; values 0.4; end;
conditional_forecast(parameter_set=calibration, controlled_varexo=(er, eu), periods=8, replic=10);
