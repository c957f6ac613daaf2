using DsgeFast.Modeling;

namespace DsgeFast.Estimation.Priors;

/// <summary>What a user should know about a line of <c>estimated_params</c>.</summary>
internal static class PriorWarnings
{
    /// <summary>Less mass than this on impossible values moves no result that is printed.</summary>
    private const double NotableMass = 1e-6;

    public static IEnumerable<InputWarning> Of(EstimatedParameter[] parameters, Prior prior)
    {
        foreach ((int i, PriorDistribution density) in prior.Untrimmed.Index())
        {
            EstimatedParameter parameter = parameters[i];
            string?[] remarks =
            [
                ImpossibleValues(parameter, density),
                Poles(density),
                parameter.Prior is { } given ? Ends(given, density) : null,
            ];
            foreach (string remark in remarks.OfType<string>())
            {
                string message = $"The prior of '{parameter.Name}' {remark}";
                yield return new InputWarning(message, parameter.Position);
            }
        }
    }

    /// <summary>For a point that an estimation starts from, which Dynare would refuse.</summary>
    public static IEnumerable<InputWarning> OfStart(
        EstimatedParameter[] parameters,
        Prior prior,
        IReadOnlyList<double> start,
        string what
    )
    {
        foreach ((int i, EstimatedParameter parameter) in parameters.Index())
        {
            PriorDistribution? density = prior.IsProper ? prior.Distributions[i] : null;
            if (Outside(parameter, density, start[i]) is { } range)
            {
                string message =
                    $"{what} of '{parameter.Name}', {start[i]:G6}, lies outside {range}.";
                yield return new InputWarning(message, parameter.Position);
            }
        }
    }

    private static string? Outside(
        EstimatedParameter parameter,
        PriorDistribution? density,
        double x
    )
    {
        if (density is not null && double.IsNegativeInfinity(density.LogDensity(x)))
        {
            string whose =
                density is TrimmedPrior ? "what prior_trunc leaves of its prior" : "its prior";
            return $"{whose}, which runs from {density.Lower:G6} to {density.Upper:G6}";
        }

        bool isWithinBounds = x >= parameter.Lower && x <= parameter.Upper;
        return isWithinBounds ? null : $"its bounds, {parameter.Lower:G6} and {parameter.Upper:G6}";
    }

    private static string? ImpossibleValues(EstimatedParameter parameter, PriorDistribution density)
    {
        if (parameter.IsDeviation)
        {
            double negative = MassWithin(density, density.Lower, 0);
            return negative > NotableMass
                ? $"puts {Percent(negative)} of its mass on negative standard deviations. Only "
                    + "their square counts, so the posterior has a mirror image below zero. "
                    + "Choose a prior on positive values."
                : null;
        }

        if (!parameter.IsCorrelation)
        {
            return null;
        }

        double beyond =
            MassWithin(density, density.Lower, -1) + MassWithin(density, 1, density.Upper);
        return beyond > NotableMass
            ? $"puts {Percent(beyond)} of its mass on correlations beyond -1 or 1, which is lost "
                + "to the marginal likelihood. Choose one such as beta_pdf, 0, 0.3, -1, 1."
            : null;
    }

    private static string? Poles(PriorDistribution density)
    {
        string? where = (density.IsInfiniteAtLower, density.IsInfiniteAtUpper) switch
        {
            (true, true) => $"{density.Lower:G6} and at {density.Upper:G6}",
            (true, false) => $"{density.Lower:G6}",
            (false, true) => $"{density.Upper:G6}",
            (false, false) => null,
        };
        return where is null
            ? null
            : $"is infinite at {where}: its density is unbounded, so the highest point of the "
                + "posterior says little. A smaller standard deviation avoids that.";
    }

    /// <summary>Of third and fourth parameters that some version of Dynare passes over.</summary>
    private static string? Ends(PriorSpecification given, PriorDistribution density)
    {
        const double Negligible = PriorDistribution.NegligibleTail;
        if (given.HasIdleFourth && !double.IsFinite(density.Upper))
        {
            return $"has a fourth parameter, {given.Fourth:G6}, which this family does not take. "
                + "As in Dynare it is ignored, and does not truncate the prior.";
        }

        double cutOff = density.MassBelow(density.Lower) + density.MassAbove(density.Upper);
        bool isShifted = density.Lower != 0;
        return given.Shape switch
        {
            PriorShape.Normal when cutOff > Negligible =>
                "is truncated by its third or fourth parameter, as since Dynare 6, and not "
                    + $"rescaled for the {Percent(cutOff)} that this cuts off. Dynare 5 and before "
                    + "ignore those parameters.",
            PriorShape.Uniform when double.IsNaN(given.Third) != double.IsNaN(given.Fourth) =>
                "has only one of its third and fourth parameters. As in Dynare it is ignored, "
                    + $"and the moments give the interval {density.Lower:G6} to {density.Upper:G6}.",
            PriorShape.InverseGamma1 or PriorShape.InverseGamma2 when isShifted =>
                "is shifted by its third parameter, as since Dynare 6. Dynare 5.3 gives another "
                    + "density.",
            PriorShape.Weibull when isShifted =>
                "is shifted by its third parameter, as Dynare's manual says. Dynare's own density "
                    + "leaves the shift out.",
            _ => null,
        };
    }

    private static double MassWithin(PriorDistribution density, double from, double to)
    {
        double lower = Math.Max(from, density.Lower);
        double upper = Math.Min(to, density.Upper);
        return lower < upper ? density.MassBelow(upper) - density.MassBelow(lower) : 0;
    }

    /// <summary>Two digits would show 100 as 1E+02.</summary>
    private static string Percent(double share) =>
        share < 0.1 ? $"{100 * share:G2}%" : $"{100 * share:F0}%";
}
