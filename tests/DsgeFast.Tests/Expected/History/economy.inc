// A long lag, a lagged shock, a lead, and a level that is not observed.
var y p x;
varexo e u;
parameters rho g;
rho = 0.6;
g = 0.1;
model;
y = rho*y(-1) - 0.2*y(-2) + 0.3*(x - 3) + e;
p = 0.5*p(+1) + 0.2*y + u + 0.4*u(-1);
x = 1.5 + 0.5*x(-1) + 0.3*p;
end;
steady_state_model; y = 0; p = 0; x = 3; end;
shocks; var e; stderr 0.3; var u; stderr 0.1; corr e, u = 0.2; end;
varobs y p;
