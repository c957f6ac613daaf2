% p = 1 + b E p(+1) + z has the solution p = 1 / (1 - b) + the sum of b^s E z(+s). The variables are p and E p(+1).
solve = @(b, varargin) gensys([1 -b; 1 0], [0 0; 0 1], [1; 0], [1; 0], [0; 1], varargin{:});
[G1, C, impact, fmat, fwt, ywt, gev, eu] = solve(0.5);
assert(eu, [1; 1]);
assert([(eye(2) - G1) \ C, impact, ywt * fmat^2 * fwt], [2 1 0.125; 2 0 0.25], 1e-12);
assert(sort(abs(gev(:, 2) ./ gev(:, 1))), [0; 2], 1e-12);
[~, ~, ~, ~, ~, ~, ~, eu] = solve(2);
assert(eu, [1; 0]);
assert(gensys(1, 3, [], 1, [], Inf), 3, 1e-12);
fail('gensys(eye(2), 1, [], [], [])', 'should be 2 by 2');
