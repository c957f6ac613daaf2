/* Prints a model's log likelihood, and the microseconds that one takes: example MODEL.mod */
#include <dsgefast.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void check(int status) {
    if (status == DSGEFAST_OK) return;
    fprintf(stderr, "%s\n", dsgefast_last_error());
    exit(2);
}

int main(int count, char **arguments) {
    dsgefast_handle model, posterior;
    dsgefast_evaluation result;
    int size, calls = 0;
    check(dsgefast_model_load(count > 1 ? arguments[1] : "model.mod", &model));
    check(dsgefast_posterior_load(model, NULL, &posterior));
    check(dsgefast_count(posterior, DSGEFAST_PARAMETERS, &size));
    dsgefast_matrix parameters = {calloc((size_t)size + 1, sizeof(double)), 1, size};
    check(dsgefast_starting_values(posterior, parameters));
    check(dsgefast_evaluate(posterior, parameters, DSGEFAST_NONE, &result));

    clock_t start = clock();
    for (; clock() - start < CLOCKS_PER_SEC; calls += 100)
        for (int k = 0; k < 100; k++) check(dsgefast_evaluate(posterior, parameters, DSGEFAST_NONE, &result));
    printf("%.6f %.1f %s\n", result.log_likelihood, 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / calls, dsgefast_instruction_set());

    free(parameters.values);
    check(dsgefast_free(posterior));
    check(dsgefast_free(model));
    return result.verdict != DSGEFAST_DETERMINATE;
}
