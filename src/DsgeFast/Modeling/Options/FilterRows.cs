using static DsgeFast.Modeling.Options.OptionReaders;

namespace DsgeFast.Modeling.Options;

/// <summary>The options of the data, the filter, the smoother and the decompositions.</summary>
internal static class FilterRows
{
    public static readonly OptionRows Rows = new();

    public static readonly DynareOption<bool> LogLinear = Rows.Used("loglinear", Flag);
    public static readonly DynareOption<bool> LogData = Rows.Used("logdata", Flag);
    public static readonly DynareOption<string> DataFile = Rows.Used("datafile", Text);
    public static readonly DynareOption<string> XlsSheet = Rows.Used("xls_sheet", Text);
    public static readonly DynareOption<string> XlsRange = Rows.Used("xls_range", Text);
    public static readonly DynareOption<string> FirstObs = Rows.Used("first_obs", Text);
    public static readonly DynareOption<string> LastObs = Rows.Used("last_obs", Text);
    public static readonly DynareOption<int?> Nobs = Rows.Used("nobs", WholeFrom(1));
    public static readonly DynareOption<int?> Presample = Rows.Used("presample", WholeFrom(0));
    public static readonly DynareOption<bool> Prefilter = Rows.Used("prefilter", Flag);
    public static readonly DynareOption<int?> LikInit = Rows.Used("lik_init", WholeFrom(1));
    public static readonly DynareOption<bool> DiffuseFilter = Rows.Used("diffuse_filter", Flag);
    public static readonly DynareOption<int?> KalmanAlgo = Rows.Used("kalman_algo", WholeFrom(0));
    public static readonly DynareOption<int?> Forecast = Rows.Used("forecast", WholeFrom(0));
    public static readonly DynareOption<bool> Smoother = Rows.Used("smoother", Flag);
    public static readonly DynareOption<bool> FilteredVars = Rows.Used("filtered_vars", Flag);
    public static readonly DynareOption<string> ParameterSet = Rows.OfCommand(
        "parameter_set",
        Text
    );
    public static readonly DynareOption<string> UseShockGroups = Rows.OfCommand(
        "use_shock_groups",
        GroupsName
    );

    static FilterRows()
    {
        Rows.Add(
            OptionUse.RefusedForLikelihood,
            "dsge_var heteroskedastic_filter conditional_likelihood"
        );

        Rows.Add(OptionUse.LeftOut, "filter_step_ahead");

        // Of shock_decomposition alone.
        Rows.Add(OptionUse.LeftOut, "with_epilogue diff flip", staysInForce: false);

        // Its Kalman filters and smoothers.
        Rows.Add(
            OptionUse.Harmless,
            """
            no_init_estimation_check_first_obs lik_algo smoother_redux fast_kalman_filter
            fast_kalman kalman_tol diffuse_kalman_tol riccati_tol filter_covariance
            updated_covariance filter_decomposition smoothed_state_uncertainty
            use_univariate_filters_if_singularity_is_detected
            keep_kalman_algo_if_singularity_is_detected rescale_prediction_error_covariance
            noconstant constant
            """
        );

        // Its particle filters, which first order does not use.
        Rows.Add(
            OptionUse.Harmless,
            """
            number_of_particles resampling resampling_threshold resampling_method filter_algorithm
            proposal_approximation distribution_approximation cpf_weights
            nonlinear_filter_initialization particle_filter_options
            """
        );

        Rows.AddHarmlessStructures("particle plot_shock_decomp");
    }
}
