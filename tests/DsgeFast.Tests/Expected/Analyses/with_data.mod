@#include "economy.inc"
varobs dy p r;
shocks; var dy; stderr 0.1; var p; stderr 0.05; corr dy, p = 0.4; end;
estimated_params; kappa, gamma_pdf, 0.15, 0.05; end;
estimation(order=1, datafile='sample.csv', mode_compute=0, mh_replic=0, plot_priors=0, smoother, filtered_vars, forecast=5, nograph) y p r g u dy;
shock_decomposition(parameter_set=calibration, nograph) y p r g u dy;
conditional_forecast_paths; var r; periods 1:3; values 1.2; end;
conditional_forecast(parameter_set=prior_mean, controlled_varexo=(er), periods=6, replic=10);
