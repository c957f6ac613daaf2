// Only g, which is not observed, looks back at y(-3). The diffuse start still counts y(-1).
var y g p;
varexo e u;
model(linear); y = y(-1) + e; g = y - y(-3); p = 0.5*p(-1) + u; end;
shocks; var e; stderr 0.3; var u; stderr 1; end;
varobs y p;
estimated_params; stderr e, 0.3; end;
estimation(datafile='data.csv', diffuse_filter, mode_compute=0, mh_replic=0,
           smoother, smoothed_state_uncertainty, nograph);
