using System.Globalization;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building;

/// <summary>
/// The options in force. As in Dynare's <c>options_</c>, one stays in force for later commands. Each is used, known to be unable to
/// change a result, or refused.
/// </summary>
internal sealed class OptionSet(string file, List<InputWarning> warnings)
{
    private static readonly HashSet<string> Used = Keywords.Words(
        "linear order loglinear logdata nocheck qz_criterium irf irf_shocks datafile xls_sheet xls_range first_obs last_obs nobs presample prefilter lik_init "
        + "diffuse_filter kalman_algo mode_compute mode_file mh_replic mh_nblocks mh_drop mh_jscale posterior_sampling_method noprint print nomoments nocorr "
        + "nofunctions nodecomposition");

    /// <summary>They ask for further output, or for other moments, which <c>run</c> says that it leaves out.</summary>
    private static readonly HashSet<string> Outputs = Keywords.Words(
        "periods ar hp_filter one_sided_hp_filter bandpass_filter relative_irf conditional_variance_decomposition spectral_density forecast smoother "
        + "filtered_vars filter_step_ahead bayesian_irf moments_varendo mode_check raftery_lewis_diagnostics load_mh_file mh_recover");

    /// <summary>They choose among Dynare's algorithms and tolerances, or shape its graphs and files.</summary>
    private static readonly HashSet<string> Harmless = Keywords.Words(
        "use_dll block bytecode cutoff mfs static_mfs no_static differentiate_forward_vars parallel_local_files balanced_growth_test_tol maxit maxit_ tolf tolx "
        + "solve_algo solve_tolf solve_tolx solve_maxit homotopy_mode homotopy_steps homotopy_force_continue markowitz qz_zero_threshold drop hp_ngrid "
        + "filtered_theoretical_moments_grid irf_plot_threshold nograph graph nodisplay graph_format k_order_solver replic simul_replic simul_seed simul simul_algo "
        + "aim_solver pruning sylvester sylvester_fixed_point_tol dr dr_algo dr_cycle_reduction_tol dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter "
        + "dr_display_tol tex contemporaneous_correlation dirname plot_priors posterior_nograph posterior_graph no_init_estimation_check_first_obs lik_algo conf_sig "
        + "mh_conf_sig sub_draws posterior_max_subsample_draws mh_init_scale mh_init_scale_factor mh_tune_jscale mh_tune_guess mh_posterior_mode_estimation mh_mode "
        + "silent_optimizer mcmc_jumping_covariance mode_check_neighbourhood_size mode_check_symmetric_plots mode_check_number_of_points prior_trunc huge_number "
        + "load_results_after_load_mh mh_initialize_from_previous_mcmc mh_initialize_from_previous_mcmc_directory mh_initialize_from_previous_mcmc_record "
        + "mh_initialize_from_previous_mcmc_prior optim additional_optimizer_steps nodiagnostic dsge_varlag posterior_sampler_options no_posterior_kernel_density "
        + "smoother_redux fast_kalman_filter fast_kalman kalman_tol diffuse_kalman_tol riccati_tol filter_covariance updated_covariance filter_decomposition "
        + "smoothed_state_uncertainty selected_variables_only cova_compute lyapunov lyapunov_fixed_point_tol lyapunov_doubling_tol lyapunov_square_root_solver_tol "
        + "lyapunov_complex_threshold use_penalized_objective_for_hessian analytic_derivation analytic_derivation_mode use_univariate_filters_if_singularity_is_detected "
        + "keep_kalman_algo_if_singularity_is_detected rescale_prediction_error_covariance taper_steps geweke_interval raftery_lewis_qrs consider_all_endogenous "
        + "consider_all_endogenous_and_auxiliary consider_only_observed number_of_particles resampling resampling_threshold resampling_method filter_algorithm "
        + "proposal_approximation distribution_approximation cpf_weights nonlinear_filter_initialization particle_filter_options noconstant constant schur_vec_tol "
        + "debug verbosity console_mode nointeractive prior_interval maxnumberofbytes rplottype slowc stack_solve_algo jacobian_flag prior_mc prior_draws initial_date");

    private static readonly HashSet<string> HarmlessStructures = Keywords.Words(
        "dynatol steady simul ep bnlms particle threads solveopt newrat gmhmaxlik csminwel mode_check no_graph osr spectraldensity bandpass plot_shock_decomp "
        + "convergence posterior_sampler_options simplex cmaes saopt forecasts");

    private readonly Dictionary<string, Option> options = [];
    private InputWarning? likelihoodObstacle, priorObstacle;

    public void Set(Option option, string command)
    {
        string name = option.Name;
        if (name is "dsge_var" or "heteroskedastic_filter" or "conditional_likelihood" or "endogenous_prior" or "partial_information" or "risky_steadystate" or "usepartinfo")
        {
            InputWarning? lack = option.Value == "0" && command == "options_" ? null : new($"The option {name} is not supported.", option.Position);
            (likelihoodObstacle, priorObstacle) = lack is null ? (likelihoodObstacle, priorObstacle)
                : name == "endogenous_prior" ? (likelihoodObstacle, lack)
                : name is "dsge_var" or "heteroskedastic_filter" or "conditional_likelihood" ? (lack, priorObstacle)
                : throw lack.AsError();
        }
        else if (Used.Contains(name) || Outputs.Contains(name) || Harmless.Contains(name))
        {
            options.Remove(name == "print" ? "noprint" : name);
            options[name] = option;
        }
        else
        {
            throw new InputException(name == "" ? $"Syntax error: '{option.Value}' is not an option of {command}."
                : $"The option '{name}' of {command} is not known.{Spelling.Suggest(name, Used.Concat(Outputs))}", option.Position);
        }
    }

    /// <summary>Notes a block or command that we lack and that only estimation depends on.</summary>
    public void Lack(Command command, bool changesLikelihood)
    {
        InputWarning lack = new($"{command.Keyword} is not supported.", command.Position);
        (likelihoodObstacle, priorObstacle) = changesLikelihood ? (lack, priorObstacle) : (likelihoodObstacle, lack);
    }

    public Struct Read() => new(options.ToDictionary(
        pair => pair.Key, Value (pair) => double.TryParse(pair.Value.Value ?? "1", CultureInfo.InvariantCulture, out double number) ? Matrix.Of(number) : Matrix.Of(pair.Value.Value!)));

    /// <summary>An assignment to a field of <c>options_</c>.</summary>
    public void Write(string field, Value value, SourcePosition position)
    {
        string name = field.ToLowerInvariant() switch { "mh_nblck" => "mh_nblocks", "steadystate.nocheck" => "nocheck", var other => other };
        if (Harmless.Contains(name) || (name.Contains('.') && HarmlessStructures.Contains(name.Split('.')[0])))
        {
            return;
        }

        if (value is Matrix { Items: [] })
        {
            options.Remove(name);
            return;
        }

        string text = value is Unknown cause ? throw cause.Refusal($"options_.{field}")
            : value is Matrix { IsText: true } ? value.AsText()
            : string.Join(' ', value.AsMatrix().Items.Select(item => item.Number.ToString("R", CultureInfo.InvariantCulture)));
        Set(new(position, name, text), "options_");
    }

    public ModelOptions Build(SourcePosition position, bool isEstimation)
    {
        int start = Flag("diffuse_filter") || Whole("kalman_algo", 0) is 3 or 4 ? 3 : Whole("lik_init", 1) ?? 1;
        if (start == 3 && Whole("lik_init", 1) == 2)
        {
            throw new InputException("lik_init=2 contradicts the diffuse filter.", options["lik_init"].Position);
        }

        if (isEstimation && Whole("order", 1) > 1)
        {
            warnings.Add(new("The model is taken at first order, so the likelihood is the Kalman filter's, not a particle filter's.", options["order"].Position));
        }

        InputWarning? recursive = ((string[])["nobs", "first_obs"]).Select(options.GetValueOrDefault).FirstOrDefault(option => option?.Value?.AsSpan().ContainsAny(": ,") == true
            && option.Value.StartsWith('[')) is { } several ? new($"Recursive estimation over several values of {several.Name} is not supported.", several.Position) : null;
        return new()
        {
            Position = position,
            IsEstimation = isEstimation,
            Order = Whole("order", 1),
            LogLinear = Flag("loglinear"),
            LogData = Flag("logdata"),
            TrustsSteadyState = Flag("nocheck") || start == 3,
            QzCriterium = Number("qz_criterium", value => value > 0 && double.IsFinite(value), "a positive number"),
            ResponsePeriods = Whole("irf", 0),
            DataFile = Text("datafile") is { } data ? TextFile.Resolve(file, data) : null,
            Sheet = Text("xls_sheet"),
            CellRange = Text("xls_range"),
            FirstObservation = Text("first_obs"),
            LastObservation = Text("last_obs"),
            Observations = recursive is null ? Whole("nobs", 1) : null,
            Presample = Whole("presample", 0) ?? 0,
            Prefilter = Flag("prefilter"),
            Start = start <= 3 ? (FilterStart)start : FilterStart.Stationary,
            ModeCompute = int.TryParse(Text("mode_compute"), CultureInfo.InvariantCulture, out int method) ? method : null,
            ModeFile = Text("mode_file") is { } mode ? TextFile.Resolve(file, mode) : null,
            MhReplic = Whole("mh_replic", 0),
            MhBlocks = Whole("mh_nblocks", 0),
            MhDrop = Number("mh_drop", value => value is >= 0 and < 1, "at least 0 and below 1"),
            MhJumpScale = options.ContainsKey("mh_tune_jscale") ? null : Number("mh_jscale", value => value > 0 && double.IsFinite(value), "a positive number"),
            All = new Dictionary<string, Option>(options),
            LikelihoodObstacle = likelihoodObstacle ?? recursive ?? (start > 3 ? new($"lik_init={start} is not supported.", options["lik_init"].Position) : null),
            PriorObstacle = priorObstacle,
        };
    }

    public bool Flag(string name) => options.TryGetValue(name, out Option? option) && option.Value is not ("0" or "false");

    private string? Text(string name) => options.TryGetValue(name, out Option? option)
        ? (option.Value ?? throw new InputException($"The option {name} needs a value.", option.Position)).Trim('[', ']')
        : null;

    private int? Whole(string name, int least) => (int?)Number(name, value => value >= least && value <= 1e9 && double.IsInteger(value), $"a whole number from {least}");

    private double? Number(string name, Func<double, bool> isValid, string wanted) => Text(name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && isValid(value) ? value
        : throw new InputException($"The option {name} must be {wanted}, not '{text}'.", options[name].Position);
}
