using DsgeFast.Foundation;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Estimation.Modes;

/// <summary>What a search found.</summary>
/// <param name="Mode">The point to report.</param>
/// <param name="Centres">
/// Those of the basins, in free coordinates, the mode's first; null where nothing needs them.
/// </param>
/// <param name="IsStandIn">Whether there is no mode, and the point is a basin's centre.</param>
internal sealed record SearchOutcome(double[] Mode, double[][]? Centres, bool IsStandIn = false);

/// <summary>
/// Climbs from several starts at once, takes the highest summit as the mode, and notes the others.
/// </summary>
internal sealed class ModeSearch : IDisposable
{
    private const int DefaultStarts = 8;

    // Unless their number is given, the starts double up to so many while they find new modes that
    // are within so much of the highest log posterior.
    private const int MostStarts = 256;
    private const double NearlyAsHigh = 4;

    // They also double up to so many while the search has taken fewer evaluations than that,
    // or than the last number where finite differences take most of them.
    private const int MostStartsOfCheapSearch = 32;
    private const int CheapEvaluations = 2000;
    private const int CheapEvaluationsOfDifferences = 10_000;

    /// <summary>The values of Dynare's <c>mode_compute</c> that use no derivatives.</summary>
    private static readonly int?[] OptimizersWithoutGradient = [2, 6, 7, 8, 9, 10, 12, 102];

    private readonly DensityFactory densities;
    private readonly PosteriorKernel kernel;
    private readonly long seed;
    private readonly bool precedesSampler;
    private readonly Climber climber;
    private readonly BasinSurvey survey;
    private readonly ILogDensity density;
    private readonly Summits sorting;
    private readonly List<string> notes = [];

    /// <param name="densities">The posterior and the threads.</param>
    /// <param name="seed">Chooses the further starts.</param>
    /// <param name="precedesSampler">A sampler needs the basins, whatever the search finds.</param>
    /// <param name="cancellation">Stops the search.</param>
    public ModeSearch(
        DensityFactory densities,
        long seed,
        bool precedesSampler,
        CancellationToken cancellation
    )
    {
        this.densities = densities;
        this.seed = seed;
        this.precedesSampler = precedesSampler;
        kernel = densities.Kernel;
        climber = new Climber(densities, cancellation);
        survey = new BasinSurvey(densities, seed, cancellation);
        density = densities.Create(jobs: 1);
        sorting = new Summits(kernel, density);
    }

    /// <summary>What the user should know of the search.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Null where no start was admissible.</summary>
    /// <param name="source">The file, for its starting values.</param>
    /// <param name="options">The caller's choice of starts.</param>
    /// <param name="draws">Any known draws to climb from. The first replaces the file's start.</param>
    public SearchOutcome? Find(ModelSource source, EstimationOptions options, double[][] draws)
    {
        ModelOptions file = source.Options;
        double[]? first = draws.FirstOrDefault() ?? FirstStart(source, options.Start);
        bool startsAtFile = draws is [] && options.Start == ModeStart.File;
        bool isModeGiven = startsAtFile && file.ModeFile is not null && file.ModeCompute == 0;
        if (first is not null && !double.IsFinite(density.Evaluate(first)))
        {
            notes.Add(
                "The posterior is zero at the starting values, so the search began elsewhere."
            );
        }
        else if (first is not null && isModeGiven)
        {
            return Around(first, options.Starts);
        }

        StartPlan plan = new(seed, first, OptimizersWithoutGradient.Contains(file.ModeCompute));
        List<Summit> summits = ClimbFromAll(plan, options.Starts);
        summits.AddRange(climber.ClimbFrom([.. draws.Skip(1)]).Where(IsAdmissible));
        if (summits.Count == 0)
        {
            return null;
        }

        Summit best = Polish(sorting.Best(summits));
        return sorting.PolesAt(best) is [] ? AtSummit(best, summits) : BesidePole(best, summits);
    }

    /// <summary>A mode that is given stays, but a sampler must still know of the others.</summary>
    public SearchOutcome Around(double[] mode, int? starts)
    {
        if (!precedesSampler)
        {
            return new SearchOutcome(mode, Centres: null);
        }

        StartPlan plan = new(seed, mode, BeginsWithoutGradient: false);
        Summit given = new(mode, density.Evaluate(mode), IsStalled: false);
        return new SearchOutcome(mode, Centres(given, ClimbFromAll(plan, starts)));
    }

    public void Dispose() => density.Dispose();

    /// <summary>Null for a draw from the prior.</summary>
    private double[]? FirstStart(ModelSource source, ModeStart start) =>
        start switch
        {
            ModeStart.PriorDraw => null,
            ModeStart.PriorMeans => kernel.Prior.Means,
            _ => ModeFile.Of(source.Model.Definition)?.Point ?? kernel.StartingValues.ToArray(),
        };

    /// <summary>The admissible summits, in the order of their starts.</summary>
    private List<Summit> ClimbFromAll(StartPlan plan, int? starts)
    {
        long evaluationsBefore = densities.Evaluations;
        int made = starts ?? DefaultStarts;
        List<Summit> summits = [.. ClimbFrom(first: 0, made, plan)];
        bool isExact = kernel.Likelihood.HasExactGradient(Engine.Auto);
        int cheap = isExact ? CheapEvaluations : CheapEvaluationsOfDifferences;
        int knownRivals = 0;
        while (starts is null && kernel.Prior.IsProper && made < MostStarts)
        {
            int rivals = CountCloseRivals(summits);
            bool isCheap = densities.Evaluations - evaluationsBefore < cheap;
            if (rivals <= knownRivals && !(isCheap && made < MostStartsOfCheapSearch))
            {
                break;
            }

            summits.AddRange(ClimbFrom(first: made, count: made, plan));
            knownRivals = rivals;
            made *= 2;
        }

        return summits;
    }

    private IEnumerable<Summit> ClimbFrom(int first, int count, StartPlan plan)
    {
        int[] numbers = [.. Enumerable.Range(first, count)];
        Summit[] summits = kernel.Shared is { } shared
            ? shared.Climb(numbers, plan, densities.Count)
            : climber.ClimbFrom(numbers, plan);
        return summits.Where(IsAdmissible);
    }

    private static bool IsAdmissible(Summit summit) => double.IsFinite(summit.Value);

    private int CountCloseRivals(List<Summit> summits)
    {
        Summit[] finite = [.. summits.Where(summit => sorting.PolesAt(summit) is [])];
        if (finite.Length == 0)
        {
            return 0;
        }

        Summit best = sorting.Best(finite);
        IEnumerable<Summit> close = finite.Where(one => one.Value > best.Value - NearlyAsHigh);
        return sorting.Rivals(best, close).Length;
    }

    /// <summary>Goes on without the gradient where the best climb stalled.</summary>
    private Summit Polish(Summit best)
    {
        bool mayRise = best.IsStalled && sorting.PolesAt(best) is [];
        return mayRise ? climber.ClimbOn(best, seed) : best;
    }

    private SearchOutcome AtSummit(Summit mode, List<Summit> summits)
    {
        bool isAlone = sorting.Distinct(mode, summits).Count == 1;
        bool needsBasins = precedesSampler || (kernel.Prior.IsProper && !isAlone);
        double[][]? centres = needsBasins ? Centres(mode, summits) : null;
        Summit[] peaks = [.. summits.Where(sorting.IsPeak)];
        if (mode.IsStalled && peaks is not [] && centres is not null && IsSpike(mode, centres))
        {
            Summit peak = sorting.Best(peaks);
            notes.Add(
                $"The log posterior reaches {mode.Value:F3} at a spike or an edge with little "
                    + $"mass, where {sorting.DescribeDifferences(peak, mode)}. "
                    + "The mode that is reported is the highest smooth peak."
            );
            return AtSummit(peak, summits);
        }

        if (mode.IsStalled)
        {
            string allowed = kernel.IsRestricted ? " and the prior restriction allows it" : "";
            notes.Add(
                "The gradient is not zero at the best point found. It probably lies on the "
                    + $"edge of the region where the model has a unique solution{allowed}."
            );
        }

        NoteRivals(mode, summits);
        return new SearchOutcome(mode.Point, centres);
    }

    /// <summary>
    /// Whether a point where a climb stalled has no mass around it, or only that of some other
    /// peak. A diffuse likelihood has such spikes, where one more root counts as a unit root.
    /// </summary>
    private bool IsSpike(Summit stalled, double[][] centres)
    {
        Landscape landscape = survey.Measure(centres);
        if (!landscape.HasMassAtMode)
        {
            return true;
        }

        Summit local = climber.ClimbFrom([landscape.Coordinates.FromFree(centres[0])])[0];
        return sorting.IsPeak(local) && sorting.Distinct(stalled, [local]).Count > 1;
    }

    /// <summary>
    /// The posterior is infinite at a pole however little mass is there. The mode that means
    /// something is the local one of the heaviest basin, if that has one.
    /// </summary>
    private SearchOutcome BesidePole(Summit atPole, List<Summit> summits)
    {
        double[][] centres = Centres(atPole, summits);
        Landscape landscape = survey.Measure(centres);
        double[] heaviest = landscape.Heavy[0].Centre;
        double[] typical = landscape.Coordinates.FromFree(heaviest);
        Summit local = climber.ClimbFrom([typical])[0];
        Pole[] reached = sorting.PolesAt(local);
        bool isMode = IsAdmissible(local) && reached is [];

        IEnumerable<string> priors = sorting
            .PolesAt(atPole)
            .Union(reached)
            .Select(pole => $"{kernel.Names[pole.Parameter]} is infinite at {pole.Bound:G6}");
        string reported = isMode
            ? "The mode that is reported is the local one where the mass is."
            : "It has no mode where its mass is, so the point that is reported is only a typical "
                + "one: the peak of its density in coordinates without bounds.";
        notes.Add($"The prior of {Spelling.List(priors)}, and so is the posterior. {reported}");

        double[][] ordered = [heaviest, .. centres.Where(centre => centre != heaviest)];
        if (!isMode)
        {
            return new SearchOutcome(typical, ordered, IsStandIn: true);
        }

        NoteRivals(local, summits);
        return new SearchOutcome(local.Point, ordered);
    }

    private void NoteRivals(Summit mode, List<Summit> summits) =>
        notes.AddRange(
            sorting.Rivals(mode, summits).Select(other => sorting.DescribeRival(mode, other))
        );

    private double[][] Centres(Summit first, List<Summit> summits)
    {
        double[][] centres = survey.CentresAbove(
            sorting.Distinct(first, summits).Select(summit => summit.Point)
        );

        // The model may have no solution anywhere that the points were pulled to.
        return centres is [] ? [kernel.Prior.Support.ToFree(first.Point)] : centres;
    }
}
