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
    public static readonly DynareOption<bool> ToleratesSingularity = Rows.Used(
        "use_univariate_filters_if_singularity_is_detected",
        Flag
    );

    // What the smoother gives.
    public static readonly DynareOption<int?> Forecast = Rows.Used("forecast", WholeFrom(0));
    public static readonly DynareOption<bool> Smoother = Rows.Used("smoother", Flag);
    public static readonly DynareOption<bool> FilteredVars = Rows.Used("filtered_vars", Flag);
    public static readonly DynareOption<double[]?> StepsAhead = Rows.Used(
        "filter_step_ahead",
        Numbers
    );
    public static readonly DynareOption<bool> Covariance = Rows.Used("filter_covariance", Flag);
    public static readonly DynareOption<bool> StateUncertainty = Rows.Used(
        "smoothed_state_uncertainty",
        Flag
    );
    public static readonly DynareOption<bool> SelectedOnly = Rows.Used(
        "selected_variables_only",
        Flag
    );
    public static readonly DynareOption<bool> OnlyObserved = Rows.Used(
        "consider_only_observed",
        Flag
    );
    public static readonly DynareOption<bool> AllDeclared = Rows.Used(
        "consider_all_endogenous",
        Flag
    );
    public static readonly DynareOption<bool> AllWithAuxiliary = Rows.Used(
        "consider_all_endogenous_and_auxiliary",
        Flag
    );
    public static readonly DynareOption<string> ParameterSet = Rows.Used("parameter_set", Text);

    // The decompositions.
    public static readonly DynareOption<string> UseShockGroups = Rows.OfCommand(
        "use_shock_groups",
        GroupsName
    );
    public static readonly DynareOption<bool> Diff = Rows.OfCommand("diff", Flag);
    public static readonly DynareOption<bool> Flip = Rows.OfCommand("flip", Flag);
    public static readonly DynareOption<int?> InitState = Rows.Used(
        "init_state",
        WholeFrom(0),
        "shock_decomp.init_state"
    );
    public static readonly DynareOption<int?> RealTimePresample = Rows.Used(
        "shock_decomp.presample",
        WholeFrom(0)
    );
    public static readonly DynareOption<int?> RealTimeForecast = Rows.Used(
        "shock_decomp.forecast",
        WholeFrom(0)
    );
    public static readonly DynareOption<double[]?> SaveRealTime = Rows.Used(
        "save_realtime",
        Numbers,
        "shock_decomp.save_realtime"
    );
    public static readonly DynareOption<double[]?> FastRealTime = Rows.Used(
        "fast_realtime",
        Numbers,
        "shock_decomp.fast_realtime"
    );

    // smoother2histval.
    public static readonly DynareOption<int?> Period = Rows.OfCommand("period", WholeFrom(1));
    public static readonly DynareOption<string> InFile = Rows.OfCommand("infile", Text);
    public static readonly DynareOption<string> OutFile = Rows.OfCommand("outfile", Text);
    public static readonly DynareOption<string[]?> InVars = Rows.OfCommand("invars", Names);
    public static readonly DynareOption<string[]?> OutVars = Rows.OfCommand("outvars", Names);

    static FilterRows()
    {
        Rows.Add(
            OptionUse.RefusedForLikelihood,
            "dsge_var heteroskedastic_filter conditional_likelihood"
        );

        // Further output, on which no other number depends.
        Rows.Add(OptionUse.LeftOut, "filter_decomposition updated_covariance");
        Rows.Add(OptionUse.LeftOut, "with_epilogue init2shocks", staysInForce: false);

        // The graphs of decompositions.
        Rows.Add(
            OptionUse.Harmless,
            """
            colormap detail_plot steadystate type fig_name write_xls plot_init_date plot_end_date
            max_nrows
            """,
            staysInForce: false
        );

        // Ways to the same likelihood and smoother, and their tolerances. Ours freeze no gain, and
        // tell a zero variance by its scale. Dynare never reads lik_algo, and resets noconstant
        // before it filters.
        Rows.Add(
            OptionUse.Harmless,
            """
            no_init_estimation_check_first_obs lik_algo smoother_redux fast_kalman_filter
            fast_kalman kalman_tol diffuse_kalman_tol riccati_tol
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

        Rows.AddHarmlessStructures("particle plot_shock_decomp initial_condition_decomp");
    }
}
