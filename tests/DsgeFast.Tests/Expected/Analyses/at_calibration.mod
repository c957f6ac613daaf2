@#include "economy.inc"
histval; y(0) = 1; p(0) = 0.9; p(-1) = 0.2; r(0) = 1; g(0) = 0.1; u(0) = 0; end;
stoch_simul(order=1, irf=0, ar=3, conditional_variance_decomposition=[1 4 12], nograph);
forecast(periods=6, nograph);
