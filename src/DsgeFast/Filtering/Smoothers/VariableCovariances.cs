using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Smoothers;

/// <summary>
/// The whole covariance of a <see cref="SmoothedSample"/>'s variables, a matrix a period. A
/// variable whose variance is infinite has NaN in its row and its column.
/// </summary>
internal static class VariableCovariances
{
    /// <summary>Given the earlier periods' data, up to the period after the sample.</summary>
    public static MatrixView[] Filtered(SmoothedSample sample)
    {
        StackedSpace space = sample.Space;
        MatrixView[] covariances = Room(sample, sample.Data.Rows + 1);
        ArenaPosition temporaries = space.Arena.Position;
        foreach ((int t, MatrixView covariance) in covariances.Index())
        {
            StateVariance states = sample.Smoother.StatesAfter(t);
            Dense.Copy(covariance, space.PredictVariables(t, states.Covariance));

            double[] marks = new double[space.Size];
            space.BlankInfinite(marks, space.Arena.Product(states.Directions, space.Transition));
            BlankLike(covariance, marks.AsSpan(space.Core));
            space.Arena.Position = temporaries;
        }

        return covariances;
    }

    /// <summary>Given all data.</summary>
    public static MatrixView[] Smoothed(SmoothedSample sample)
    {
        MatrixView[] covariances = Room(sample, sample.Data.Rows);
        MatrixView deviations = sample.Smoother.SmoothedDeviations(covariances);
        foreach ((int t, MatrixView covariance) in covariances.Index())
        {
            BlankLike(covariance, deviations.Row(t)[sample.Space.Core..]);
        }

        return covariances;
    }

    private static MatrixView[] Room(SmoothedSample sample, int periods)
    {
        int size = sample.Variables.Length;
        return [.. Enumerable.Range(0, periods).Select(_ => sample.Model.Arena.Zeros(size, size))];
    }

    private static void BlankLike(MatrixView covariance, ReadOnlySpan<double> marks)
    {
        for (int i = 0; i < covariance.Rows; i++)
        {
            for (int j = 0; j < covariance.Rows; j++)
            {
                if (double.IsNaN(marks[i] + marks[j]))
                {
                    covariance[i, j] = double.NaN;
                }
            }
        }
    }
}
