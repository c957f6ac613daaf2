% Stores Dynare's results for one of the models here, with the keys of `dsgefast run --json`: octave record.m NAME
name = argv(){1};
% Dynare's conditional forecast is a mean of simulations. Without noise it is exact.
function values = randn(varargin), values = 0; if nargin && isnumeric(varargin{1}), values = zeros(varargin{:}); end; end
dynare(name, 'noclearall', 'nolog');
names = M_.endo_names(1:M_.orig_endo_nbr);
keyed = @(labels, values) cell2struct(values(:), labels(:), 1);
rows = @(matrix, columns) keyed(names, cellfun(@(row) keyed(columns, num2cell(row)), num2cell(matrix, 2), 'UniformOutput', false));
declared = @(series) keyed(names, cellfun(@(variable) series.(variable), names, 'UniformOutput', false));
out = struct();
if isfield(oo_, 'variance_decomposition')
  out.moments = rows([oo_.mean, diag(oo_.var)], {'mean', 'variance'});
  out.correlations = rows(oo_.var ./ sqrt(diag(oo_.var) * diag(oo_.var)'), names);
  out.autocorrelations = rows(cell2mat(cellfun(@diag, oo_.autocorr, 'UniformOutput', false)), {'1', '2', '3'});
  out.variance_decomposition = rows(oo_.variance_decomposition, M_.exo_names);
end
if isfield(oo_, 'conditional_variance_decomposition')
  for k = 1:numel(options_.conditional_variance_decomposition)
    out.conditional_variance_decomposition.(num2str(options_.conditional_variance_decomposition(k))) = rows(100 * squeeze(oo_.conditional_variance_decomposition(:, k, :)), M_.exo_names);
  end
end
if isfield(oo_, 'forecast')
  out.forecast = declared(oo_.forecast.Mean);
end
if isfield(oo_, 'conditional_forecast')
  out.conditional_forecast = structfun(@(path) path(2:end), declared(oo_.conditional_forecast.cond.Mean), 'UniformOutput', false);
end
if isfield(oo_, 'SmoothedShocks')
  out.shocks = oo_.SmoothedShocks;
  out.variables = declared(oo_.SmoothedVariables);
  out.updated = declared(oo_.UpdatedVariables);
end
if isfield(oo_, 'shock_decomposition')
  for k = 1:numel(names)
    out.decomposition.(names{k}) = keyed([M_.exo_names; {'initial'; 'total'}], num2cell(squeeze(oo_.shock_decomposition(k, :, :)), 2));
  end
end
file = fopen([name '.json'], 'w');
fprintf(file, '%s\n', jsonencode(out));
fclose(file);
