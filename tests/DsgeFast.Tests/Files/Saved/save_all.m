% Makes the octave-*.mat files of this folder, under Octave 7.3: octave save_all.m
save_header_format_string("# Created by Octave 7.3.0");
y = [1.5; -2.25; NaN; Inf; pi];
m = [1 2 3; 4 5 6] / 7;
r = 0:0.1:0.7;
e = zeros(0, 3);
cube = reshape(1:12, 2, 3, 2);
t = ["ab "; "c#d"];
lines = "größe\n# name: x\n";
b = [true false; false false];
z = [1+2i 3; 4 5i];
i16 = int16([1 -2; 3 4]);
f = single(0.5);
d = eye(2);
c = {1, 'two'; [], struct('a', 3)};
s = struct('p', {1, 2}, 'q', {'a', 'b'});
save -binary octave-binary.mat
sp = sparse([1 3], [2 2], [5 6], 3, 2);
sb = sp > 5;
save -v6 octave-v6.mat
save -v7 octave-v7.mat
save -z -text octave-text-gzip.mat
save -hdf5 octave-hdf5.mat y m r e t b z i16 c s

% The handle holds a variable y of its own.
g = (@(y) @(x) x + y)(7);
save -text octave-text.mat y g m r e cube t lines b z i16 f d c s sp sb
