using static DsgeFast.Modeling.Options.OptionReaders;

namespace DsgeFast.Modeling.Options;

/// <summary>The options that say what a command computes and prints.</summary>
internal static class OutputRows
{
    public static readonly OptionRows Rows = new();

    public static readonly DynareOption<int?> Irf = Rows.Used("irf", WholeFrom(0));
    public static readonly DynareOption<string[]?> IrfShocks = Rows.Used("irf_shocks", Names);
    public static readonly DynareOption<bool> NoPrint = Rows.Used("noprint", Flag);
    public static readonly DynareOption<bool> Print = Rows.Used("print", Flag);
    public static readonly DynareOption<bool> NoMoments = Rows.Used("nomoments", Flag);
    public static readonly DynareOption<bool> NoCorr = Rows.Used("nocorr", Flag);
    public static readonly DynareOption<bool> NoFunctions = Rows.Used("nofunctions", Flag);
    public static readonly DynareOption<bool> NoDecomposition = Rows.Used("nodecomposition", Flag);
    public static readonly DynareOption<int?> Periods = Rows.Used("periods", WholeFrom(0));
    public static readonly DynareOption<int?> Ar = Rows.Used("ar", WholeFrom(0));
    public static readonly DynareOption<double[]?> HpFilter = Rows.Used("hp_filter", Numbers);
    public static readonly DynareOption<double[]?> BandPassFilter = Rows.Used(
        "bandpass_filter",
        Numbers
    );
    public static readonly DynareOption<double[]?> ConditionalVarianceDecomposition = Rows.Used(
        "conditional_variance_decomposition",
        Numbers
    );
    public static readonly DynareOption<bool> SpectralDensity = Rows.Used("spectral_density", Flag);
    public static readonly DynareOption<bool> BayesianIrf = Rows.Used("bayesian_irf", Flag);
    public static readonly DynareOption<bool> MomentsVarendo = Rows.Used("moments_varendo", Flag);

    static OutputRows()
    {
        Rows.Add(OptionUse.LeftOut, "one_sided_hp_filter relative_irf");

        // Its simulations and frequency grids.
        Rows.Add(
            OptionUse.Harmless,
            """
            drop replic simul_replic simul_seed simul simul_algo hp_ngrid
            filtered_theoretical_moments_grid
            """
        );

        // Its graphs, tables and files.
        Rows.Add(
            OptionUse.Harmless,
            """
            irf_plot_threshold nograph graph nodisplay graph_format dr_display_tol tex
            contemporaneous_correlation dirname plot_priors posterior_nograph posterior_graph
            no_posterior_kernel_density mode_check_neighbourhood_size mode_check_symmetric_plots
            mode_check_number_of_points nodiagnostic taper_steps geweke_interval raftery_lewis_qrs
            consider_all_endogenous consider_all_endogenous_and_auxiliary consider_only_observed
            selected_variables_only debug verbosity console_mode nointeractive prior_interval
            maxnumberofbytes rplottype initial_date
            """
        );

        Rows.AddHarmlessStructures("no_graph spectraldensity bandpass");
    }
}
