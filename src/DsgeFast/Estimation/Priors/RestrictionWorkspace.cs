using DsgeFast.Solving.Linear;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// One thread's evaluations of a <see cref="PriorRestriction"/>. On a known way through code that
/// reads only parameters, they allocate nothing and the gradient is exact.
/// </summary>
internal sealed class RestrictionWorkspace : IDisposable
{
    /// <summary>The step of a central difference, as a share of the parameter.</summary>
    private const double RelativeStep = 1e-5;

    /// <summary>A parameter nearer to zero takes the step of one of this size.</summary>
    private const double LeastScale = 1e-3;

    private readonly PriorRestriction restriction;
    private readonly Run[] known;

    /// <summary>The estimated parameters, and then the steady state.</summary>
    private readonly double[] point;

    private Linearizer? linearizer;

    public RestrictionWorkspace(PriorRestriction restriction)
    {
        this.restriction = restriction;
        known = [.. restriction.Paths.Select(path => new Run(path))];
        point = new double[
            restriction.Model.Estimated.Length + restriction.Model.Pattern.Variables
        ];
    }

    /// <summary>Negative infinity where the code gives no finite real number.</summary>
    /// <exception cref="InputException">The point leads to code that cannot be run.</exception>
    public double Evaluate(ReadOnlySpan<double> parameters)
    {
        double value = RunAt(parameters).Value;
        return double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    public void AddGradient(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        Run run = RunAt(parameters);
        if (run.Path.ReadsSteadyState)
        {
            AddDifferences(run, [.. parameters], gradient);
            return;
        }

        run.AddSlopes(point, gradient);
    }

    /// <summary>The way that the code takes at a point.</summary>
    public RestrictionPath PathAt(ReadOnlySpan<double> parameters) => RunAt(parameters).Path;

    public void Dispose() => linearizer?.Dispose();

    private Run RunAt(ReadOnlySpan<double> parameters)
    {
        parameters.CopyTo(point);
        bool hasSteadyState = false;
        foreach (Run run in known)
        {
            if (run.Path.ReadsSteadyState && !hasSteadyState)
            {
                FillSteadyState(parameters);
                hasSteadyState = true;
            }

            if (run.HoldsAt(point))
            {
                return run;
            }
        }

        FillSteadyState(parameters);
        Run traced = new(restriction.Tracer.Trace(point));
        traced.HoldsAt(point);
        return traced;
    }

    /// <summary>NaN where there is none.</summary>
    private void FillSteadyState(ReadOnlySpan<double> parameters)
    {
        linearizer ??= new Linearizer(restriction.Model);
        Span<double> levels = point.AsSpan(parameters.Length);
        if (linearizer.Evaluate(parameters) == SolveStatus.NoSteadyState)
        {
            levels.Fill(double.NaN);
            return;
        }

        linearizer.SteadyState().CopyTo(levels);
    }

    /// <summary><c>r' = (r(x + h) - r(x - h)) / (2 h)</c>, by the formula of one way.</summary>
    private void AddDifferences(Run run, double[] parameters, Span<double> gradient)
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            double h = RelativeStep * Math.Max(Math.Abs(parameters[i]), LeastScale);
            gradient[i] += (Moved(i, h) - Moved(i, -h)) / (2 * h);
        }

        double Moved(int i, double step)
        {
            double[] moved = [.. parameters];
            moved[i] += step;
            moved.CopyTo(point, 0);
            FillSteadyState(moved);
            run.HoldsAt(point);
            return run.Value;
        }
    }

    /// <summary>A way's formulas, with this thread's registers.</summary>
    private sealed class Run(RestrictionPath path)
    {
        private readonly double[] values = path.Values.CreateRegisters();
        private readonly double[] slopes = path.Slopes.CreateRegisters();

        public RestrictionPath Path => path;

        /// <summary>At the point of the last <see cref="HoldsAt"/>.</summary>
        public double Value => values[path.Values.Outputs[0]];

        public bool HoldsAt(double[] point)
        {
            path.Values.Run(point, values);
            foreach (int condition in path.Values.Outputs[1..])
            {
                if (values[condition] == 0)
                {
                    return false;
                }
            }

            return true;
        }

        public void AddSlopes(double[] point, Span<double> gradient)
        {
            path.Slopes.Run(point, slopes);
            for (int i = 0; i < gradient.Length; i++)
            {
                gradient[i] += slopes[path.Slopes.Outputs[i]];
            }
        }
    }
}
