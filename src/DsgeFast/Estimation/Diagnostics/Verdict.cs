using DsgeFast.Foundation;

namespace DsgeFast.Estimation.Diagnostics;

/// <summary>
/// Whether draws can be trusted, in plain words. The limits on R-hat and the effective size are
/// those of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
/// </summary>
internal sealed record Verdict(bool HasConverged, string Text)
{
    public const double MostRHat = 1.01;
    public const double LeastSize = 400;

    /// <summary>The effective size at which a run stops extending itself.</summary>
    public const double GoodSize = 1000;

    /// <summary>One transition in so many may diverge.</summary>
    private const int DrawsPerDivergence = 100;

    public static bool AreTooMany(long divergences, long draws) =>
        divergences > draws / DrawsPerDivergence;

    /// <summary>A figure that is NaN fails, and so does any doubt about the modes.</summary>
    public static Verdict Of(
        IEnumerable<Mixing> parameters,
        long divergences,
        long draws,
        string? doubt
    )
    {
        Mixing[] all = [.. parameters];
        string faults = (doubt is null ? "" : $" {doubt}") + Disagreement(all) + Scarcity(all);
        string warning = DivergenceWarning(divergences, draws);
        bool diverges = AreTooMany(divergences, draws);
        if (faults == "" && !diverges)
        {
            double leastSize = all.Min(one => one.Size);
            string passed =
                $"The draws have converged: every R-hat is below {MostRHat}, "
                + $"and every effective size at least {leastSize:F0}.{warning}";
            return new Verdict(HasConverged: true, passed);
        }

        string advice = diverges
            ? "More draws cannot cure that. Without --draws, NUTS shortens its step by itself. "
                + "Where that fails too, use --sampler smc or rwmh, which follow no gradient."
            : "Draw more, or try --sampler smc where there may be several modes.";
        string failed = $"The draws have NOT converged.{faults}{warning} {advice}";
        return new Verdict(HasConverged: false, failed);
    }

    private static string Disagreement(Mixing[] all)
    {
        IEnumerable<string> worstFirst =
            from one in all
            where !(one.RHat < MostRHat)
            orderby one.RHat descending
            select $"{one.Name} ({one.RHat:F3})";
        string list = Spelling.List(worstFirst);
        return list == "" ? "" : $" The chains disagree, by R-hat, on {list}.";
    }

    private static string Scarcity(Mixing[] all)
    {
        IEnumerable<string> worstFirst =
            from one in all
            where !(one.Size >= LeastSize)
            orderby one.Size
            select $"{one.Name} ({one.Size:F0})";
        string list = Spelling.List(worstFirst);
        return list == "" ? "" : $" There are too few effective draws of {list}.";
    }

    private static string DivergenceWarning(long divergences, long draws)
    {
        if (divergences == 0)
        {
            return "";
        }

        return $" {divergences} of {draws} transitions diverged, "
            + "so a narrow part of the posterior may be under-sampled.";
    }
}

/// <summary>How well the chains mix in one parameter: its R-hat and its effective size.</summary>
internal sealed record Mixing(string Name, double RHat, double Size);
