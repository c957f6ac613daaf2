using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Smoothers;

/// <summary>What the data up to each period t say about the period t + k.</summary>
/// <remarks>
/// With the symbols of <see cref="StackedSpace"/>, and the states' own transition A and impact B:
/// <code>
/// x(t+k) = s(t) G(k) + u(t+k) Impact + sum over j &lt; k of u(t+k-j) B G(j)        G(j) = A^(j-1) T
/// </code>
/// </remarks>
internal static class StepsAhead
{
    /// <summary>The table <c>filtered_ahead/k</c>. Its rows are the periods forecast.</summary>
    public static Table Of(SmoothedSample sample, string[] names, int steps)
    {
        StackedSpace space = sample.Space;
        Arena arena = space.Arena;
        (MatrixView g, double[] fromShocks) = Propagate(sample, steps);
        MatrixView means = arena.Product(sample.Updated.ColumnRange(0, space.States), g);
        MatrixView deviations = arena.Zeros(means.Rows, space.Size);
        ArenaPosition temporaries = arena.Position;
        for (int t = 0; t < means.Rows; t++)
        {
            // var x(t+k) = G' P G + what the shocks add, where P is the covariance of s(t)
            StateVariance states = sample.Smoother.StatesAfter(t + 1);
            double[] fromStates = Vectors.ColumnDots(g, arena.Product(states.Covariance, g));
            for (int j = 0; j < space.Size; j++)
            {
                deviations[t, j] = Math.Sqrt(Math.Max(fromStates[j] + fromShocks[j], 0));
            }

            space.BlankInfinite(deviations.Row(t), arena.Product(states.Directions, g));
            arena.Position = temporaries;
        }

        string title = $"Variables, given the data up to {steps} period(s) before";
        string[] periods = sample.Sample.Labels(steps, means.Rows);
        Table table = new(NameOf(steps), title, periods, names, Mean) { IsSeries = true };
        return table.WithDeviations((t, i) => deviations[t, space.Core + i]);

        double Mean(int t, int i) =>
            means[t, space.Core + i] + sample.Level(sample.Variables[i], t + steps);
    }

    public static string NameOf(int steps) => $"filtered_ahead/{steps}";

    /// <summary>G(k), and the variances that the k periods' shocks add.</summary>
    private static (MatrixView G, double[] Variances) Propagate(SmoothedSample sample, int steps)
    {
        StackedSpace space = sample.Space;
        Arena arena = space.Arena;
        MatrixView g = arena.Copy(space.Transition);
        double[] variances = Vectors.ColumnDots(space.Impact, space.Impact);
        ArenaPosition temporaries = arena.Position;
        for (int j = 1; j < steps; j++)
        {
            MatrixView response = arena.Product(sample.Model.B, g);
            Vectors.Add(variances, 1, Vectors.ColumnDots(response, response));
            Dense.Copy(g, arena.Product(sample.Model.A, g));
            arena.Position = temporaries;
        }

        return (g, variances);
    }
}
