using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Filtering.Smoothers;

/// <summary>
/// A solution's smoother on its estimation sample, with the measurement equation and the start of
/// the likelihood.
/// </summary>
internal sealed class SmoothedSample : IDisposable
{
    private readonly Solution solution;
    private readonly int[] observed;

    /// <param name="solution">The solution, with its data.</param>
    /// <param name="variables">Those asked about.</param>
    /// <param name="vintage">The number of first periods whose data count; all by default.</param>
    public SmoothedSample(Solution solution, int[] variables, int? vintage = null)
    {
        FilterProblem problem = ProblemOf(solution);
        this.solution = solution;
        Variables = variables;
        observed = problem.Observed;
        Sample = vintage is { } periods ? problem.Sample.UpTo(periods) : problem.Sample;
        Model = new Dynamics(solution, variables);
        double[] errorCovariance = solution.System.ErrorCovariance;
        Space = new StackedSpace(solution, Model, variables, observed, errorCovariance);
        Space.Start = StackedStart.Of(problem, Space, Model);
        Data = Model.Arena.Tabulate(Sample.Periods, Sample.Observables, (t, i) =>
            Sample[t, i] - solution.Levels[observed[i]] - Trend(observed[i], t)
        );
        Smoother = new Smoother(Space, Data);

        StackedMeans means = Smoother.Means(Data, startMean: Model.Arena.Zeros(1, Space.States));
        Filtered = means.Filtered;
        Updated = means.Updated;
        Smoothed = means.Smoothed;
    }

    public int[] Variables { get; }

    public Sample Sample { get; }

    public Dynamics Model { get; }

    public StackedSpace Space { get; }

    public Smoother Smoother { get; }

    /// <summary>Less the steady state and the trends, as are the three means.</summary>
    public MatrixView Data { get; }

    /// <summary>The means given the earlier periods' data.</summary>
    public MatrixView Filtered { get; }

    /// <summary>The means given each period's own data too.</summary>
    public MatrixView Updated { get; }

    /// <summary>The means given all data.</summary>
    public MatrixView Smoothed { get; }

    public static FilterProblem ProblemOf(Solution solution)
    {
        if (solution.Problem is null)
        {
            throw new InvalidOperationException(
                "This needs data: get the solution from Posterior.Solve."
            );
        }

        return solution.Problem;
    }

    /// <summary>The variables of a stacked path, with their steady state and trends.</summary>
    public Table VariableTable(string name, string title, MatrixView means, MatrixView deviations)
    {
        IReadOnlyList<string> columns = solution.NamesOf(Variables);
        return Part(name, title, columns, Space.Core, means, deviations, LevelOfColumn);

        double LevelOfColumn(int t, int column) => Level(Variables[column], t);
    }

    /// <summary>Some neighbouring columns of a stacked path.</summary>
    /// <param name="name">The table's name.</param>
    /// <param name="title">Its title.</param>
    /// <param name="columns">The names of the columns.</param>
    /// <param name="first">The place of the first in the stacked row.</param>
    /// <param name="means">The path.</param>
    /// <param name="deviations">Its standard deviations, which may be left out.</param>
    /// <param name="level">What to add to the mean of a period and column, if anything.</param>
    public Table Part(
        string name,
        string title,
        IReadOnlyList<string> columns,
        int first,
        MatrixView means,
        MatrixView deviations,
        Func<int, int, double>? level = null
    )
    {
        IReadOnlyList<string> dates = Sample.Labels(0, Sample.Periods);
        Table table = new(name, title, dates, columns, Mean) { IsSeries = true };
        return deviations.Exists ? table.WithDeviations(Deviation) : table;

        double Mean(int t, int column)
        {
            double offset = level is null ? 0 : level(t, column);
            return means[t, first + column] + offset;
        }

        double Deviation(int t, int column) => deviations[t, first + column];
    }

    /// <summary>
    /// A variable's steady state, with the mean that <c>prefilter</c> took out of its data.
    /// </summary>
    public double Constant(int variable)
    {
        int series = Array.IndexOf(observed, variable);
        return solution.Levels[variable] + (series < 0 ? 0 : Sample.MeanOf(series));
    }

    /// <summary>What a variable's observation trend adds each period.</summary>
    public double Growth(int variable)
    {
        int series = Array.IndexOf(observed, variable);
        return series < 0 ? 0 : solution.System.ObservedTrend[series];
    }

    /// <summary>That trend in a period counted from 0, which may lie past the sample.</summary>
    public double Trend(int variable, int period) =>
        Growth(variable) * (Sample.TrendOrigin + period);

    /// <summary>What a variable's deviation is measured from.</summary>
    public double Level(int variable, int period) => Constant(variable) + Trend(variable, period);

    public void Dispose() => Model.Dispose();
}
