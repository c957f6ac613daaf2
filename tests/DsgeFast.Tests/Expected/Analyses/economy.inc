// A New Keynesian model with habits, two lags of inflation, correlated shocks and correlated measurement errors.
var y (long_name='Output') p (long_name='Inflation <img src=x onerror=alert(1)> & x_{t}') r g u dy;
varexo eg eu er;
parameters h beta kappa phi rho pbar;
h = 0.4; beta = 0.99; kappa = 0.15; phi = 1.6; rho = 0.7; pbar = 0.5;
model;
  y = h*y(-1) + (1 - h)*y(+1) - 0.5*(r - p(+1) - 0.25) + g;
  p - pbar = 0.6*beta*(p(+1) - pbar) + 0.25*(p(-1) - pbar) + 0.1*(p(-2) - pbar) + kappa*y + u;
  r = rho*r(-1) + (1 - rho)*(0.25 + pbar + phi*(p - pbar) + 0.2*y) + er;
  g = 0.8*g(-1) + eg;
  u = 0.5*u(-1) + eu;
  dy = 0.4 + y - y(-1);
end;
steady_state_model; y = 0; p = pbar; r = 0.25 + pbar; g = 0; u = 0; dy = 0.4; end;
shocks; var eg; stderr 0.3; var eu; stderr 0.1; var er; stderr 0.2; corr eg, eu = 0.3; end;
