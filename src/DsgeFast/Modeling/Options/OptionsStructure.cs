using System.Globalization;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Options;

/// <summary>
/// <c>options_</c> as MATLAB code reads it, and the passage between its values and the text of
/// options. It is put together when first read, which most files never do.
/// </summary>
internal sealed class OptionsStructure
{
    private readonly List<(string Path, Value Value)> changes = [];
    private FieldTree? fields;

    public Struct Read() => UpToDate().Read();

    /// <summary>Null where there is no such field.</summary>
    public Value? Find(string path) => UpToDate().Find(path);

    public void Set(string path, Value value) => changes.Add((path, value));

    public void Remove(string path) => UpToDate().Remove(path);

    /// <summary>An option's value as a field holds it: numbers where it can, and else text.</summary>
    public static Matrix ValueOf(Option option)
    {
        string text = option.Value ?? "1";
        string[] items = text.Split([' ', ',', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = [.. items.SelectMany(OptionReaders.Expand)];
        bool isNumeric = numbers.Length > 0 && !numbers.Contains(double.NaN);
        return isNumeric ? Matrix.Column(numbers) : Matrix.Of(text);
    }

    /// <summary>A field's value as a command would write it.</summary>
    public static string TextOf(Value value)
    {
        if (value is Cells or Matrix { IsText: true })
        {
            return string.Join(' ', value.AsTexts());
        }

        string[] numbers = Array.ConvertAll(value.AsMatrix().Items, item =>
            item.Number.ToString("R", CultureInfo.InvariantCulture)
        );
        return numbers is [var only] ? only : $"[{string.Join(' ', numbers)}]";
    }

    private FieldTree UpToDate()
    {
        if (fields is null)
        {
            fields = new FieldTree();
            fields.Replace(OptionFields.AtStart);
        }

        foreach ((string path, Value value) in changes)
        {
            fields.Set(OptionFields.AsSpelt(path), value);
        }

        changes.Clear();
        return fields;
    }
}
