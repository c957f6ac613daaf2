using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Running.Results;

/// <summary>The moments in <c>oo_</c>. Their rows are the variables that the command lists.</summary>
internal static class MomentResults
{
    private const int UsualFrequencies = 512;

    public static void LeaveTheoretical(
        FileCommand command,
        Solution solution,
        MomentMatrices moments,
        OutputOptions asked
    )
    {
        command.Leave(results =>
        {
            WarnOfTransposedLags(command, asked, "autocorr");
            moments = moments with { Correlations = CorrelationsOfDynare(moments, asked) };
            SetShared(results, command, moments, asked);

            // The covariances, the correlations at each lag, and the shares as fractions.
            List<Value> gamma = [ToMatlab(moments.Covariances), .. Autocorrelations(moments)];
            VarianceResults variances = new(solution, command.Variables, command.Layout);
            if (asked.HasVarianceDecomposition)
            {
                gamma.Add(Shares(command, moments).Map(percent => percent.Number / 100));
                variances.SetWithErrors(results, moments);
            }

            results.Set("gamma_y", new Cells(gamma.Count, 1, [.. gamma]));
            variances.SetConditional(results, asked.Moments?.Horizons ?? []);
        });
    }

    public static void LeaveSimulated(
        FileCommand command,
        SimulatedMoments moments,
        OutputOptions asked
    )
    {
        command.Leave(results =>
        {
            SetShared(results, command, moments.Matrices, asked);
            results.Set("skewness", Matrix.Column(moments.Skewness));
            results.Set("kurtosis", Matrix.Column(moments.Kurtosis));
            results.Remove(VarianceResults.WithErrors);
        });
    }

    /// <summary>Moments that were not taken must not leave those of an earlier command.</summary>
    public static void LeaveUnknown(FileCommand command, string reason)
    {
        string[] names =
        [
            "mean",
            "var",
            "skewness",
            "kurtosis",
            "autocorr",
            "contemporaneous_correlation",
            "variance_decomposition",
        ];
        Unknown cause = new(command.Position, command.Name, $"it takes no moments, as {reason}");
        command.Leave(results => Array.ForEach(names, name => results.Set(name, cause)));
    }

    /// <summary>On an even grid from 0 to pi.</summary>
    public static void LeaveSpectrum(FileCommand command, Solution solution, OutputOptions asked)
    {
        if (!command.AllOptions.Get(OutputRows.SpectralDensity))
        {
            return;
        }

        command.Leave(results =>
        {
            int count = command.AllOptions.Get(OutputRows.FrequencyGrid) ?? UsualFrequencies;
            Matrix grid = Matrix.Of(count, 1, (k, _) => k * Math.PI / (count - 1));
            double[] frequencies = Array.ConvertAll(grid.Items, item => item.Number);
            using Dynamics model = new(solution, solution.Choose(command.Variables));
            double[][] densities = SpectralDensity.OnGrid(model, frequencies, asked.Filter);
            results.Set("SpectralDensity.freqs", grid);
            results.Set(
                "SpectralDensity.density",
                Matrix.Of(model.Variables.Length, count, (i, k) => densities[k][i])
            );
        });
    }

    /// <summary>
    /// Under a filter Dynare's <c>autocorr{k}(i, j)</c> is <c>corr(x_j(t), x_i(t-k))</c>, against its
    /// manual. Files are written for what it does, so this does the same.
    /// </summary>
    public static double[][,] CorrelationsOfDynare(MomentMatrices moments, OutputOptions asked)
    {
        int n = moments.Means.Length;
        return asked.Filter is null
            ? moments.Correlations
            : Array.ConvertAll(moments.Correlations, Transposed);

        double[,] Transposed(double[,] matrix) =>
            MomentMatrices.Tabulate(n, n, (i, j) => matrix[j, i]);
    }

    /// <summary>Only where the file names the field that holds them.</summary>
    public static void WarnOfTransposedLags(FileCommand command, OutputOptions asked, string field)
    {
        bool hasPairs = asked.Filter is not null && command.Variables.Count > 1;
        string text = command.Values.File.ExpandedText;
        if (hasPairs && text.Contains($".{field}", StringComparison.Ordinal))
        {
            string message =
                $"Under a filter, the entry (i, j) of {field} is the correlation of j with the lag "
                + "of i, as in Dynare. Without one, and in its manual, it is the other way round.";
            command.Values.Host.Warn(new InputWarning(message, command.Position));
        }
    }

    private static void SetShared(
        DynareResults results,
        FileCommand command,
        MomentMatrices moments,
        OutputOptions asked
    )
    {
        results.Set("mean", Matrix.Column(moments.Means));
        results.Set("var", ToMatlab(moments.Covariances));
        Value[] autocorrelations = Autocorrelations(moments);
        if (autocorrelations.Length > 0)
        {
            results.Set("autocorr", new Cells(1, autocorrelations.Length, autocorrelations));
        }

        if (asked.HasCorrelations && command.AllOptions.Get(OutputRows.ContemporaneousCorrelation))
        {
            results.Set("contemporaneous_correlation", ToMatlab(moments.Correlations[0]));
        }

        if (asked.HasVarianceDecomposition)
        {
            results.Set("variance_decomposition", Shares(command, moments));
        }
    }

    private static Value[] Autocorrelations(MomentMatrices moments) =>
        [.. moments.Correlations.Skip(1).Select(ToMatlab)];

    private static Matrix Shares(FileCommand command, MomentMatrices moments) =>
        Matrix.Of(moments.Means.Length, command.Layout.RandomShocks, (i, k) =>
            moments.Shares[i, k]
        );

    private static Matrix ToMatlab(double[,] matrix) =>
        Matrix.Of(matrix.GetLength(0), matrix.GetLength(1), (i, j) => matrix[i, j]);
}
