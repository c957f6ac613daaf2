% Records what Dynare leaves in oo_ and M_ for each model here, as NAME.json. Run it in a copy of
% this folder: octave record.m PATH_TO_DYNARE_MATLAB PATH_TO_DSGEFAST
% Dynare's random numbers are not ours, so it takes its simulated moments from our own series.
1;

function flat = flatten(flat, path, value)
  if isstruct(value)
    for name = fieldnames(value)'
      flat = flatten(flat, [path '.' name{1}], value.(name{1}));
    end
  elseif iscellstr(value)
    flat(path) = value(:)';
  elseif iscell(value)
    for k = 1:numel(value)
      flat = flatten(flat, sprintf('%s.%d', path, k), value{k});
    end
  else
    flat(path) = struct('size', size(value), 'values', {num2cell(double(value(:)'))});
  end
end

function flat = take(flat, path, owner, names)
  for name = intersect(strsplit(names), fieldnames(owner))(:)'
    flat = flatten(flat, [path '.' name{1}], owner.(name{1}));
  end
end

function record_model(name, program)
  global M_ oo_ options_
  dynare([name '.mod'], 'noclearall', 'nolog');
  flat = containers.Map();
  wanted = 'mean var skewness kurtosis autocorr variance_decomposition';
  if options_.periods > 0
    system(sprintf('"%s" run %s.mod --out ours', program, name));
    ours = load(['ours/' name '_results.mat']).oo_;
    oo_.exo_simul = ours.exo_simul;
    series = simult_(M_, options_, oo_.dr.ys, oo_.dr, ours.exo_simul, 1)(:, 2:end);
    oo_ = disp_moments(series, oo_.var_list, M_, options_, oo_);
    assert(series, ours.endo_simul, 1e-12);
  else
    wanted = [wanted ' steady_state var_list gamma_y irfs own contemporaneous_correlation' ...
              ' variance_decomposition_ME conditional_variance_decomposition' ...
              ' conditional_variance_decomposition_ME SpectralDensity'];
    flat = take(flat, 'oo_.dr', oo_.dr, 'ys ghx ghu order_var inv_order_var state_var');
    flat = take(flat, 'M_', M_, 'params Sigma_e');
  end
  if strcmp(name, 'theory')
    flat = take(flat, 'oo_.dr', oo_.dr, 'Gy gx');
    flat = take(flat, 'M_', M_, ['endo_names exo_names param_names endo_nbr orig_endo_nbr H' ...
      ' exo_nbr nstatic npred nboth nfwrd nspred nsfwrd ndynamic maximum_lag maximum_lead' ...
      ' lead_lag_incidence state_var Correlation_matrix']);
  end
  flat = take(flat, 'oo_', oo_, wanted);
  lines = cellfun(@(key) sprintf('"%s": %s', key, jsonencode(flat(key))), keys(flat), 'UniformOutput', false);
  file = fopen([name '.json'], 'w');
  fprintf(file, '{\n%s\n}\n', strjoin(lines, ",\n"));
  fclose(file);
end

addpath(argv(){1});
for file = dir('*.mod')'
  clear -global
  record_model(file.name(1:end - 4), argv(){2});
end
