using System.Globalization;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The file of <c>load_params_and_steady_state</c>, each line of which holds a name and a number.
/// </summary>
internal static class SavedValues
{
    /// <summary>Names that the model does not declare are passed over.</summary>
    public static void Load(Command command, ModelFile file, Calibration calibration)
    {
        string path = TextFile.Resolve(file.Path, WritingCommands.FileNameIn(command));
        string[] lines = TextFile.Read(path, command.Position).Split('\n');
        for (int i = 0; i < lines.Length; i++)
        {
            if (string.IsNullOrWhiteSpace(lines[i]))
            {
                continue;
            }

            string[] words = lines[i].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (words is not [string name, string text] || !TryParse(text, out double number))
            {
                SourcePosition position = new(path, Line: i + 1);
                throw new InputException(
                    "A name and a number are expected on this line.",
                    position
                );
            }

            if (file.Symbols.Find(name) is { } symbol)
            {
                calibration.Set(symbol, Matrix.Of(number));
            }
        }
    }

    private static bool TryParse(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
}
