% Stores what Dynare leaves in oo_ for one of the models here: octave record.m NAME
% Each line of NAME.txt has a path, then the lengths of an array, then its items by columns.
% The forecast's bands are left out: from period 2 on, Dynare moves the shocks one period too far.
name = argv(){1};
function store(file, path, value)
  if isstruct(value)
    for field = fieldnames(value)'
      store(file, [path '.' field{1}], value.(field{1}));
    end
  elseif ndims(value) < 4 && ~strncmp(path, 'forecast.HPD', 12)
    fprintf(file, '%s |%s |%s\n', path, sprintf(' %d', size(value)), sprintf(' %.10g', round(value * 1e12) / 1e12));
  end
end
dynare(name, 'noclearall', 'nolog', 'nograph', 'nointeractive');
file = fopen([name '.txt'], 'w');
for field = fieldnames(oo_)'
  if regexp(field{1}, '^(Smooth|Updated|Filtered|forecast)|_decomposition$')
    store(file, field{1}, oo_.(field{1}));
  end
end
fclose(file);
