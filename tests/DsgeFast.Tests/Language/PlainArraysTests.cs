using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Tests.Language;

/// <summary>The quick loops, on seeded matrices with ties, infinities and NaN.</summary>
public sealed class PlainArraysTests
{
    private static readonly double[] Items = [0, 1, 1, -2.5, double.NaN, double.NegativeInfinity];

    private readonly Random random = new(1);
    private readonly Arithmetic math = new();

    [Fact]
    public void ItemByItemTheyEqualTheGeneralLoop()
    {
        Operation[] operations =
        [
            Operation.Add,
            Operation.Subtract,
            Operation.Multiply,
            Operation.Divide,
        ];
        for (int trial = 0; trial < 400; trial++)
        {
            Matrix a = Draw(OneOr(3), OneOr(4));
            Matrix b = Draw(OneOr(3), OneOr(4));
            Operation operation = operations[trial % operations.Length];

            NumberArray quick = PlainArrays.Combine(math, a, operation, b);

            NumberArray general = NumberArray.Zip(a, b, (x, y) => math.Apply(operation, x, y));
            Authority.PlainTwin.Equal("the size", general.Size, quick.Size);
            Authority.PlainTwin.Same("the items", general.Items, quick.Items);
        }
    }

    [Fact]
    public void TheLargestOfEachRowEqualsASearchOfItsNumbers()
    {
        for (int trial = 0; trial < 400; trial++)
        {
            Matrix a = Draw(OneOr(3), OneOr(4));

            (Matrix largest, Matrix places) = PlainArrays.Extremes(
                math,
                a,
                Operation.Max,
                dimension: 2
            );

            for (int i = 0; i < a.Rows; i++)
            {
                double[] row = [.. Enumerable.Range(0, a.Columns).Select(j => a[i, j].Number)];
                double best = row.Max();
                Authority.PlainTwin.Equal("the largest", best, largest[i, 0].Number);
                Authority.PlainTwin.Equal(
                    "its place",
                    Array.IndexOf(row, best) + 1.0,
                    places[i, 0].Number
                );
            }
        }
    }

    private int OneOr(int length) => random.Next(2) == 0 ? 1 : length;

    private Matrix Draw(int rows, int columns) =>
        Matrix.Of(rows, columns, (_, _) => Items[random.Next(Items.Length)]);
}
