namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that compare strings, and look for one within or among others.</summary>
internal sealed class TextComparisons(Arithmetic math)
{
    private const StringComparison Exactly = StringComparison.Ordinal;
    private const StringComparison InAnyCase = StringComparison.OrdinalIgnoreCase;

    public Value? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("strcmp", [var a, var b]) => Compare(a, b, Exactly, length: null),
            ("strcmpi", [var a, var b]) => Compare(a, b, InAnyCase, length: null),
            ("strncmp", [var a, var b, var n]) => Compare(
                a,
                b,
                Exactly,
                math.Integer(n.AsScalar())
            ),
            ("strncmpi", [var a, var b, var n]) => Compare(
                a,
                b,
                InAnyCase,
                math.Integer(n.AsScalar())
            ),

            ("strmatch", [var text, var among]) => Match(text, among, isWhole: false),
            ("strmatch", [var text, var among, _]) => Match(text, among, isWhole: true),
            ("strfind", [var texts, Matrix part]) => Texts.ForEach(texts, text =>
                Find(text, part.AsText())
            ),
            ("contains", [var texts, var parts]) => HasAny(texts, parts, (a, b) =>
                a.Contains(b, Exactly)
            ),
            ("startsWith", [var texts, var parts]) => HasAny(texts, parts, (a, b) =>
                a.StartsWith(b, Exactly)
            ),
            ("endsWith", [var texts, var parts]) => HasAny(texts, parts, (a, b) =>
                a.EndsWith(b, Exactly)
            ),
            _ => null,
        };

    /// <summary>Where a part begins in a text, from 0. They may overlap.</summary>
    public static int[] Occurrences(string text, string part)
    {
        List<int> starts = [];
        int start = part == "" ? -1 : text.IndexOf(part, Exactly);
        while (start >= 0)
        {
            starts.Add(start);
            start = text.IndexOf(part, start + 1, Exactly);
        }

        return [.. starts];
    }

    private static Matrix Find(string text, string part)
    {
        int[] starts = Occurrences(text, part);
        return starts is [] ? Matrix.Empty : Matrix.Of(1, starts.Length, (_, j) => starts[j] + 1);
    }

    private static Matrix HasAny(Value texts, Value parts, Func<string, string, bool> has) =>
        Texts.TestEach(texts, text => Texts.ListOf(parts).Any(part => has(text, part)));

    /// <summary>
    /// The indices of the strings that begin with the text, or are it in whole. As in a character
    /// matrix, they count as filled with spaces to the longest.
    /// </summary>
    private static Matrix Match(Value text, Value among, bool isWhole)
    {
        if (text is Cells { Items.Length: not 1 })
        {
            throw text.Mismatch("a single string");
        }

        string wanted = text.AsText();
        string[] candidates = among is Matrix { Items: [] } ? [] : among.AsTexts();
        double[] indices =
        [
            .. candidates.Index().Where(one => Matches(one.Item)).Select(one => one.Index + 1.0),
        ];
        return Matrix.Column(indices);

        bool Matches(string candidate) =>
            isWhole
                ? candidate.TrimEnd(' ') == wanted.TrimEnd(' ')
                : candidate.PadRight(wanted.Length).StartsWith(wanted, Exactly);
    }

    /// <summary>
    /// What is not text equals nothing. A length compares only so many characters.
    /// </summary>
    private static bool AreEqual(Value a, Value b, StringComparison comparison, int? length)
    {
        if (a is Unknown || b is Unknown)
        {
            throw (a as Unknown ?? b).Mismatch("a string");
        }

        if (a is not Matrix { IsText: true } first || b is not Matrix { IsText: true } second)
        {
            return false;
        }

        if (length is not { } most)
        {
            bool isSameSize = first.Size() == second.Size();
            return isSameSize && string.Equals(Flat(first), Flat(second), comparison);
        }

        return string.Compare(Flat(first), 0, Flat(second), 0, Math.Max(most, 0), comparison) == 0;

        static string Flat(Matrix text) =>
            string.Concat(text.Items.Select(code => (char)code.Number));
    }

    /// <summary>Beside a cell array, each row of a character matrix is a string.</summary>
    private static Cells AsCells(Value value) =>
        value switch
        {
            Cells cells => cells,
            Matrix { IsText: true, Rows: > 1 } text => Cells.Column(Texts.RowsOf(text)),
            _ => Cells.Of(value),
        };

    private Matrix Compare(Value a, Value b, StringComparison comparison, int? length)
    {
        if (a is not Cells && b is not Cells)
        {
            return Matrix.Of(AreEqual(a, b, comparison, length));
        }

        Cells first = AsCells(a);
        Cells second = AsCells(b);
        Cells larger = first.Items is [_] ? second : first;
        if (second.Items is not [_] && second.Size() != larger.Size())
        {
            throw new MatlabException("the lists of strings differ in size");
        }

        math.Spend(WorkCost.Listing(larger.Items.Length));
        return Matrix.Of(larger.Rows, larger.Columns, Item).ToLogical();

        Scalar Item(int i, int j)
        {
            Value x = first[i % first.Rows, j % first.Columns];
            Value y = second[i % second.Rows, j % second.Columns];
            return AreEqual(x, y, comparison, length) ? 1 : 0;
        }
    }
}
