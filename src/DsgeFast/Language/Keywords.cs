namespace DsgeFast.Language;

/// <summary>
/// The words that begin a statement of Dynare's, versions 4 to 6; any other line is MATLAB.
/// </summary>
/// <remarks>
/// A new block goes into the list of those with the same entries, or else gets a method in
/// <see cref="BlockParser"/> and a line in <see cref="IsBlock"/>. What it means is up to the next
/// stages, beginning with Modeling's CommandFollower, which refuses any of
/// <see cref="OtherBlocks"/> that it does not name.
/// </remarks>
internal static class Keywords
{
    /// <summary>Statements that list names.</summary>
    public static readonly HashSet<string> Declarations = Words(
        """
        var varexo varexo_det parameters predetermined_variables varobs varexobs trend_var
        log_trend_var model_local_variable change_type var_remove
        """
    );

    /// <summary>Blocks of equations or assignments.</summary>
    public static readonly HashSet<string> EntryBlocks = Words(
        """
        model model_replace initval endval histval steady_state_model observation_trends
        """
    );

    /// <summary>Blocks that say what is estimated, and under which prior.</summary>
    public static readonly HashSet<string> EstimatedBlocks = Words(
        """
        estimated_params estimated_params_init estimated_params_bounds estimated_params_remove
        """
    );

    /// <summary>Blocks that may give values by period.</summary>
    public static readonly HashSet<string> PathBlocks = Words(
        "shocks mshocks conditional_forecast_paths"
    );

    /// <summary>
    /// Blocks whose entries are kept as plain words, in a <see cref="Command"/>, for whoever knows
    /// the keyword to read.
    /// </summary>
    public static readonly HashSet<string> OtherBlocks = Words(
        """
        optim_weights osr_params_bounds perfect_foresight_controlled_paths shock_paths
        shock_groups init2shocks irf_calibration moment_calibration filter_initial_state
        heteroskedastic_shocks epilogue matched_moments matched_irfs matched_irfs_weights
        occbin_constraints svar_identification generate_irfs ramsey_constraints
        deterministic_trends pac_target_info
        """
    );

    /// <summary>Commands that only print, plot or write files.</summary>
    public static readonly HashSet<string> Reports = Words(
        """
        model_info model_diagnostics write_latex_dynamic_model write_latex_static_model
        write_latex_original_model write_latex_steady_state_model write_latex_definitions
        write_latex_parameter_table write_latex_prior_table collect_latex_files rplot dynatype
        dynasave save_params_and_steady_state print_bytecode_dynamic_model
        print_bytecode_static_model compilation_setup external_function dsample
        plot_conditional_forecast plot_shock_decomposition squeeze_shock_decomposition
        occbin_graph
        """
    );

    /// <summary>
    /// Commands that compute results and leave the model and its parameters as they were.
    /// </summary>
    public static readonly HashSet<string> Analyses = Words(
        """
        check resid simul perfect_foresight_setup perfect_foresight_solver
        perfect_foresight_with_expectation_errors_setup
        perfect_foresight_with_expectation_errors_solver extended_path forecast
        conditional_forecast shock_decomposition realtime_shock_decomposition
        initial_condition_decomposition calib_smoother identification dynare_sensitivity
        sensitivity bvar_density bvar_forecast bvar_irf model_comparison histval_file
        smoother2histval osr_params planner_objective evaluate_planner_objective prior_function
        posterior_function occbin_setup occbin_solver occbin_write_regimes sbvar ms_estimation
        ms_simulation ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast
        ms_variance_decomposition markov_switching svar svar_global_identification_check
        """
    );

    /// <summary>Commands that change the model, its parameters or its options.</summary>
    public static readonly HashSet<string> Actions = Words(
        """
        steady stoch_simul estimation load_params_and_steady_state unit_root_vars model_options
        ramsey_model ramsey_policy discretionary_policy osr method_of_moments initval_file
        model_remove var_model trend_component_model var_expectation_model pac_model data periods
        set_time gmm_estimation smm_estimation heterogeneity_dimension
        """
    );

    /// <summary>Commands that may be followed by a list of names.</summary>
    private static readonly HashSet<string> WithLists = Words(
        """
        stoch_simul estimation calib_smoother forecast shock_decomposition rplot dynatype dynasave
        realtime_shock_decomposition initial_condition_decomposition plot_shock_decomposition
        squeeze_shock_decomposition plot_conditional_forecast unit_root_vars osr osr_params
        ramsey_policy discretionary_policy occbin_graph ms_irf
        gmm_estimation smm_estimation heterogeneity_dimension
        """
    );

    public static bool IsBlock(string word) =>
        word == "homotopy_setup"
        || PathBlocks.Contains(word)
        || EntryBlocks.Contains(word)
        || EstimatedBlocks.Contains(word)
        || OtherBlocks.Contains(word);

    public static bool IsCommand(string word) =>
        Actions.Contains(word) || Analyses.Contains(word) || Reports.Contains(word);

    public static bool ListsNames(string command) => WithLists.Contains(command);

    /// <summary>Whether an option says that a block is news of a period after the first.</summary>
    public static bool IsLearntLater(Option option) =>
        option is { Name: "learnt_in", Value: not "1" };

    /// <summary>The words of a list, which spaces or line ends keep apart.</summary>
    public static HashSet<string> Words(string list) =>
        [.. list.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)];
}
