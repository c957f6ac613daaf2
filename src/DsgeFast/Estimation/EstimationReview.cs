using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Priors;
using DsgeFast.Foundation;
using DsgeFast.Modeling;

namespace DsgeFast.Estimation;

/// <summary>
/// Checks where an estimation begins and ends against the priors: the starting values, the
/// <c>mode_file</c>, and the tails that <c>prior_trunc</c> leaves out.
/// </summary>
internal sealed class EstimationReview(PosteriorKernel kernel, ModelDefinition model)
{
    /// <summary>Dynare's own shortcuts in the filter move a log posterior by less.</summary>
    private const double LeastChange = 0.05;

    /// <summary>A parameter within this share of its spread from an end lies at it.</summary>
    private const double EndTolerance = 1e-5;

    /// <summary>The share of the draws beyond the bulk of a prior that is worth a note.</summary>
    private const double NotableShare = 0.01;

    private Prior Prior => kernel.Prior;

    private bool TakesModeAsGiven => model.Options.ModeCompute == 0;

    /// <summary>
    /// A mode file that cannot be read is only a warning here, since a likelihood does not need it.
    /// </summary>
    public IEnumerable<InputWarning> WarningsAtStart()
    {
        try
        {
            return ModeFile.Of(model) is { } file ? WarningsOf(file) : WarningsOfStartingValues();
        }
        catch (InputException error)
        {
            return [new InputWarning(error.Message, error.Position)];
        }
    }

    /// <summary>Refuses a mode file that an estimation cannot begin with.</summary>
    public void RequireUsableModeFile()
    {
        if (ModeFile.Of(model) is not { } file || !TakesModeAsGiven)
        {
            return;
        }

        file.RequireComplete();
        if (double.IsNegativeInfinity(kernel.Evaluate(file.Point).LogPrior))
        {
            IEnumerable<string> causes = OutsideValues(file).Select(warning => warning.Message);
            throw file.Fault(
                $"no longer fits the model: the prior is zero there. {string.Join(' ', causes)} "
                    + "Choose another mode_file, or set mode_compute above 0"
            );
        }
    }

    /// <summary>Says where <c>prior_trunc</c>, or the sign of a deviation, decides a result.</summary>
    public IEnumerable<string> NotesOn(EstimationResult result)
    {
        if (!Prior.IsProper)
        {
            yield break;
        }

        double[] mode = [.. result.Mode?.Parameters.Values ?? []];
        int[] stopped = [.. Enumerable.Range(0, mode.Length).Where(i => IsAtCut(i, mode[i]))];
        if (stopped.Length > 0)
        {
            yield return $"As in Dynare, prior_trunc={Prior.TailMass:G3} stops the search for "
                + $"{Names(stopped)} where that much of the prior is left. prior_trunc=0 frees it.";
        }

        double[][] draws = result.Draws?.Vectors ?? [];
        foreach ((int i, EstimatedParameter line) in model.Estimated.Index())
        {
            if (line.IsDeviation && draws.Any(draw => draw[i] < 0))
            {
                double size = draws.Average(draw => Math.Abs(draw[i]));
                yield return $"Some draws of {line.Name} are negative, and only their square "
                    + $"counts. Their mean size is {size:G4}, and a file goes on at that.";
            }
        }

        int[] beyond = [.. Enumerable.Range(0, kernel.Names.Count).Where(i => Leaves(i, draws))];
        if (beyond.Length > 0)
        {
            yield return $"The draws of {Names(beyond)} reach far into a tail of the prior. "
                + $"Dynare's sampler would cut them off there, by prior_trunc={Prior.TailMass:G3}.";
        }
    }

    private IEnumerable<InputWarning> WarningsOfStartingValues()
    {
        double[] start = kernel.StartingValues.ToArray();
        return PriorWarnings.OfStart(model.Estimated, Prior, start, "The starting value");
    }

    private List<InputWarning> WarningsOf(ModeFile file)
    {
        List<InputWarning> warnings = [.. file.Warnings, .. OutsideValues(file)];
        if (!TakesModeAsGiven || double.IsNaN(file.Objective))
        {
            return warnings;
        }

        double now = kernel.Evaluate(file.Point).LogPosterior;
        double recorded = Math.CopySign(file.Objective, now);
        if (Math.Abs(now - recorded) > LeastChange)
        {
            warnings.Add(
                file.Remark(
                    $"records a log posterior of {recorded:F3}, which is now {now:F3}. "
                        + "The model, its priors or its data have changed, so this may be no mode"
                )
            );
        }

        return warnings;
    }

    private IEnumerable<InputWarning> OutsideValues(ModeFile file) =>
        PriorWarnings.OfStart(model.Estimated, Prior, file.Point, "The mode_file's value");

    /// <summary>Whether x lies at an end of the bulk, away from the ends of the prior itself.</summary>
    private bool IsAtCut(int i, double x)
    {
        PriorDistribution whole = Prior.Untrimmed[i];
        bool atBulk = IsNear(Prior.Bulk.Lower[i]) || IsNear(Prior.Bulk.Upper[i]);
        return atBulk && !IsNear(whole.Lower) && !IsNear(whole.Upper);

        bool IsNear(double end) => Math.Abs(x - end) < EndTolerance * whole.Spread;
    }

    private bool Leaves(int i, double[][] draws)
    {
        Bounds bulk = Prior.Bulk;
        int outside = draws.Count(draw => draw[i] < bulk.Lower[i] || draw[i] > bulk.Upper[i]);
        return outside > NotableShare * draws.Length;
    }

    private string Names(int[] parameters) =>
        Spelling.List(parameters.Select(i => kernel.Names[i]));
}
