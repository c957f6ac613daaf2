/* [G1, C, impact, fmat, fwt, ywt, gev, eu] = gensys(g0, g1, c, psi, pi, div) for Octave and MATLAB.
 * fmat, fwt and ywt are real. A root is gev(:, 2) ./ gev(:, 1). eu is [exists; unique], or [-2; -2] where a root is 0/0.
 * Build: mkoctfile --mex gensys.c -I../include -L../lib -ldsgefast */
#include <dsgefast.h>
#include <math.h>
#include <mex.h>

static dsgefast_matrix blank(int rows, int columns) {
    return (dsgefast_matrix){mxCalloc((size_t)rows * (size_t)columns + 1, sizeof(double)), rows, columns};
}

static dsgefast_matrix take(const mxArray *array, int rows_if_empty) {
    if (!mxIsDouble(array) || mxIsComplex(array) || mxIsSparse(array) || mxGetNumberOfDimensions(array) != 2)
        mexErrMsgIdAndTxt("dsgefast:input", "The matrices must be real, full and of doubles.");
    dsgefast_matrix matrix = mxIsEmpty(array) ? blank(rows_if_empty, 0) : blank((int)mxGetM(array), (int)mxGetN(array));
    for (int i = 0; i < matrix.rows; i++)
        for (int j = 0; j < matrix.columns; j++) matrix.values[i * matrix.columns + j] = mxGetPr(array)[j * matrix.rows + i];
    return matrix;
}

static mxArray *give(dsgefast_matrix matrix, int rows, int columns) {
    mxArray *array = mxCreateDoubleMatrix(rows, columns, mxREAL);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++) mxGetPr(array)[j * rows + i] = matrix.values[i * matrix.columns + j];
    return array;
}

static mxArray *give_roots(dsgefast_matrix roots) {
    mxArray *array = mxCreateDoubleMatrix(roots.rows, 2, mxCOMPLEX);
    for (int i = 0; i < roots.rows; i++) {
        int is_finite = !isinf(roots.values[2 * i]);
        mxGetPr(array)[i] = is_finite;
        mxGetPr(array)[roots.rows + i] = is_finite ? roots.values[2 * i] : 1;
        mxGetPi(array)[roots.rows + i] = roots.values[2 * i + 1];
    }
    return array;
}

void mexFunction(int outputs, mxArray *out[], int inputs, const mxArray *in[]) {
    if (inputs < 5 || inputs > 6 || outputs > 8) mexErrMsgIdAndTxt("dsgefast:input", "It takes 5 or 6 inputs, and gives up to 8 outputs.");
    if (!mexIsLocked()) mexLock(); /* The library cannot be unloaded. */
    int n = (int)mxGetM(in[0]);
    dsgefast_matrix psi = take(in[3], n), transition = blank(n, n), intercept = blank(n, 1), impact = blank(n, psi.columns);
    dsgefast_matrix fmat = blank(n, n), fwt = blank(n, psi.columns), ywt = blank(n, n), roots = blank(n, 2), eu = blank(2, 1);
    dsgefast_gensys_verdict found;
    if (dsgefast_gensys(take(in[0], 0), take(in[1], 0), mxIsEmpty(in[2]) ? DSGEFAST_NONE : take(in[2], n), psi, take(in[4], n),
                        inputs > 5 && !mxIsEmpty(in[5]) ? mxGetScalar(in[5]) : DSGEFAST_USUAL_CUTOFF, &found, transition, intercept, impact,
                        fmat, fwt, ywt, roots) != DSGEFAST_OK)
        mexErrMsgIdAndTxt("dsgefast:input", "%s", dsgefast_last_error());
    eu.values[0] = found.verdict == DSGEFAST_SINGULAR ? -2 : found.exists;
    eu.values[1] = found.verdict == DSGEFAST_SINGULAR ? -2 : found.is_unique;
    int unstable = found.unstable_roots;
    mxArray *all[] = {give(transition, n, n), give(intercept, n, 1), give(impact, n, psi.columns), give(fmat, unstable, unstable),
                      give(fwt, unstable, psi.columns), give(ywt, n, unstable), give_roots(roots), give(eu, 2, 1)};
    for (int k = 0; k == 0 || k < outputs; k++) out[k] = all[k];
}
