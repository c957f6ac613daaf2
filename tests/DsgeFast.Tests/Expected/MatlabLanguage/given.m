% The variables with which each case begins.
s = 3; r = [4 -1 0.5 2]; c = [1; 3; -2]; A = [1 2 3 4; 5 6 7 8; 9 10 11 12]; B = [2 1; 0 3];
E = []; T = cat(3, [1 2 3; 4 5 6], [7 8 9; 10 11 12]);
t = 'rho_a'; N = {'y', 'rho_a', 'c', 'rho', 'y'}; C = {1, 'ab', [2 3]; [], {4}, true};
S = struct('a', 1, 'b', [2 3]); P = struct('a', {1, 2, 3}, 'b', {'u', [], [4 5]});
