// A drifting level behind two noisy series with gaps.
var level cycle p r;
varexo e1 e2;
model(linear);
  level = level(-1) + e1;
  cycle = 0.6*cycle(-1) + e2;
  p = level + cycle;
  r = level - 0.5*cycle(-1);
end;
varobs p r;
shocks; var e1; stderr 0.1; var e2; stderr 0.3; var p; stderr 0.1; var r; stderr 0.2; corr p, r = 0.5; end;
calib_smoother(datafile='sample.csv', diffuse_filter);
