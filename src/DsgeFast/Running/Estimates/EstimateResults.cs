using DsgeFast.Estimation;
using DsgeFast.Estimation.Modes;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Numerics;
using Algebra = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace DsgeFast.Running.Estimates;

/// <summary>An estimate as the fields of <c>oo_</c>, and as the mode files that Dynare writes.</summary>
internal sealed class EstimateResults(
    Posterior posterior,
    Estimate estimate,
    EstimationRequest asked
)
{
    private readonly DynareVector vector = new(posterior.Compiled.Estimated);

    private int Size => posterior.ParameterNames.Count;

    /// <summary>The inverse of minus the Hessian, made definite where it is not.</summary>
    private Algebra CovarianceAtMode => field ??= ComputeCovarianceAtMode();

    private Algebra CovarianceOfDraws => field ??= ComputeCovarianceOfDraws();

    private double[] Mode => [.. estimate.Mode?.Parameters.Values ?? []];

    private double[] Means => [.. estimate.Parameters.Values.Select(summary => summary.Mean)];

    /// <summary>As in Dynare, a field that this estimation does not give keeps its last value.</summary>
    public void Fill(DynareResults results)
    {
        if (estimate.Mode is { } mode)
        {
            FillMode(results, mode);
        }

        if (estimate.Draws is { } draws && !asked.StopsAtMode)
        {
            FillDraws(results, draws);
            FillEvidence(results, "ModifiedHarmonicMean", EvidenceMethod.HarmonicMean);
        }

        if (estimate.Sampler == Sampler.Smc)
        {
            FillEvidence(results, "hssmc", EvidenceMethod.Smc);
        }
    }

    /// <summary>
    /// <c>_mode</c> after a search, and <c>_mh_mode</c> and <c>_mean</c> after draws, for a later
    /// <c>mode_file</c> or <c>load</c>. As in Dynare, <c>fval</c> has another sign after draws.
    /// </summary>
    public void SaveFiles(FileCommand command)
    {
        if (estimate.Mode is { } mode && asked.Searches)
        {
            Save(command, "mode", Variables(Mode, CovarianceAtMode, -mode.LogPosterior));
        }

        if (estimate.Draws is null)
        {
            return;
        }

        if (estimate.Mode is { } best)
        {
            Save(command, "mh_mode", Variables(Mode, CovarianceOfDraws, best.LogPosterior));
        }

        Dictionary<string, Value> atMean = Variables(Means, CovarianceOfDraws, objective: null);
        atMean["SIGMA"] = vector.Square((i, j) => CovarianceOfDraws[i, j]);
        Save(command, "mean", atMean);
    }

    private void FillMode(DynareResults results, Mode mode)
    {
        string kind = posterior.Prior.IsProper ? "posterior" : "mle";
        double[] point = Mode;
        double[] errors = [.. mode.StandardErrors.Values];
        vector.SetByName(results, $"{kind}_mode", i => Matrix.Of(point[i]));
        vector.SetByName(results, $"{kind}_std_at_mode", i => Matrix.Of(errors[i]));
        results.Set("posterior.optimization.mode", vector.Column(i => point[i]));
        results.Set("posterior.optimization.Variance", vector.Square(Covariance));
        results.Set("posterior.optimization.log_density", Matrix.Of(mode.LogPosterior));
        if (posterior.Prior.IsProper)
        {
            FillEvidence(results, "LaplaceApproximation", EvidenceMethod.Laplace);
        }

        // A parameter without a standard error has no covariances either.
        double Covariance(int i, int j) =>
            double.IsNaN(errors[i] + errors[j]) ? double.NaN : CovarianceAtMode[i, j];
    }

    private void FillDraws(DynareResults results, ParameterDraws draws)
    {
        DrawStatistics[] all = DrawStatistics.OfParameters(estimate, draws, asked);
        Set("mean", one => one.Mean);
        Set("median", one => one.Median);
        Set("variance", one => one.Variance);
        Set("std", one => Math.Sqrt(one.Variance));
        Set("hpdinf", one => one.HpdLow);
        Set("hpdsup", one => one.HpdHigh);
        vector.SetByName(results, "posterior_deciles", i => Matrix.Column(all[i].Deciles));
        results.Set("posterior.metropolis.mean", vector.Column(i => all[i].Mean));
        results.Set(
            "posterior.metropolis.Variance",
            vector.Square((i, j) => CovarianceOfDraws[i, j])
        );

        void Set(string name, Func<DrawStatistics, double> statistic) =>
            vector.SetByName(results, $"posterior_{name}", i => Matrix.Of(statistic(all[i])));
    }

    /// <summary>NaN where the method does not apply, as at a mode on a bound.</summary>
    private void FillEvidence(DynareResults results, string name, string method)
    {
        double value = estimate.LogMarginalLikelihood.GetValueOrDefault(method, double.NaN);
        results.Set($"MarginalDensity.{name}", Matrix.Of(value));
    }

    private Dictionary<string, Value> Variables(
        double[] point,
        Algebra covariance,
        double? objective
    )
    {
        Algebra hessian = covariance.Inverse();
        Dictionary<string, Value> variables = new()
        {
            ["xparam1"] = vector.Column(i => point[i]),
            ["hh"] = vector.Square((i, j) => hessian[i, j]),
            ["parameter_names"] = vector.Names,
        };
        if (objective is { } value)
        {
            variables["fval"] = Matrix.Of(value);
        }

        return variables;
    }

    /// <summary>
    /// Into <c>MODEL/Output</c>, and also beside the model as Dynare 4 did. But there it hides no
    /// file of the user's, since today's Dynare would read that one.
    /// </summary>
    private static void Save(
        FileCommand command,
        string suffix,
        Dictionary<string, Value> variables
    )
    {
        string modelPath = command.Model.File.Path;
        string modelName = Path.GetFileNameWithoutExtension(modelPath);
        string name = $"{modelName}_{suffix}.mat";
        WrittenFiles files = command.Values.Files;
        files.Save(command.OutputPath(name), variables, command.Position);

        string beside = TextFile.Resolve(modelPath, name);
        if (!FileSnapshot.None.During(() => TextFile.Exists(beside)))
        {
            files.Save(beside, variables, command.Position);
        }
    }

    private Algebra ComputeCovarianceAtMode()
    {
        using ILogDensity density = posterior.CreateDensity();
        Curvature curvature = new(density, Mode, posterior.Prior.Spreads(Mode));
        return Algebra.Build.DenseOfRowMajor(Size, Size, curvature.Covariance);
    }

    /// <summary>The correlations of the thinned draws, with the deviations of all.</summary>
    private Algebra ComputeCovarianceOfDraws()
    {
        double[] deviations = [.. estimate.Parameters.Values.Select(one => one.StandardDeviation)];
        double[][] scores = [.. Enumerable.Range(0, Size).Select(Scores)];
        return Algebra.Build.Dense(Size, Size, Covariance);

        // cov(i, j) = corr(i, j) sd(i) sd(j)
        double Covariance(int i, int j) =>
            Vectors.Dot(scores[i], scores[j]) * deviations[i] * deviations[j];

        // Deviations from the mean, scaled to a length of 1.
        double[] Scores(int parameter)
        {
            double[] values = estimate.Draws?.Column(parameter) ?? [];
            double mean = Statistics.Mean(values);
            double[] centred = Array.ConvertAll(values, value => value - mean);
            double length = Math.Sqrt(Vectors.Dot(centred, centred));
            return Array.ConvertAll(centred, value => value / length);
        }
    }
}
