using System.Runtime.CompilerServices;
using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Tuned.Samples;

/// <summary>
/// A sample laid out for the tuned filters. Immutable and shared; it owns the memory behind its
/// views. A period's <i>kind</i> is the number of its pattern of missing values.
/// </summary>
internal sealed class SamplePlan
{
    /// <summary>Past this many patterns, too few segments are alike for joining to pay.</summary>
    private const int MostPatterns = 64;

    private readonly Arena constants;
    private readonly Sample sample;
    private readonly int presample;
    private readonly MatrixView identity;
    private readonly int[] kinds;
    private readonly Presence[] patterns;

    public SamplePlan(FilterProblem problem, Arena constants)
    {
        this.constants = constants;
        sample = problem.Sample;
        presample = problem.Presample;
        RejectsSingularity = problem.RejectsSingularity;
        identity = constants.Identity(Math.Max(problem.Pattern.States.Length, Observables));
        All = Gather([.. Enumerable.Range(0, Periods)]);
        PresentValues = CountValues(firstPeriod: 0);
        CountedValues = CountValues(firstPeriod: presample);
        FirstFiltered = problem.Start == FilterStart.Wide ? 1 : 0;

        kinds = NumberPatterns(out List<int> examples);
        AllowsSegments = examples.Count <= MostPatterns;
        AllowsClosedForm = PresentValues == sample.Values.Length && Periods > FirstFiltered;

        // Without segments only a wide start needs a pattern, that of period 0.
        int masks = AllowsSegments ? examples.Count : 1;
        patterns = [.. examples.Take(masks).Select(PresenceIn)];
        SegmentStretches = AllowsSegments ? Stretches(FirstFiltered, isClosedForm: false) : [];
        ClosedFormStretches = AllowsClosedForm
            ? Stretches(FirstFiltered + 1, isClosedForm: true)
            : [];
    }

    public int Periods => sample.Periods;

    public int Observables => sample.Observables;

    /// <summary>The number of values that are present.</summary>
    public int PresentValues { get; }

    /// <summary>The number of those that lie after the presample.</summary>
    public int CountedValues { get; }

    /// <summary>
    /// The first period that follows from the state equation: a wide start sets period 0 directly.
    /// </summary>
    public int FirstFiltered { get; }

    /// <inheritdoc cref="FilterProblem.RejectsSingularity"/>
    public bool RejectsSingularity { get; }

    public Observations All { get; }

    /// <summary>False where a value is missing, or no period is filtered.</summary>
    public bool AllowsClosedForm { get; }

    /// <summary>The periods after the first filtered one.</summary>
    public Stretch[] ClosedFormStretches { get; }

    /// <summary>False where the gaps are too irregular.</summary>
    public bool AllowsSegments { get; }

    /// <summary>All filtered periods.</summary>
    public Stretch[] SegmentStretches { get; }

    /// <summary>For up to as many rows as there are states or observables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixView Identity(int size) => identity.Block(0, size, 0, size);

    /// <summary>The pattern of one kind of period; kind 0 is that of period 0.</summary>
    public ref readonly Presence Pattern(int kind) => ref patterns[kind];

    public bool IsPresent(int period, int series) => !double.IsNaN(sample[period, series]);

    /// <summary>0 in the presample, which only trains the filter, and 1 after it.</summary>
    public double Weight(int period) => period < presample ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountValues(int firstPeriod)
    {
        int count = 0;
        for (int t = firstPeriod; t < Periods; t++)
        {
            for (int i = 0; i < Observables; i++)
            {
                count += IsPresent(t, i) ? 1 : 0;
            }
        }

        return count;
    }

    /// <summary>The kind of each period, and as its example the first period of each.</summary>
    private int[] NumberPatterns(out List<int> examples)
    {
        examples = [];
        int[] kindOfPeriod = new int[Periods];
        Dictionary<string, int> kindOfKey = [];
        for (int t = 0; t < Periods; t++)
        {
            string key = PatternKey(t);
            if (kindOfKey.TryAdd(key, examples.Count))
            {
                examples.Add(t);
            }

            kindOfPeriod[t] = kindOfKey[key];
        }

        return kindOfPeriod;
    }

    private string PatternKey(int period)
    {
        char[] marks = new char[Observables];
        for (int i = 0; i < marks.Length; i++)
        {
            marks[i] = IsPresent(period, i) ? '1' : '0';
        }

        return new string(marks);
    }

    private Presence PresenceIn(int period)
    {
        MatrixView present = constants.Zeros(Observables, Observables);
        MatrixView missing = constants.Zeros(Observables, Observables);
        bool isComplete = true;
        for (int i = 0; i < Observables; i++)
        {
            if (IsPresent(period, i))
            {
                present[i, i] = 1;
            }
            else
            {
                missing[i, i] = 1;
                isComplete = false;
            }
        }

        return new Presence(present, missing, isComplete);
    }

    /// <summary>The periods from one on, cut where the presample ends.</summary>
    private Stretch[] Stretches(int first, bool isClosedForm)
    {
        int cut = Math.Clamp(presample, first, Math.Max(first, Periods));
        List<Stretch> stretches = [];
        if (first < cut)
        {
            stretches.Add(PlanStretch(first, cut, isClosedForm));
        }

        if (cut < Periods)
        {
            stretches.Add(PlanStretch(cut, Periods, isClosedForm));
        }

        return [.. stretches];
    }

    private Stretch PlanStretch(int first, int end, bool isClosedForm)
    {
        // A join of the closed form needs no inverse, so it pays even if it is used once.
        int leastUses = isClosedForm ? 1 : 2;
        SegmentPlan plan = new(first, kinds[first..end], patterns.Length, leastUses);
        int[] previous = isClosedForm ? Array.ConvertAll(plan.Periods[0], t => t - 1) : [];
        return new Stretch
        {
            Plan = plan,
            Weight = Weight(first),
            Data = Array.ConvertAll(plan.Periods, Gather),
            PreviousData = Gather(previous),
            EndsSample = end == Periods,
        };
    }

    private Observations Gather(int[] periods)
    {
        MatrixView values = constants.Zeros(periods.Length, Observables);
        MatrixView regressors = constants.Zeros(periods.Length, 2);
        for (int row = 0; row < periods.Length; row++)
        {
            int t = periods[row];
            regressors[row, 0] = 1;
            regressors[row, 1] = sample.TrendOrigin + t;
            for (int i = 0; i < Observables; i++)
            {
                values[row, i] = IsPresent(t, i) ? sample[t, i] : 0;
            }
        }

        return new Observations(values, regressors);
    }
}
