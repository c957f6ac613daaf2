using System.Globalization;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Options;

/// <summary>
/// The structure <c>options_</c> before a file changes it, and those of its fields that are no
/// option of a command, so have no row in the <see cref="OptionTable"/>.
/// </summary>
internal static class OptionFields
{
    /// <summary>
    /// Dynare's defaults, with <c>first_obs</c> as its estimation leaves it. An empty value is the
    /// empty matrix.
    /// </summary>
    private const string Defaults = """
        order=2 linear=0 loglinear=0 logdata=0 logged_steady_state=0 pruning=0 k_order_solver=0
        block=0 bytecode=0 use_dll=0 qz_criterium= qz_zero_threshold=1e-6 steadystate.nocheck=0
        solve_algo=4 solve_tolf=6.055454452393343e-6 solve_tolx=3.666852862501036e-11
        steady.maxit=50 simul.maxit=50 dynatol.f=1e-5 dynatol.x=1e-5 jacobian_flag=1
        lyapunov_fixed_point_tol=1e-10 lyapunov_complex_threshold=1e-15 schur_vec_tol=1e-11
        irf=40 relative_irf=0 impulse_responses.plot_threshold=1e-10 ar=5 periods=0 drop=100
        replic=50 simul_replic=1 hp_filter=0 one_sided_hp_filter=0 bandpass.indicator=0
        bandpass.passband=6,32 bandpass.K=12 filtered_theoretical_moments_grid=512
        SpectralDensity.trigger=0 conditional_variance_decomposition= contemporaneous_correlation=0
        noprint=0 nomoments=0 nocorr=0 nofunctions=0 nodecomposition=0 nomodelsummary=0
        nograph=0 nodisplay=0 console_mode=0 TeX=0 verbosity=1 debug=0 dr_display_tol=1e-6
        forecast=0 forecasts.conf_sig=0.9 conditional_forecast.conf_sig=0.9
        first_obs=1 nobs=NaN presample=0 prefilter=0 lik_init=1 diffuse_filter=0 kalman_algo=0
        kalman_tol=1e-10 riccati_tol=1e-6 Harvey_scale_factor=10 noconstant=0
        smoother=0 filtered_vars=0 filter_step_ahead= filter_covariance=0 filter_decomposition=0
        mode_compute=5 mh_replic=20000 mh_nblck=2 mh_drop=0.5 mh_conf_sig=0.9 prior_trunc=1e-10
        prior_interval=0.9 bayesian_irf=0 moments_varendo=0 plot_priors=1 cova_compute=1
        dsge_var=0 endogenous_prior=0 partial_information=0 ramsey_policy=0 discretionary_policy=0
        """;

    /// <summary>They would change a result, and only Dynare's own statements set them here.</summary>
    private static readonly HashSet<string> Refused = Keywords.Words(
        """
        aces_solver dataset discretionary_policy endogenous_prior_restrictions harvey_scale_factor
        initialize_estimated_parameters_with_the_prior_mode initval_file instruments irf_opt nk
        occbin prior_restrictions ramsey_policy steadystate steadystate_flag shock_decomp
        endo_vars_for_moment_computations_in_estimation use_calibration_initialization varobs
        varobs_id varexobs varexobs_id trend_coeffs unit_root_vars conditional_likelihood
        homotopy_values homotopy_from_initval_to_endval planner_discount indeterminacy_msv
        steadystate_partial smc_posterior_mode_estimation initial_period mom
        """
    );

    /// <summary>
    /// They choose among Dynare's algorithms, shape its graphs and files, or serve a command that
    /// is itself refused.
    /// </summary>
    private static readonly HashSet<string> Harmless = Keywords.Words(
        """
        add_tiny_number_to_cholesky bvar bvar_prior_decay bvar_prior_flat bvar_prior_lambda
        bvar_prior_mu bvar_prior_omega bvar_prior_tau bvar_prior_train bvar_replic
        discretionary_tol dp dr_cycle_reduction dr_logarithmic_reduction dynare_version
        endogenous_terminal_period estimation figures fsolve_options gradient_epsilon
        gradient_method graph_save_formats graphics gstep hessian impulse_responses
        jacobian_tolerance kalman kalman_filter_mex lcppath linear_approximation lmmcp
        logged_steady_state lyapunov_db lyapunov_fp lyapunov_srs marginal_data_density
        maximumnumberofmegabytes mcp mcppath me_plot_tol mh_autocorrelation_function_size
        minimal_solving_periods ms no_homotopy nonlinear_filter number_of_grid_points_for_kde
        optim_opt pac parallel parallel_info particleswarm pfwee ramsey rwgmh sampling_draws simpsa
        smpl solve_randomize_initial_guess timeless timing trace_plot_ma
        trust_region_initial_step_bound_factor use_mh_covariance_matrix xtick xticklabel
        dynarerandomstreams gpu minimal_workspace sylvester_fp terminal_condition opt_gsa
        options_ident warning_for_steadystate zero_moments_tolerance
        """
    );

    public static Struct AtStart => field ??= ReadDefaults();

    public static bool IsRefused(string path) => Refused.Contains(RootOf(path));

    public static bool IsHarmless(string path) => Harmless.Contains(RootOf(path));

    /// <summary>A path in the letter case that Dynare gives it, as <c>TeX</c> for <c>tex</c>.</summary>
    public static string AsSpelt(string path) =>
        AtStart.Fields.Keys.FirstOrDefault(name =>
            name.Equals(path, StringComparison.OrdinalIgnoreCase)
        ) ?? path;

    private static string RootOf(string path) => path.Split('.')[0].ToLowerInvariant();

    private static Struct ReadDefaults()
    {
        FieldTree fields = new();
        foreach (string entry in Keywords.Words(Defaults))
        {
            string[] sides = entry.Split('=');
            string[] items = sides[1].Split(',', StringSplitOptions.RemoveEmptyEntries);
            IEnumerable<double> numbers = items.Select(item =>
                double.Parse(item, CultureInfo.InvariantCulture)
            );
            fields.Set(sides[0], items.Length == 0 ? Matrix.Empty : Matrix.Column(numbers));
        }

        return fields.Read();
    }
}
