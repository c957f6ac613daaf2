using DsgeFast.Modeling.Options;

namespace DsgeFast.Running.Estimates;

/// <summary>What an <c>estimation</c> command is to do, by Dynare's rules.</summary>
internal sealed class EstimationRequest
{
    private const double UsualCoverage = 0.9;

    private readonly ModelOptions file;
    private readonly OptionValues given;

    public EstimationRequest(FileCommand command)
    {
        file = command.Model.Definition.Options;
        given = command.AllOptions;
        Coverage = given.Get(EstimationRows.MhConfSig) ?? UsualCoverage;
        AnalysedDraws = given.Get(EstimationRows.SubDraws)
            ?? given.Get(EstimationRows.MostSubDraws)
            ?? ParameterDraws.Usual;
    }

    /// <summary>The share of the draws in an interval of highest density.</summary>
    public double Coverage { get; }

    public bool HasUsualCoverage => Coverage == UsualCoverage;

    /// <summary>The most draws to analyse; 0 for no analyses.</summary>
    public int AnalysedDraws { get; }

    /// <summary>Whether it only evaluates the posterior at the starting values.</summary>
    public bool OnlyEvaluates => file.ModeCompute == 0 && file.ModeFile is null && NeedsMode;

    public bool Searches => file.ModeCompute != 0;

    public bool Draws => file.MhReplic != 0 || LoadsDraws || IsSequential;

    /// <summary>Whether it adds nothing to the draws of an earlier estimation.</summary>
    public bool OnlyLoadsDraws => LoadsDraws && file.MhReplic == 0;

    /// <summary>Whether its chains serve only to find the mode.</summary>
    public bool StopsAtMode => given.Get(EstimationRows.ModeFromDraws) && !IsSlice && !IsSequential;

    public bool LoadsDraws => given.Get(EstimationRows.LoadMhFile);

    private bool IsSequential => file.SamplingMethod == SamplingMethod.SequentialMonteCarlo;

    private bool IsSlice => given.Find(EstimationRows.SamplingMethod)?.Value == "slice";

    /// <summary>Whether Dynare's sampler cannot begin without one.</summary>
    private bool NeedsMode => !(IsSequential || IsSlice || StopsAtMode);

    /// <summary>Of what the options seem to ask for, and Dynare or we do otherwise.</summary>
    /// <param name="hasEarlierDraws">Whether this run has the draws that it is to load.</param>
    public IEnumerable<InputWarning> Warnings(bool hasEarlierDraws)
    {
        if (OnlyEvaluates && (file.MhReplic > 0 || LoadsDraws))
        {
            yield return Warning(
                "With mode_compute=0 and no mode_file nothing is estimated or drawn, as in Dynare, "
                    + "whatever mh_replic says. The file goes on at the starting values."
            );
        }
        else if (LoadsDraws && !hasEarlierDraws)
        {
            yield return Warning(
                "load_mh_file reads none of Dynare's stored chains: the draws are made anew, "
                    + "from the same posterior."
            );
        }

        if (StopsAtMode)
        {
            yield return Warning(
                "After mh_posterior_mode_estimation the file goes on at the starting values, "
                    + "as in Dynare. The mode is in oo_.posterior_mode."
            );
        }

        if (!HasUsualCoverage && Draws && !OnlyEvaluates)
        {
            yield return Warning(
                "mh_conf_sig sets the table hpd and the intervals in oo_. "
                    + "The other tables keep their 90% bands."
            );
        }
    }

    private InputWarning Warning(string message) => new(message, file.Position);
}
