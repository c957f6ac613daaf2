@#include "economy.inc"
observation_trends; y (g); end;
estimated_params; rho, 0.3; end;
estimation(datafile='data.csv', first_obs=2, prefilter=1, mode_compute=0, mh_replic=0,
           smoother, selected_variables_only, filter_step_ahead=[2], nograph) x y;
