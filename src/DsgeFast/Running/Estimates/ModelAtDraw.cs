using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Estimates;

/// <summary>Dynare's <c>set_all_parameters</c>: a copy of <c>M_</c> at some estimates.</summary>
internal static class ModelAtDraw
{
    /// <param name="structure">The <c>M_</c> that gives all other values.</param>
    /// <param name="lines">What is estimated.</param>
    /// <param name="draw">A value for each line.</param>
    /// <param name="noise">Knows which covariances were given as correlations.</param>
    public static Struct Of(
        Struct structure,
        IReadOnlyList<EstimatedParameter> lines,
        double[] draw,
        NoiseCalibration noise
    )
    {
        (EstimatedParameter Line, double Value)[] all = [.. lines.Zip(draw)];
        Scalar[] parameters = [.. Field("params").Items];
        foreach ((EstimatedParameter line, double value) in all)
        {
            if (line.Kind == EstimatedKind.Parameter)
            {
                parameters[line.Index] = value;
            }
        }

        Dictionary<string, Value> fields = new(structure.Fields)
        {
            ["params"] = Matrix.Column(parameters),
        };
        Replace("Sigma_e", "Correlation_matrix", noise.Shocks);
        Replace("H", "Correlation_matrix_ME", noise.Errors);
        return new Struct(fields);

        void Replace(string name, string ofCorrelations, CovarianceBuilder calibrated)
        {
            (EstimatedParameter Line, double Value)[] own = Array.FindAll(all, entry =>
                noise.BuilderOf(entry.Line.Kind) == calibrated
            );
            if (own.Length > 0)
            {
                fields[name] = Covariance(Field(name), own, calibrated);
                fields[ofCorrelations] = Correlations(Field(ofCorrelations), own);
            }
        }

        Matrix Field(string name)
        {
            if (!structure.Fields.TryGetValue(name, out Value? value))
            {
                throw new MatlabException($"M_ has no field '{name}'");
            }

            return value.AsMatrix();
        }
    }

    private static Matrix Correlations(
        Matrix before,
        (EstimatedParameter Line, double Value)[] estimates
    )
    {
        Dictionary<IndexPair, double> estimated = estimates
            .Where(entry => entry.Line.IsCorrelation)
            .ToDictionary(entry => IndexPair.Of(entry.Line), entry => entry.Value);
        return Matrix.Of(before.Rows, before.Columns, (i, j) =>
            estimated.GetValueOrDefault(IndexPair.Of(i, j), before[i, j].Number)
        );
    }

    /// <summary>A calibrated correlation holds as deviations move, and a covariance stays.</summary>
    private static Matrix Covariance(
        Matrix before,
        (EstimatedParameter Line, double Value)[] estimates,
        CovarianceBuilder calibrated
    )
    {
        // M_.H is a single zero while there are no measurement errors.
        bool isOfErrors =
            estimates[0].Line.Kind
            is EstimatedKind.ErrorDeviation
                or EstimatedKind.ErrorCorrelation;
        int size = isOfErrors ? calibrated.Size : before.Rows;
        double[] correlations = calibrated.Build(mayBeUnknown: []).Correlations;
        double[] deviations = [.. Enumerable.Range(0, size).Select(i => Math.Sqrt(Before(i, i)))];
        foreach ((EstimatedParameter line, double value) in estimates)
        {
            if (line.IsDeviation)
            {
                deviations[line.Index] = Math.Abs(value);
                continue;
            }

            correlations[line.Index * calibrated.Size + line.SecondIndex] = value;
            correlations[line.SecondIndex * calibrated.Size + line.Index] = value;
        }

        return Matrix.Of(size, size, (i, j) => After(i, j));

        double Before(int i, int j) =>
            i < before.Rows && j < before.Columns ? before[i, j].Number : 0;

        // cov(i, j) = corr(i, j) sd(i) sd(j)
        double After(int i, int j)
        {
            double correlation = i == j ? 1 : correlations[i * calibrated.Size + j];
            return double.IsNaN(correlation)
                ? Before(i, j)
                : correlation * deviations[i] * deviations[j];
        }
    }
}
