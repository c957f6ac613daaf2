@#include "economy.inc"
options_.qz_criterium = 1 + 1e-6;
options_.order = 1; options_.noprint = 1; options_.nograph = 1; options_.irf = 2;
verbatim;
  oo_.dr = set_state_space(struct(), M_, options_);
  other = M_;
  other.params(1) = 0.4;
  [rule, status] = resol(0, other, options_, oo_);
  own.ghx = rule.ghx;
  own.path = simult_(M_, options_, 1.1*rule.ys, rule, [0.1 0 0; 0 0.2 0.3], 1);
  own.rho = get_param_by_name('rho');

  other.params(1) = 1.2;
  [~, status] = resol(0, other, options_, oo_);
  own.explosive = status(1);
  other.params = [0.5; 0.9];
  [own.levels, own.parameters, own.found] = steady_(other, options_, oo_);
  [eigenvalues, own.is_unique] = check(other, options_, oo_);
  own.explosive_roots = sum(abs(eigenvalues) > 1);

  set_shock_stderr_value('idle', 0.5);
  [own.info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, {'stock'; 'price'});
  own.responses = get_irf('e', 'stock', 'price');
  own.means = get_mean('price', 'output');
  own.deviation = get_shock_stderr_by_name('u');
  oo_.own = own;
end;
