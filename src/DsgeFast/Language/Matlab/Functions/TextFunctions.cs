using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that build, trim, split and join strings.</summary>
internal sealed class TextFunctions(Arithmetic math)
{
    private const string Spaces = " \t\n\v\f\r\0";

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("strtok", [Matrix text]) => FirstToken(text.AsText(), Spaces),
            ("strtok", [Matrix text, var marks]) => FirstToken(text.AsText(), marks.AsText()),
            _ => One(call) is { } value ? [value] : null,
        };

    /// <summary>The token, and the rest from the mark after it.</summary>
    private static Value[] FirstToken(string text, string marks)
    {
        string rest = text.TrimStart(marks.ToCharArray());
        int length = rest.TakeWhile(c => !marks.Contains(c)).Count();
        return [Matrix.Of(rest[..length]), Matrix.Of(rest[length..])];
    }

    private static Matrix MapCharacters(Matrix text, Func<char, char> change) =>
        text.IsText ? text.Map(code => change((char)code.Number)) with { IsText = true } : text;

    private static Matrix TestCharacters(Matrix text, Func<char, bool> test) =>
        text.Map(code => text.IsText && test((char)code.Number) ? 1 : 0).ToLogical();

    /// <summary>A character matrix loses the columns that are blank in every row.</summary>
    private static Matrix Trimmed(Matrix text, bool trimsStart)
    {
        if (!text.IsText && text.Items is not [])
        {
            throw text.Mismatch("a string");
        }

        int[] filled = [.. Enumerable.Range(0, text.Columns).Where(IsFilled)];
        if (filled is [])
        {
            return Matrix.Of("");
        }

        int first = trimsStart ? filled[0] : 0;
        Matrix kept = Matrix.Of(text.Rows, filled[^1] + 1 - first, (i, j) => text[i, first + j]);
        return kept with { IsText = true };

        bool IsFilled(int j) =>
            Enumerable.Range(0, text.Rows).Any(i => !Spaces.Contains((char)text[i, j].Number));
    }

    /// <summary>Item by item. Only strings outside cells lose the spaces at their ends.</summary>
    private static Value Concatenated(Value[] parts)
    {
        Cells[] cells = [.. parts.OfType<Cells>()];
        string[][] lists = Array.ConvertAll(parts, StringsOf);
        int count = lists.Select(list => list.Length).FirstOrDefault(length => length != 1, 1);
        if (lists.Any(list => list.Length != 1 && list.Length != count))
        {
            throw MatlabException.Raised("the arguments of strcat differ in size");
        }

        string[] joined = [.. Enumerable.Range(0, count).Select(Joined)];
        if (cells is [])
        {
            return joined is [var only] ? Matrix.Of(only) : Texts.PaddedRows(joined);
        }

        Cells column = Cells.Column(joined);
        Cells? like = Array.Find(cells, one => one.Items.Length == count);
        return like is null ? column : like with { Items = column.Items };

        string Joined(int k) => string.Concat(lists.Select(list => list[k % list.Length]));
    }

    private static string[] StringsOf(Value part) =>
        part is Matrix { Items: [] } ? [""] : part.AsTexts();

    private static string Replaced(string text, string old, string replacement)
    {
        // MATLAB puts a replacement for each match, even where they overlap.
        int[] starts = TextComparisons.Occurrences(text, old);
        List<string> pieces = [];
        int done = 0;
        foreach (int start in starts)
        {
            pieces.Add(start > done ? text[done..start] : "");
            done = start + old.Length;
        }

        if ((long)starts.Length * replacement.Length > Limits.ArrayElements)
        {
            throw new MatlabException($"a text exceeds {Limits.ArrayElements:N0} characters");
        }

        return string.Join(replacement, pieces.Append(text[done..]));
    }

    /// <summary>Several delimiters in a row count as one.</summary>
    private static Cells Split(string text, IEnumerable<string> delimiters)
    {
        string[] marks =
        [
            .. delimiters.Select(FormatReader.Unescaped).OrderByDescending(d => d.Length),
        ];
        string[] parts = text.Split(marks, StringSplitOptions.None);
        return Texts.Row(parts.Where((part, k) => part != "" || k == 0 || k == parts.Length - 1));
    }

    private Value? One(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("deblank", [var texts]) => ChangeEach(texts, text => Trimmed(text, trimsStart: false)),
            ("strtrim", [var texts]) => ChangeEach(texts, text => Trimmed(text, trimsStart: true)),
            ("upper" or "toupper", [var texts]) => ChangeEach(texts, text =>
                MapCharacters(text, char.ToUpperInvariant)
            ),
            ("lower" or "tolower", [var texts]) => ChangeEach(texts, text =>
                MapCharacters(text, char.ToLowerInvariant)
            ),
            ("isspace", [Matrix text]) => TestCharacters(text, char.IsWhiteSpace),
            ("isletter", [Matrix text]) => TestCharacters(text, char.IsLetter),
            ("isvarname", [var a]) => Matrix.Of(
                a is Matrix { IsText: true } && Scanner.IsName(a.AsText())
            ),

            ("char", [Matrix codes]) => AsCharacters(codes),
            ("char", [_, ..] parts) => Texts.PaddedRows([.. parts.SelectMany(RowsIn)]),
            ("strvcat", var parts) => Texts.PaddedRows([
                .. parts.SelectMany(RowsIn).Where(row => row != ""),
            ]),
            ("cellstr", [Cells cells]) => Texts.ForEach(cells, Matrix.Of),
            ("cellstr", [Matrix { Rows: 0 }]) => Cells.Of(Matrix.Of("")),
            ("cellstr", [var texts]) => Cells.Column(texts.AsTexts()),
            ("blanks", [var count]) => AsCharacters(
                Matrix.Filled(new(1, Math.Max(math.Integer(count.AsScalar()), 0)), ' ')
            ),
            ("newline", []) => Matrix.Of("\n"),

            ("strcat", [_, ..] parts) => Concatenated(parts),
            ("strjoin", [Cells texts]) => Matrix.Of(string.Join(' ', texts.AsTexts())),
            ("strjoin", [Cells texts, Matrix mark]) => Matrix.Of(
                string.Join(FormatReader.Unescaped(mark.AsText()), texts.AsTexts())
            ),
            ("strsplit", [var text]) => Split(text.AsText(), Spaces.Select(space => $"{space}")),
            ("strsplit", [var text, var marks]) => Split(text.AsText(), Texts.ListOf(marks)),
            ("strrep", [var texts, Matrix old, Matrix other]) => Texts.ForEach(texts, text =>
                Matrix.Of(Replaced(text, old.AsText(), other.AsText()))
            ),
            _ => null,
        };

    private Matrix AsCharacters(Matrix codes) =>
        codes.Map(code => Math.Floor(math.Fix(code))) with
        {
            IsText = true,
        };

    /// <summary>An empty string counts as a row.</summary>
    private IEnumerable<string> RowsIn(Value part) =>
        part switch
        {
            Cells cells => cells.Items.SelectMany(item => RowsIn(item.AsMatrix())),
            Matrix { Items: [] } => [""],
            _ => Texts.RowsOf(AsCharacters(part.AsMatrix())),
        };

    /// <summary>Changes a character array, or each one in a cell array.</summary>
    private Value ChangeEach(Value texts, Func<Matrix, Matrix> change)
    {
        if (texts is not Cells cells)
        {
            return change(texts.AsMatrix());
        }

        Value[] items = new Value[cells.Items.Length];
        for (int k = 0; k < items.Length; k++)
        {
            math.Descend(cells.Items[k]);
            items[k] = ChangeEach(cells.Items[k], change);
        }

        return new Cells(cells.Rows, cells.Columns, items);
    }
}
