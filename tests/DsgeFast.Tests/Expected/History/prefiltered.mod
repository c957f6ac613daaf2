@#include "economy.inc"
shocks; var p; stderr 0.05; end;
observation_trends; y (g); end;
calib_smoother(datafile='data.csv', first_obs=2, prefilter=1, filter_step_ahead=[1 3],
               filter_covariance, smoothed_state_uncertainty);
shock_decomposition(init_state=1, nograph);
options_.no_graph.plot_shock_decomposition = true;
initial_condition_decomposition(nodisplay) y;
