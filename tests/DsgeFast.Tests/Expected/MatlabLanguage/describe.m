function text = describe(x)
% A value in one line: its class, its size and its items.
text = [class(x) sprintf(' %d', size(x)) ':'];
for k = 1:numel(x)
    if iscell(x)
        text = [text '{' describe(x{k}) '}'];
    elseif isstruct(x)
        names = fieldnames(x);
        for j = 1:numel(names)
            text = [text '<' names{j} '=' describe(x(k).(names{j})) '>'];
        end
    elseif ischar(x) && x(k) >= 32
        text = [text x(k)];
    elseif isreal(x)
        text = [text sprintf(' %.9g', x(k) + 0)];
    else
        text = [text sprintf(' %.6f%+.6fi', round(1e6*[real(x(k)) imag(x(k))])/1e6 + 0)];
    end
end
