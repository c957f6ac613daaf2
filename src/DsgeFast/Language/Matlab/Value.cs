namespace DsgeFast.Language.Matlab;

/// <summary>
/// An immutable MATLAB value: a <see cref="Matrix"/>, a <see cref="Cube"/>, <see cref="Cells"/>, a
/// <see cref="Struct"/>, a <see cref="StructArray"/>, a <see cref="Handle"/>, an
/// <see cref="IntegerArray"/> or <see cref="Unknown"/>. Asking one for what it is not fails.
/// </summary>
internal abstract record Value
{
    public ArraySize Size() =>
        this switch
        {
            Matrix matrix => new ArraySize(matrix.Rows, matrix.Columns),
            ComplexMatrix matrix => new ArraySize(matrix.Rows, matrix.Columns),
            Cells cells => new ArraySize(cells.Rows, cells.Columns),
            StructArray structures => new ArraySize(structures.Rows, structures.Columns),
            Struct or Handle => new ArraySize(1, 1),
            _ => throw Mismatch("an array of two dimensions"),
        };

    /// <summary>The length along each dimension: two of them, or a cube's three.</summary>
    public int[] Dimensions() =>
        this is Cube cube ? [cube.Rows, cube.Columns, cube.Pages] : [Size().Rows, Size().Columns];

    public Matrix AsMatrix() =>
        this switch
        {
            Matrix matrix => matrix,
            ComplexMatrix => throw ComplexMatrix.NotReal(),
            _ => throw Mismatch("a number or a matrix"),
        };

    public Scalar AsScalar() =>
        AsMatrix().Items switch
        {
            [var only] => only,
            _ => throw Mismatch("a single number"),
        };

    public Struct AsStruct() =>
        this switch
        {
            Struct structure => structure,
            _ => throw Mismatch("a structure"),
        };

    /// <summary>
    /// A row of cells counts as its strings joined, so that code for Dynare 4, whose names were not
    /// in cells, runs too.
    /// </summary>
    public string AsText()
    {
        if (this is Matrix { IsText: true, Rows: <= 1 } text)
        {
            return text.Rows == 0 ? "" : text.RowText(0);
        }

        if (this is Cells { Rows: 1 } cells && cells.Items.All(item => item is Matrix))
        {
            return string.Concat(cells.AsTexts());
        }

        throw Mismatch("a string");
    }

    /// <summary>The strings of a cell array, or the rows of a character matrix.</summary>
    public string[] AsTexts() =>
        this switch
        {
            Cells cells => Array.ConvertAll(cells.Items, item => item.AsText()),
            Matrix { IsText: true } text => text.UnpaddedRows(),
            _ => throw Mismatch("strings"),
        };

    /// <summary>Where this value is unknown, the failure carries the first cause on.</summary>
    public virtual MatlabException Mismatch(string wanted) =>
        new($"{wanted} is needed", this as Unknown);
}
