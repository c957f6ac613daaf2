// Every kind of timing, long lags of a variable and of a shock, and a shock without variance.
var price stock output level margin;
varexo e idle u;
parameters rho beta;
rho = 0.8; beta = 0.9;
model;
  price = beta*price(+1) + 0.1*sqrt(stock) + 0.2*u(-1);
  stock = 0.5*stock(-1) + 0.1*stock(-3) + 0.1*output(+1) + 1 + idle;
  output = 0.3*output(-1) + 0.2*output(+1) + level;
  log(level) = rho*log(level(-1)) + e;
  margin = output/price + u;
end;
steady_state_model;
  level = 1; output = 2; stock = 3; price = 0.1*sqrt(3)/(1 - beta); margin = 2/price;
end;
varobs output price;
shocks; var e = 0.01; var u = 0.04; corr e, u = 0.3; var output; stderr 0.1; end;
steady;
