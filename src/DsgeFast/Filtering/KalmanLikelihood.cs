using DsgeFast.Filtering.Tuned;
using DsgeFast.Modeling;
using DsgeFast.Numerics;
using DsgeFast.Solving;
using DsgeFast.Solving.Linear;

namespace DsgeFast.Filtering;

/// <summary>
/// The Gaussian likelihood of the linearised model, by the Kalman filter: see An and Schorfheide
/// (2007), "Bayesian Analysis of DSGE Models".
/// </summary>
internal sealed class KalmanLikelihood : ILikelihood
{
    /// <summary>A model with fewer states has no product large enough to share.</summary>
    private const int StatesWorthSharing = 80;

    private readonly CompiledModel model;
    private readonly FilterProblem problem;
    private readonly Lazy<TunedPlan> plan;

    public KalmanLikelihood(CompiledModel model, FilterProblem problem)
    {
        this.model = model;
        this.problem = problem;
        LinearSystem? calibration = LinearizeAtStart(model);
        SampleChecks.RequireEnoughNoise(model, problem.Sample);
        IEnumerable<InputWarning> ofMeans = calibration is null
            ? []
            : SampleChecks.CompareMeans(model.Definition, problem.Sample, calibration);
        Warnings = [.. FilterSetup.WarnOfCutoff(model.Definition.Options, problem), .. ofMeans];
        plan = new Lazy<TunedPlan>(() => MakePlan(calibration));
    }

    public IReadOnlyList<InputWarning> Warnings { get; }

    /// <summary>The tuned engine's plan, made when it is first needed.</summary>
    public TunedPlan Plan => plan.Value;

    private bool IsDiffuse => problem.Start == FilterStart.Diffuse;

    /// <summary>Only the tuned engine runs backwards, and not from a diffuse start.</summary>
    public bool HasExactGradient(Engine engine) => engine != Engine.Native && !IsDiffuse;

    public ILikelihoodWorkspace CreateWorkspace(Engine engine, int threads)
    {
        bool isWorthSharing = model.Pattern.States.Length >= StatesWorthSharing;
        return new KalmanWorkspace(model, CreateEngine(engine), isWorthSharing ? threads : 1);
    }

    /// <summary>
    /// Under a diffuse start, or where singularity is rejected, the native engine is QZ with the
    /// tuned filter.
    /// </summary>
    private ILikelihoodEngine CreateEngine(Engine engine)
    {
        if (engine == Engine.Native && !IsDiffuse && !problem.RejectsSingularity)
        {
            return new NativeLikelihood(problem);
        }

        return new TunedLikelihood(Plan, usesDoubling: engine == Engine.Auto);
    }

    /// <summary>Null where the starting values give no steady state or no finite system.</summary>
    private static LinearSystem? LinearizeAtStart(CompiledModel model)
    {
        using Linearizer linearizer = new(model);
        SolveStatus status = linearizer.Evaluate(model.StartingValues);
        return status == SolveStatus.Determinate ? linearizer.System : null;
    }

    private TunedPlan MakePlan(LinearSystem? calibration)
    {
        double[] typical = calibration?.Coefficients ?? ArbitraryCoefficients();
        return new TunedPlan(problem, typical, model.ActiveShocks);
    }

    /// <summary>They only choose pivots and units, so any that are of one size will do.</summary>
    private double[] ArbitraryCoefficients()
    {
        double[] coefficients = new double[model.Pattern.Entries.Length];
        for (int k = 0; k < coefficients.Length; k++)
        {
            coefficients[k] = new RandomStream(seed: 0, stream: k).Uniform(0.5, 1);
        }

        return coefficients;
    }
}
