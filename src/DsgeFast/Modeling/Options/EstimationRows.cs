using DsgeFast.Language;
using static DsgeFast.Modeling.Options.OptionReaders;

namespace DsgeFast.Modeling.Options;

/// <summary>The options of the prior, the mode and the sampler.</summary>
internal static class EstimationRows
{
    public static readonly OptionRows Rows = new();

    public static readonly DynareOption<double?> PriorTrunc = Rows.Used("prior_trunc", TailMass);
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
    public static readonly DynareOption<bool> MhTuneJumpScale = Rows.Used(
        "mh_tune_jscale",
        Flag,
        "mh_tune_jscale.status"
    );
    public static readonly DynareOption<SamplingMethod?> SamplingMethod = Rows.Used(
        "posterior_sampling_method",
        Sampling,
        "posterior_sampler_options.posterior_sampling_method"
    );

    /// <summary>Its other entries tune Dynare's samplers, and leave the posterior as it is.</summary>
    public static readonly DynareOption<int?> Particles = Rows.Used(
        "posterior_sampler_options",
        ParticleCount,
        "posterior_sampler_options.sampling_opt"
    );
    public static readonly DynareOption<bool> LoadMhFile = Rows.Used("load_mh_file", Flag);
    public static readonly DynareOption<bool> ModeFromDraws = Rows.Used(
        "mh_posterior_mode_estimation",
        Flag
    );
    public static readonly DynareOption<double?> MhConfSig = Rows.Used("mh_conf_sig", Coverage);
    public static readonly DynareOption<int?> SubDraws = Rows.Used("sub_draws", WholeFrom(0));
    public static readonly DynareOption<int?> MostSubDraws = Rows.Used(
        "posterior_max_subsample_draws",
        WholeFrom(1)
    );

    // Of prior_function and posterior_function.
    public static readonly DynareOption<string> Function = Rows.OfCommand("function", Text);
    public static readonly DynareOption<int?> SamplingDraws = Rows.Used(
        "sampling_draws",
        WholeFrom(1)
    );

    static EstimationRows()
    {
        Rows.Add(OptionUse.RefusedForPrior, "endogenous_prior");

        Rows.Add(OptionUse.LeftOut, "mode_check raftery_lewis_diagnostics");

        // How its optimisers come to the mode, and its Hessian there.
        Rows.Add(
            OptionUse.Harmless,
            """
            optim optim_opt additional_optimizer_steps silent_optimizer huge_number cova_compute
            use_penalized_objective_for_hessian analytic_derivation analytic_derivation_mode gstep
            """
        );

        // Where its chains start and how they jump, which leaves the posterior as it is.
        Rows.Add(
            OptionUse.Harmless,
            """
            mh_init_scale mh_init_scale_factor mh_tune_guess mh_mode mcmc_jumping_covariance
            mh_recover load_results_after_load_mh mh_initialize_from_previous_mcmc
            mh_initialize_from_previous_mcmc_directory mh_initialize_from_previous_mcmc_record
            mh_initialize_from_previous_mcmc_prior
            """
        );

        // Its graphs, and settings of commands that are refused.
        Rows.Add(OptionUse.Harmless, "brooks_gelman_plotrows dsge_varlag prior_mc prior_draws");

        Rows.AddHarmlessStructures("newrat gmhmaxlik csminwel mode_check simplex cmaes saopt");
        Rows.AddHarmlessStructures("convergence posterior_sampler_options mh_tune_jscale hessian");
    }

    private static double? TailMass(Option option)
    {
        double? mass = Share(option);
        if (mass >= 0.5)
        {
            const string Message =
                "The option prior_trunc must be below 0.5, since it is cut off at each end.";
            throw new InputException(Message, option.Position);
        }

        return mass;
    }

    /// <summary>From a list of names and values, such as <c>('particles', 2000)</c>.</summary>
    private static int? ParticleCount(Option option)
    {
        char[] separators = [' ', ',', '(', ')', '\'', '"', '\n', '\t'];
        string[] words = Text(option).Split(separators, StringSplitOptions.RemoveEmptyEntries);
        int place = Array.IndexOf(words, "particles");
        if (place < 0)
        {
            return null;
        }

        string count = words.ElementAtOrDefault(place + 1) ?? "";
        return WholeFrom(1)(new Option(option.Position, "particles", count));
    }
}
