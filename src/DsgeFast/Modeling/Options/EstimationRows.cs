using static DsgeFast.Modeling.Options.OptionReaders;

namespace DsgeFast.Modeling.Options;

/// <summary>The options of the prior, the mode and the sampler.</summary>
internal static class EstimationRows
{
    public static readonly OptionRows Rows = new();

    public static readonly DynareOption<int?> ModeCompute = Rows.Used("mode_compute", Optimizer);
    public static readonly DynareOption<string> ModeFile = Rows.Used("mode_file", Text);
    public static readonly DynareOption<int?> MhReplic = Rows.Used("mh_replic", WholeFrom(0));
    public static readonly DynareOption<int?> MhBlocks = Rows.Used(
        "mh_nblocks",
        WholeFrom(0),
        "mh_nblck"
    );
    public static readonly DynareOption<double?> MhDrop = Rows.Used("mh_drop", Share);
    public static readonly DynareOption<double?> MhJumpScale = Rows.Used("mh_jscale", Positive);
    public static readonly DynareOption<bool> MhTuneJumpScale = Rows.Used("mh_tune_jscale", Flag);
    public static readonly DynareOption<SamplingMethod?> SamplingMethod = Rows.Used(
        "posterior_sampling_method",
        Sampling
    );

    static EstimationRows()
    {
        Rows.Add(OptionUse.RefusedForPrior, "endogenous_prior");

        Rows.Add(
            OptionUse.LeftOut,
            """
            mode_check raftery_lewis_diagnostics load_mh_file mh_recover mh_conf_sig
            """
        );

        // Its optimisers and samplers.
        Rows.Add(
            OptionUse.Harmless,
            """
            sub_draws posterior_max_subsample_draws mh_init_scale mh_init_scale_factor
            mh_tune_guess mh_posterior_mode_estimation mh_mode silent_optimizer
            mcmc_jumping_covariance prior_trunc huge_number load_results_after_load_mh
            mh_initialize_from_previous_mcmc mh_initialize_from_previous_mcmc_directory
            mh_initialize_from_previous_mcmc_record mh_initialize_from_previous_mcmc_prior optim
            additional_optimizer_steps dsge_varlag posterior_sampler_options cova_compute
            use_penalized_objective_for_hessian analytic_derivation analytic_derivation_mode
            prior_mc prior_draws
            """
        );

        Rows.AddHarmlessStructures("newrat gmhmaxlik csminwel mode_check simplex cmaes saopt");

        Rows.AddHarmlessStructures("convergence posterior_sampler_options");
    }
}
