// The data cannot tell mu from -mu, and the prior of rho is infinite at zero.
var y;
varexo e;
parameters rho mu;
model(linear); y - mu^2 = rho*(y(-1) - mu^2) + e; end;
shocks; var e; stderr 0.3; end;
varobs y;
estimated_params; rho, beta_pdf, 0.13, 0.22; mu, normal_pdf, 1, 2; end;
estimation(datafile='sample.csv');
