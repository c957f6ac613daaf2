using System.Runtime.CompilerServices;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Tuned;

/// <summary>The equation <c>P = A' P A + Q</c> for a block-triangular A, as three smaller Stein equations.</summary>
internal sealed class Lyapunov(Arena arena)
{
    private readonly Powers driving = new(arena), driven = new(arena);

    /// <summary>
    /// Overwrites Q with P. The <paramref name="count"/> states from <paramref name="first"/>, a range at either end, are moved by no
    /// others: their columns of A are zero in all other rows. False where A is not stable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySolve(in MatrixView a, in MatrixView q, int first, int count)
    {
        ArenaPosition start = arena.Position;
        int rest = a.Rows - count, other = first == 0 ? count : 0;
        bool solved;
        if (count == 0 || rest == 0 || a.Rows <= VectorWidth.Lanes)
        {
            driving.Start(a);
            solved = Stein.TrySolve(q, driving, transposeLeft: true, driving, arena);
        }
        else
        {
            driving.Start(a.Block(first, count, first, count));
            driven.Start(a.Block(other, rest, other, rest));
            MatrixView a12 = arena.Copy(a.Block(first, count, other, rest));
            MatrixView p11 = arena.Copy(q.Block(first, count, first, count));
            MatrixView p12 = arena.Copy(q.Block(first, count, other, rest));
            MatrixView p22 = arena.Copy(q.Block(other, rest, other, rest));
            solved = Stein.TrySolve(p11, driving, transposeLeft: true, driving, arena);

            // P12 = A11' P12 A22 + A11' P11 A12 + Q12.
            MatrixView direct = arena.Product(p11, a12);
            Dense.MultiplyAdd(p12, driving.At(0, out _).Transposed, direct);
            solved = solved && Stein.TrySolve(p12, driving, transposeLeft: true, driven, arena);

            // P22 = A22' P22 A22 + A12' (P11 A12 + P12 A22) + (P12 A22)' A12 + Q22.
            MatrixView cross = arena.Product(p12, driven.At(0, out _));
            Dense.Add(direct, direct, 1, cross);
            Dense.MultiplyAdd(p22, a12.Transposed, direct);
            Dense.MultiplyAdd(p22, cross.Transposed, a12);
            solved = solved && Stein.TrySolve(p22, driven, transposeLeft: true, driven, arena);

            Dense.Clear(q);
            Place(q, first, first, p11);
            Place(q, first, other, p12);
            Place(q, other, first, arena.Transpose(p12));
            Place(q, other, other, p22);
        }

        arena.Position = start;
        return solved;
    }

    private static void Place(in MatrixView whole, int row, int column, in MatrixView part)
    {
        MatrixView place = whole.Block(row, part.Rows, column, part.Columns);
        Dense.Add(place, place, 1, part);
    }
}
