@#include "economy.inc"
calib_smoother(datafile='data.csv');
smoother2histval(period=7);
forecast(periods=3, nograph);
