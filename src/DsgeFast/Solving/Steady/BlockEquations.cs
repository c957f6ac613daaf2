using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Solving.Steady;

/// <summary>
/// One thread's values of a <see cref="NewtonBlock"/>'s equations <c>F(x) = target</c> and of their
/// Jacobian J. Errors are relative to the size of an equation's own terms.
/// </summary>
/// <param name="block">The equations.</param>
/// <param name="point">Their input. Each evaluation writes its x there.</param>
/// <param name="arena">Holds the matrices.</param>
internal sealed class BlockEquations(NewtonBlock block, double[] point, Arena arena)
{
    /// <summary>
    /// A solution of zero is known only to some absolute error, so each unknown counts as larger by
    /// this much.
    /// </summary>
    private const double AllowanceAtZero = 1e-4;

    /// <summary>
    /// A linear equation whose slopes are zero only repeats others, and holds up to their rounding
    /// errors. It counts as larger by this much.
    /// </summary>
    private const double AllowanceWithoutUnknowns = 1e-3;

    /// <summary>A derivative below this share of its equation's terms is rounding error.</summary>
    private const double RoundingNoise = 1e-13;

    private readonly double[] registers = block.Tape.CreateRegisters();
    private readonly double[] sensitivities = new double[block.Unknowns.Length];

    /// <summary>The number of equations, and of unknowns.</summary>
    public int Size { get; } = block.Unknowns.Length;

    /// <summary>Zero, except along a homotopy.</summary>
    public double[] Target { get; } = new double[block.Unknowns.Length];

    /// <summary>What the last Jacobian's equations were multiplied by.</summary>
    public double[] RowScale { get; } = new double[block.Unknowns.Length];

    /// <summary>The units of its unknowns.</summary>
    public double[] ColumnScale { get; } = new double[block.Unknowns.Length];

    private ReadOnlySpan<int> DerivativeRegisters => block.Tape.Outputs[(2 * Size)..];

    /// <summary>
    /// The largest relative error at x; not finite where a value or a derivative is not. The other
    /// methods read the values of the last call.
    /// </summary>
    public double Evaluate(double[] x)
    {
        for (int j = 0; j < Size; j++)
        {
            point[block.Unknowns[j]] = x[j];
        }

        block.Tape.Run(point, registers);
        MeasureSensitivities(x);
        double largest = 0;
        for (int i = 0; i < Size; i++)
        {
            largest = Math.Max(largest, RelativeError(i));
        }

        return largest;
    }

    /// <summary>One equation's F(x).</summary>
    public double Residual(int row) => registers[block.Tape.Outputs[row]];

    /// <summary>One equation's error, as a share of its terms and allowances.</summary>
    public double RelativeError(int row)
    {
        double scale = Scale(row);
        double error = Math.Abs(Residual(row) - Target[row]);
        if (!double.IsFinite(scale))
        {
            return double.NaN;
        }

        return error == 0 ? 0 : error / scale;
    }

    /// <summary>Whether the terms are so small that only the allowances excuse its error.</summary>
    public bool RestsOnAllowance(int row) =>
        Math.Abs(Residual(row)) > NewtonIteration.Tolerable * Magnitude(row);

    /// <summary>
    /// For an entry of the Jacobian, <c>dF/dx max(|x|, 1)</c> in the units of the relative error.
    /// </summary>
    public double Elasticity(int entry, double[] x)
    {
        (int row, int column) = block.Entries[entry];
        double change = registers[DerivativeRegisters[entry]] * Math.Max(Math.Abs(x[column]), 1);
        return change == 0 ? 0 : change / Scale(row);
    }

    /// <summary>Whether it holds to rounding in its own terms, with no allowance.</summary>
    public bool HoldsUnaided(int row) =>
        Math.Abs(Residual(row)) <= NewtonIteration.Solved * Magnitude(row);

    /// <summary>
    /// For an entry of the Jacobian, <c>dF/dx |x|</c> as a share of the equation's own terms, which
    /// no choice of units changes. An unknown at zero counts as 1.
    /// </summary>
    public double UnitFreeElasticity(int entry, double[] x)
    {
        (int row, int column) = block.Entries[entry];
        double size = x[column] == 0 ? 1 : Math.Abs(x[column]);
        double change = registers[DerivativeRegisters[entry]] * size;
        return change == 0 ? 0 : change / Math.Max(Magnitude(row), Math.Abs(change));
    }

    /// <summary>J', scaled so that the largest derivative of each equation is 1.</summary>
    /// <param name="x">Where the equations were last evaluated.</param>
    /// <param name="inLogs">Whether it is with respect to the logs of positive unknowns.</param>
    public MatrixView ScaledTransposedJacobian(double[] x, bool inLogs)
    {
        for (int j = 0; j < Size; j++)
        {
            ColumnScale[j] = inLogs && x[j] > 0 ? x[j] : Math.Max(Math.Abs(x[j]), 1);
        }

        MatrixView transposed = arena.Zeros(Size, Size);
        ReadOnlySpan<int> derivatives = DerivativeRegisters;
        for (int k = 0; k < derivatives.Length; k++)
        {
            (int row, int column) = block.Entries[k];
            transposed[column, row] = registers[derivatives[k]] * ColumnScale[column];
        }

        FitRowScales(transposed);
        foreach ((int row, int column) in block.Entries)
        {
            transposed[column, row] *= RowScale[row];
        }

        return transposed;
    }

    /// <summary><c>F(x) - target</c> as one row, scaled as the last Jacobian was.</summary>
    public MatrixView ScaledResiduals()
    {
        MatrixView residuals = arena.Zeros(1, Size);
        for (int i = 0; i < Size; i++)
        {
            residuals[0, i] = (Residual(i) - Target[i]) * RowScale[i];
        }

        return residuals;
    }

    /// <summary>The size of the terms that add up to an equation's residual.</summary>
    private double Magnitude(int row) => registers[block.Tape.Outputs[Size + row]];

    /// <summary>For each equation, the sum of <c>|dF/dx| |x|</c> over its unknowns.</summary>
    private void MeasureSensitivities(double[] x)
    {
        Array.Clear(sensitivities);
        ReadOnlySpan<int> derivatives = DerivativeRegisters;
        for (int k = 0; k < derivatives.Length; k++)
        {
            (int row, int column) = block.Entries[k];
            double slope = Math.Abs(registers[derivatives[k]]);

            // The allowance is capped, or it would hide a pole at zero.
            double allowance = AllowanceAtZero * Math.Min(slope, 1);
            sensitivities[row] += slope * Math.Abs(x[column]) + allowance;
        }
    }

    private double Scale(int row)
    {
        bool repeatsOthers = sensitivities[row] == 0 && block.IsLinear[row];
        return Magnitude(row) + (repeatsOthers ? AllowanceWithoutUnknowns : sensitivities[row]);
    }

    private void FitRowScales(in MatrixView transposed)
    {
        // The scales first hold each equation's largest derivative.
        Array.Clear(RowScale);
        foreach ((int row, int column) in block.Entries)
        {
            RowScale[row] = Math.Max(RowScale[row], Math.Abs(transposed[column, row]));
        }

        for (int i = 0; i < Size; i++)
        {
            // Derivatives that are rounding errors must not be blown up to 1.
            double largest = RowScale[i];
            bool isAboveNoise = largest > RoundingNoise * Magnitude(i);
            RowScale[i] = isAboveNoise ? 1 / largest : 1 / Math.Max(Magnitude(i), 1);
        }
    }
}
