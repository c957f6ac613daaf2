using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Numerics;

/// <summary>Matrix arithmetic that adds up to one number, <see cref="Total"/>, from inner products and log determinants.</summary>
internal sealed class MatrixTape(Arena arena)
{
    public double Total { get; private set; }

    /// <summary>The sum of the magnitudes of the terms, weighted or not. Against the total, it shows how much has cancelled.</summary>
    public double Magnitude { get; private set; }

    /// <summary>Setting an earlier position says that the matrices made since are no longer needed.</summary>
    public ArenaPosition Position
    {
        get => arena.Position;
        set => arena.Position = value;
    }

    public void Start() => Total = Magnitude = 0;

    public void AddConstant(double value) => Total += value;

    public MatrixView Zeros(int rows, int columns) => arena.Zeros(rows, columns);

    /// <summary>Room for a matrix that <see cref="Multiply"/> will fill.</summary>
    public MatrixView Take(int rows, int columns) => arena.Take(rows, columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixView Product(in LeftFactor left, in MatrixView right) => Product(default, 1, left, right);

    /// <summary><c>addend + factor * left * right</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixView Product(in MatrixView addend, double factor, in LeftFactor left, in MatrixView right)
    {
        MatrixView target = arena.Take(left.Rows, right.Columns);
        Multiply(target, addend, factor, left, right);
        return target;
    }

    /// <summary><c>target += factor * left * right</c>, where the target has not yet been a factor of anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accumulate(in MatrixView target, double factor, in LeftFactor left, in MatrixView right) => Multiply(target, target, factor, left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(in MatrixView target, in MatrixView addend, double factor, in LeftFactor left, in MatrixView right) =>
        Dense.Multiply(target, addend, factor, left, right);

    /// <summary><c>addend + factor * source</c>; the source need not be padded.</summary>
    public MatrixView Sum(in MatrixView addend, double factor, in MatrixView source)
    {
        MatrixView target = arena.Take(source.Rows, source.Columns);
        Dense.Add(target, addend, factor, source);
        return target;
    }

    public MatrixView Copy(in MatrixView source) => Sum(default, 1, source);

    public MatrixView Transpose(in MatrixView source) => arena.Transpose(source);

    public MatrixView Symmetrize(in MatrixView source) => Sum(Sum(default, 0.5, source), 0.5, Transpose(source));

    /// <summary>Inverts in place a matrix that has not yet been a factor, and adds <c>weight * log |det|</c>. True if det is positive.</summary>
    public bool Invert(in MatrixView matrix, double weight)
    {
        Determinant determinant = Dense.Invert(matrix, arena);
        Total += weight * determinant.LogMagnitude;
        return determinant.IsPositive;
    }

    /// <summary>Adds <c>weight</c> times the sum of the products of matching entries, and returns that sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddDot(double weight, in MatrixView a, in MatrixView b)
    {
        double dot = Dense.Dot(a, b);
        Total += weight * dot;
        Magnitude += Math.Abs(dot);
        return dot;
    }
}
