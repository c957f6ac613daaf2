namespace DsgeFast.Analysis;

/// <summary>The moments of some variables, theoretical or simulated, as whole matrices.</summary>
/// <param name="Means">NaN for a variable that is not stationary.</param>
/// <param name="Covariances">Of each variable with each.</param>
/// <param name="Correlations">
/// From lag 0 on: <c>Correlations[k][i, j] = corr(x_i(t), x_j(t-k))</c>.
/// </param>
/// <param name="Shares">The percentage of each variance (a row) that each shock causes.</param>
internal sealed record MomentMatrices(
    double[] Means,
    double[,] Covariances,
    double[][,] Correlations,
    double[,] Shares
)
{
    public static double[,] Tabulate(int rows, int columns, Func<int, int, double> entry)
    {
        double[,] matrix = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }
}

/// <summary>A solution's moments, as tables for people and as matrices.</summary>
internal sealed record TheoreticalMoments(IReadOnlyList<Table> Tables, MomentMatrices Matrices);
