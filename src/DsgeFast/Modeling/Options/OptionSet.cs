using System.Globalization;
using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Options;

/// <summary>
/// The options in force while a file runs. As in Dynare's <c>options_</c>, one that a command sets
/// stays in force for later commands.
/// </summary>
internal sealed class OptionSet(string file, List<InputWarning> warnings)
{
    private readonly Dictionary<string, Option> inForce = [];
    private InputWarning? likelihoodObstacle;
    private InputWarning? priorObstacle;

    /// <summary>
    /// Puts an option in force, or refuses it, as the <see cref="OptionTable"/> says.
    /// </summary>
    public void Set(Option option, string command)
    {
        if (OptionTable.Find(option.Name) is not { StaysInForce: true } row)
        {
            throw NotKnown(option, command);
        }

        if (row.Use is OptionUse.Used or OptionUse.LeftOut or OptionUse.Harmless)
        {
            Keep(option);
            return;
        }

        bool switchesItOff = command == "options_" && option.Value == "0";
        if (!switchesItOff)
        {
            string message = $"The option {option.Name} is not supported.";
            Refuse(row.Use, new InputWarning(message, option.Position));
        }
    }

    /// <summary>
    /// Notes a block or command that we lack and that only estimation depends on.
    /// </summary>
    public void NoteUnsupported(Command command, bool changesLikelihood)
    {
        OptionUse use = changesLikelihood
            ? OptionUse.RefusedForLikelihood
            : OptionUse.RefusedForPrior;
        Refuse(use, new InputWarning($"{command.Keyword} is not supported.", command.Position));
    }

    /// <summary>The structure <c>options_</c>, for MATLAB code to read.</summary>
    public Struct Read()
    {
        Dictionary<string, Value> fields = [];
        foreach ((string name, Option option) in inForce)
        {
            fields[name] = ToMatlab(option);
        }

        return new Struct(fields);
    }

    /// <summary>An assignment to a field of <c>options_</c>.</summary>
    public void Write(string field, Value value, SourcePosition position)
    {
        if (OptionTable.IsHarmlessField(field))
        {
            return;
        }

        if (value is Unknown cause)
        {
            throw cause.Refusal($"options_.{field}");
        }

        string name = OptionTable.FindField(field)?.Name ?? field.ToLowerInvariant();
        if (value is Matrix { Items: [] })
        {
            inForce.Remove(name);
            return;
        }

        Set(new Option(position, name, FromMatlab(value)), "options_");
    }

    /// <summary>The options as they stand at a command, parsed.</summary>
    public ModelOptions Build(SourcePosition position, bool isEstimation)
    {
        OptionValues values = new(inForce.Values);
        ModelOptions options = ModelOptionsReader.Read(values, file, position, isEstimation);
        if (isEstimation && options.Order > 1)
        {
            const string Message =
                "The model is taken at first order, "
                + "so the likelihood is the Kalman filter's, not a particle filter's.";
            warnings.Add(new InputWarning(Message, values.PositionOf(ModelRows.Order)));
        }

        return options with
        {
            LikelihoodObstacle = likelihoodObstacle ?? options.LikelihoodObstacle,
            PriorObstacle = priorObstacle,
        };
    }

    private void Keep(Option option)
    {
        if (option.Name == OutputRows.Print.Name)
        {
            inForce.Remove(OutputRows.NoPrint.Name);
        }

        inForce[option.Name] = option;
    }

    /// <summary>What spoils only estimation is kept, to be refused if that is asked for.</summary>
    private void Refuse(OptionUse use, InputWarning cause)
    {
        switch (use)
        {
            case OptionUse.RefusedForPrior:
                priorObstacle = cause;
                break;
            case OptionUse.RefusedForLikelihood:
                likelihoodObstacle = cause;
                break;
            default:
                throw cause.AsError();
        }
    }

    private static InputException NotKnown(Option option, string command)
    {
        if (option.Name == "")
        {
            string syntax = $"Syntax error: '{option.Value}' is not an option of {command}.";
            return new InputException(syntax, option.Position);
        }

        IEnumerable<string> likely = OptionTable
            .All.Where(IsWorthSuggesting)
            .Select(row => row.Name);
        string suggestion = Spelling.Suggest(option.Name, likely);
        string message = $"The option '{option.Name}' of {command} is not known.{suggestion}";
        return new InputException(message, option.Position);
    }

    private static bool IsWorthSuggesting(DynareOption row) =>
        row is { StaysInForce: true, Use: OptionUse.Used or OptionUse.LeftOut };

    private static Matrix ToMatlab(Option option)
    {
        string text = option.Value ?? "1";
        bool isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out double number);
        return isNumber ? Matrix.Of(number) : Matrix.Of(text);
    }

    private static string FromMatlab(Value value)
    {
        if (value is Matrix { IsText: true })
        {
            return value.AsText();
        }

        IEnumerable<string> numbers = value.AsMatrix().Items.Select(ExactText);
        return string.Join(' ', numbers);
    }

    private static string ExactText(Scalar item) =>
        item.Number.ToString("R", CultureInfo.InvariantCulture);
}
