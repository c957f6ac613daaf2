namespace DsgeFast.Language.Matlab;

/// <summary>What matrices and cell arrays share: items in column-major order.</summary>
internal abstract record Grid<T>(int Rows, int Columns, T[] Items) : Value
{
    public T this[int row, int column] => Items[column * Rows + row];

    /// <summary>Room for the items of a new array, if within the limit.</summary>
    public static T[] Allocate(long rows, long columns)
    {
        if (Math.Max(rows, 1) * Math.Max(columns, 1) > Limits.ArrayElements)
        {
            throw MatlabException.ArrayTooLarge();
        }

        return new T[rows * columns];
    }

    /// <summary>The items of a new array, computed column by column, if within the limit.</summary>
    public static T[] Fill(long rows, long columns, Func<int, int, T> item)
    {
        T[] items = Allocate(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                items[j * rows + i] = item(i, j);
            }
        }

        return items;
    }

    /// <summary>Those of a vector keep their order.</summary>
    protected T[] TransposedItems() =>
        Rows == 1 || Columns == 1 ? Items : Fill(Columns, Rows, (i, j) => this[j, i]);
}
