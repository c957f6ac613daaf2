@#include "economy.inc"
estimated_params;
rho, 0.1, beta_pdf, 0.4, 0.15;
stderr e, 1, inv_gamma_pdf, 0.3, 0.2;
stderr u, 1, gamma_pdf, 0.2, 0.1;
end;
shock_decomposition(datafile='data.csv', parameter_set=prior_mode, nograph);
calib_smoother;
