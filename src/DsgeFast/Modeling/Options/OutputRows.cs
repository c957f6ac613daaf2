using DsgeFast.Language;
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
    public static readonly DynareOption<double[]?> OneSidedHpFilter = Rows.Used(
        "one_sided_hp_filter",
        Numbers
    );

    // The option bandpass_filter sets the first two of these fields of options_.
    public static readonly DynareOption<bool> BandPass = Rows.Used("bandpass.indicator", Flag);
    public static readonly DynareOption<double[]?> PassBand = Rows.Used(
        "bandpass.passband",
        Numbers
    );
    public static readonly DynareOption<int?> BandPassLags = Rows.Used("bandpass.K", WholeFrom(1));
    public static readonly DynareOption<double[]?> BandPassFilter = Rows.Used(
        "bandpass_filter",
        Numbers
    );

    public static readonly DynareOption<double[]?> ConditionalVarianceDecomposition = Rows.Used(
        "conditional_variance_decomposition",
        Numbers
    );
    public static readonly DynareOption<bool> SpectralDensity = Rows.Used(
        "spectral_density",
        Flag,
        "SpectralDensity.trigger"
    );
    public static readonly DynareOption<int?> FrequencyGrid = Rows.Used(
        "filtered_theoretical_moments_grid",
        WholeFrom(2)
    );
    public static readonly DynareOption<bool> ContemporaneousCorrelation = Rows.Used(
        "contemporaneous_correlation",
        Flag
    );
    public static readonly DynareOption<bool> RelativeIrf = Rows.Used("relative_irf", Flag);
    public static readonly DynareOption<int?> Drop = Rows.Used("drop", WholeFrom(0));
    public static readonly DynareOption<int?> Replications = Rows.Used(
        "simul_replic",
        WholeFrom(1)
    );
    public static readonly DynareOption<bool> BayesianIrf = Rows.Used("bayesian_irf", Flag);
    public static readonly DynareOption<bool> MomentsVarendo = Rows.Used("moments_varendo", Flag);

    /// <summary>Where an estimation saves its mode, which a later one may read.</summary>
    public static readonly DynareOption<string> Folder = Rows.Used("dirname", Text);

    static OutputRows()
    {
        // They serve higher orders, or Dynare 4's random numbers.
        Rows.Add(OptionUse.Harmless, "replic simul_seed simul simul_algo");

        // An older name for the frequency grid, to which it is passed on.
        Rows.Add(OptionUse.Harmless, "hp_ngrid");

        // Its graphs, tables and files.
        Rows.Add(
            OptionUse.Harmless,
            """
            irf_plot_threshold nograph graph nodisplay graph_format dr_display_tol tex
            nomodelsummary plot_priors posterior_nograph posterior_graph
            no_posterior_kernel_density mode_check_neighbourhood_size mode_check_symmetric_plots
            mode_check_number_of_points nodiagnostic taper_steps geweke_interval raftery_lewis_qrs
            debug verbosity console_mode nointeractive prior_interval
            maxnumberofbytes rplottype initial_date
            """
        );

        Rows.AddHarmlessStructures("no_graph spectraldensity");
    }

    /// <summary>The other options that one sets, as <c>print</c> undoes <c>noprint</c>.</summary>
    public static Option[] ImpliedBy(Option option)
    {
        Option switchedOff = option with { Value = "0" };
        return option switch
        {
            { Name: "print" } => [switchedOff with { Name = NoPrint.Name }],
            { Name: "graph" } => [switchedOff with { Name = "nograph" }],
            { Name: "hp_ngrid" } => [option with { Name = FrequencyGrid.Name }],
            { Name: "bandpass_filter", Value: null or "0" or "1" } => [Indicator(option.Value)],
            { Name: "bandpass_filter" } => [Indicator("1"), option with { Name = PassBand.Name }],
            _ => [],
        };

        Option Indicator(string? value) => option with { Name = BandPass.Name, Value = value };
    }
}
