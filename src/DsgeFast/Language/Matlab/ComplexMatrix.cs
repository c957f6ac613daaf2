using System.Numerics;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Numbers of which some have an imaginary part, such as eigenvalues. It is no
/// <see cref="Matrix"/>, so code for real numbers refuses it. It is never traced.
/// </summary>
internal sealed record ComplexMatrix : Grid<Complex>
{
    private ComplexMatrix(ArraySize size, Complex[] items)
        : base(size.Rows, size.Columns, items) { }

    /// <summary>As in MATLAB, the result is real where no item has an imaginary part.</summary>
    public static Value Of(ArraySize size, Complex[] items)
    {
        if (Array.Exists(items, item => item.Imaginary != 0))
        {
            return new ComplexMatrix(size, items);
        }

        Scalar[] parts = Array.ConvertAll(items, item => new Scalar(item.Real));
        return new Matrix(size.Rows, size.Columns, parts);
    }

    public static MatlabException NotReal() =>
        new("the value is complex, where a real number is needed");

    /// <summary>Any matrix, with its items as complex numbers.</summary>
    public static ComplexMatrix From(Value value)
    {
        if (value is ComplexMatrix complex)
        {
            return complex;
        }

        Matrix real = value.AsMatrix();
        if (Array.Exists(real.Items, item => item.Trace is not null))
        {
            throw new MatlabException("a steady state cannot be computed from complex numbers");
        }

        Complex[] items = Array.ConvertAll(real.Items, item => new Complex(item.Number, 0));
        return new ComplexMatrix(real.Size(), items);
    }
}
