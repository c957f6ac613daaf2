using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Reads <c>shocks</c> blocks into the covariances of shocks and measurement errors.
/// </summary>
internal sealed class ShocksBlockReader(
    SymbolTable symbols,
    NoiseCalibration noise,
    NumberEvaluator evaluator,
    List<InputWarning> warnings
)
{
    public void Read(ShocksBlock block)
    {
        // With these options a block holds, and overwrites, only paths for other commands.
        if (block.Options.Has("surprise") || block.Options.Exists(Keywords.IsLearntLater))
        {
            if (block.Entries is [ShockEntry first, ..])
            {
                const string Message = "With surprise or learnt_in, a block holds only paths.";
                throw new InputException(Message, first.First.Position);
            }

            return;
        }

        if (block.Options.Has("overwrite"))
        {
            noise.Shocks.Clear();
            noise.Errors.Clear();
        }

        block.Entries.ForEach(Read);
        noise.Shocks.ApplyCorrelations();
        noise.Errors.ApplyCorrelations();
        noise.RestoreOverrides();
    }

    private void Read(ShockEntry line)
    {
        Syntax syntax = line.Value;
        string name = line.First.Name;
        if (IsUnobservedVariable(name))
        {
            string message = $"'{name}' is not in varobs, so its measurement error is ignored.";
            warnings.Add(new InputWarning(message, line.First.Position));
            return;
        }

        NoiseEntry entry = noise.EntryOf(line.First, line.Second);
        Value value = evaluator.Evaluate(syntax, $"shocks; var {name} ...");
        double number = value.NumberOrNaN();
        if (value is not Unknown && !IsValid(number, line.Form, entry))
        {
            string form = line.Form.ToString().ToLowerInvariant();
            throw new InputException(
                $"{number} is not a valid {form} for '{name}'.",
                syntax.Position
            );
        }

        Set(entry, line.Form, value);
    }

    private bool IsUnobservedVariable(string name) =>
        symbols.Find(name) is { Kind: SymbolKind.Variable } && !noise.Errors.Names.Contains(name);

    private static bool IsValid(double number, ShockForm form, NoiseEntry entry) =>
        form switch
        {
            ShockForm.Correlation => Math.Abs(number) <= 1,
            ShockForm.Variance when entry.IsVariance => double.IsFinite(number) && number >= 0,
            _ => double.IsFinite(number),
        };

    private static void Set(NoiseEntry entry, ShockForm form, Value value)
    {
        if (form == ShockForm.Correlation)
        {
            entry.Builder.SetCorrelation(entry.Row, entry.Column, value);
            return;
        }

        Value covariance = form == ShockForm.Deviation ? Square(value) : value;
        entry.Builder.SetCovariance(entry.Row, entry.Column, covariance);
    }

    private static Value Square(Value value)
    {
        double number = value.NumberOrNaN();
        return value is Unknown ? value : Matrix.Of(number * number);
    }
}
