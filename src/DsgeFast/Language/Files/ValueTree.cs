using DsgeFast.Language.Matlab;

namespace DsgeFast.Language.Files;

/// <summary>Walks over values that hold other values, within limits.</summary>
internal static class ValueTree
{
    /// <summary>About what a .mat file spends on an array's tag, size and name.</summary>
    private const int BytesOfHeader = 64;

    /// <summary>
    /// About the size of some values in a .mat file. The count stops once it is above the limit,
    /// since a loop can nest one cell in another so that it counts 2^n times.
    /// </summary>
    public static long Bytes(IEnumerable<Value> values, long limit)
    {
        long bytes = 0;
        foreach (Value value in All(values))
        {
            int numbers = value is ComplexMatrix z ? 2 * z.Items.Length : NumbersOf(value).Length;
            bytes += BytesOfHeader + (long)sizeof(double) * numbers;
            if (bytes > limit)
            {
                break;
            }
        }

        return bytes;
    }

    /// <summary>
    /// Whether it holds a formula or a function, which belong to one interpreter.
    /// </summary>
    public static bool IsBound(Value whole) =>
        All([whole])
            .Any(value => value is Handle || NumbersOf(value).Any(x => x.Trace is not null));

    /// <summary>The values, and all that they hold at any depth.</summary>
    public static IEnumerable<Value> All(IEnumerable<Value> values)
    {
        Stack<IEnumerator<Value>> open = new([values.GetEnumerator()]);
        while (open.TryPeek(out IEnumerator<Value>? innermost))
        {
            if (innermost.MoveNext())
            {
                yield return innermost.Current;
                open.Push(PartsOf(innermost.Current).GetEnumerator());
            }
            else
            {
                open.Pop().Dispose();
            }
        }
    }

    /// <summary>None for a value that is not an array of numbers.</summary>
    public static Scalar[] NumbersOf(Value value) =>
        value switch
        {
            Matrix matrix => matrix.Items,
            Cube cube => cube.Items,
            _ => [],
        };

    private static IEnumerable<Value> PartsOf(Value value) =>
        value switch
        {
            IntegerArray integers => [integers.Numbers],
            Cells cells => cells.Items,
            Struct structure => structure.Fields.Values,
            StructArray structures => structures.Items,
            _ => [],
        };
}
