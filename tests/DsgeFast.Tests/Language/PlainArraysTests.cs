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
            Operation.Less,
            Operation.NotEqual,
            Operation.Power,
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

    [Fact]
    public void SumsAndProductsEqualThoseOfFormulas()
    {
        ExpressionGraph graph = new();
        MatrixAlgebra algebra = new(new Arithmetic(graph));
        for (int trial = 0; trial < 400; trial++)
        {
            Matrix a = Draw(OneOr(3), 4);
            Matrix b = Draw(4, OneOr(2));
            Matrix traced = a.Map(item => item with { Trace = graph.Parameter(0) });

            Matrix product = algebra.Product(a, b);
            Matrix sums = PlainArrays.Sums(math, a, dimension: 2);

            Matrix ones = Matrix.Filled(new ArraySize(4, 1), 1);
            Authority.PlainTwin.Same("the product", Times(b), product.Items);
            Authority.PlainTwin.Same("the sums", Times(ones), sums.Items);

            Scalar[] Times(Matrix right) =>
                algebra.Product(traced, right).Map(item => item.Number).Items;
        }
    }

    [Fact]
    public void TheTransposeEqualsTheGeneralOne()
    {
        for (int trial = 0; trial < 40; trial++)
        {
            Matrix a = Draw(OneOr(3), OneOr(4));

            Matrix quick = PlainArrays.Transposed(a);

            Matrix general = Rearrangement.Transposed(a).AsMatrix();
            Authority.PlainTwin.Equal("the size", general.Size(), quick.Size());
            Authority.PlainTwin.Same("the items", general.Items, quick.Items);
        }
    }

    private int OneOr(int length) => random.Next(2) == 0 ? 1 : length;

    private Matrix Draw(int rows, int columns) =>
        Matrix.Of(rows, columns, (_, _) => Items[random.Next(Items.Length)]);
}
