// Maximum likelihood of the growth model on New Zealand's detrended log GDP.
// The data have mean zero, so the observable is output's deviation from its steady state.
var k a c y;
varexo e;
parameters alpha beta delta rho;
alpha = 0.33; beta = 0.99; delta = 0.1; rho = 0.9;
model;
  exp(c(+1) - c) = beta*(1 - delta + alpha*exp(a(+1) + (alpha - 1)*k));
  exp(c) + exp(k) = exp(a + alpha*k(-1)) + (1 - delta)*exp(k(-1));
  a = rho*a(-1) + e;
  y = a + alpha*(k - steady_state(k));
end;
steady_state_model;
  a = 0; y = 0;
  k = log(alpha/(1/beta - 1 + delta))/(1 - alpha);
  c = log(exp(alpha*k) - delta*exp(k));
end;
shocks; var e; stderr 0.01; end;
varobs y;
estimated_params;
  rho, 0.9, 0, 1;
  delta, 0.1, 0, 1;
  stderr e, 0.01, 0, 1;
end;
estimation(datafile='data/nz_gdp.csv', mode_compute=4);
