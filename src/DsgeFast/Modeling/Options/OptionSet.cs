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
    private readonly OptionsStructure structure = new();
    private InputWarning? likelihoodObstacle;
    private InputWarning? priorObstacle;

    public OptionValues InForce => new(inForce.Values);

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
            Keep(row, option);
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
    public Struct Read() => structure.Read();

    /// <summary>Sets a field of <c>options_</c> for the code to read, and changes no option.</summary>
    public void Show(string path, Value value) => structure.Set(path, value);

    /// <summary>An assignment to a field of <c>options_</c>, or with no path to all of it.</summary>
    public void Write(string path, Value value, SourcePosition position)
    {
        if (value is Struct whole)
        {
            WriteChangedFields(path, whole, position);
            return;
        }

        if (!OptionTable.IsHarmlessField(path))
        {
            Obey(path, value, position);
        }

        structure.Set(path, value);
    }

    /// <summary>The options as they stand at a command, parsed.</summary>
    public ModelOptions Build(SourcePosition position, bool isEstimation)
    {
        OptionValues values = InForce;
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

    private void WriteChangedFields(string path, Struct whole, SourcePosition position)
    {
        Value? existing = path == "" ? structure.Read() : structure.Find(path);
        Struct before = existing as Struct ?? new Struct([]);
        foreach (string name in before.Fields.Keys.Except(whole.Fields.Keys))
        {
            Remove(Inside(name));
        }

        foreach ((string name, Value value) in whole.ChangedSince(before))
        {
            Write(Inside(name), value, position);
        }

        string Inside(string name) => path == "" ? name : $"{path}.{name}";
    }

    /// <summary>An option whose field is gone is as if it had never been given.</summary>
    private void Remove(string path)
    {
        if (structure.Find(path) is Struct inner)
        {
            foreach (string name in inner.Fields.Keys)
            {
                Remove($"{path}.{name}");
            }
        }

        if (OptionTable.FindField(path) is { } row)
        {
            inForce.Remove(row.Name);
        }

        structure.Remove(path);
    }

    private void Obey(string path, Value value, SourcePosition position)
    {
        if (OptionTable.FindField(path) is not { } row)
        {
            CheckFieldWithoutRow(path, value, position);
            return;
        }

        if (value is Unknown cause)
        {
            throw cause.Refusal($"options_.{path}");
        }

        // Dynare marks an option that is not given by an empty matrix or by NaN.
        if (value is Matrix { Items: [] or [{ Number: double.NaN }] } or Cells { Items: [] })
        {
            inForce.Remove(row.Name);
        }
        else if (row.StaysInForce)
        {
            Set(new Option(position, row.Name, OptionsStructure.TextOf(value)), "options_");
        }
        else
        {
            string message = $"options_.{path} cannot be set. Give the option to its command.";
            throw new InputException(message, position);
        }
    }

    /// <summary>Dynare reads no field but its own, so any other is only the file's to read.</summary>
    private void CheckFieldWithoutRow(string path, Value value, SourcePosition position)
    {
        if (OptionFields.IsHarmless(path) || value.IsSameAs(structure.Find(path)))
        {
            return;
        }

        if (OptionFields.IsRefused(path))
        {
            throw new InputException($"Setting options_.{path} is not supported.", position);
        }

        string suggestion = Spelling.Suggest(path, LikelyNames());
        string message = $"options_.{path} is no option that we know, and has no effect.";
        warnings.Add(new InputWarning(message + suggestion, position));
    }

    private void Keep(DynareOption row, Option option)
    {
        inForce[option.Name] = option;
        structure.Set(row.Field, OptionsStructure.ValueOf(option));
        foreach (Option implied in OutputRows.ImpliedBy(option))
        {
            Set(implied, option.Name);
        }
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

        string suggestion = Spelling.Suggest(option.Name, LikelyNames());
        string message = $"The option '{option.Name}' of {command} is not known.{suggestion}";
        return new InputException(message, option.Position);
    }

    private static IEnumerable<string> LikelyNames() =>
        OptionTable
            .All.Where(row =>
                row is { StaysInForce: true, Use: OptionUse.Used or OptionUse.LeftOut }
            )
            .Select(row => row.Name);
}
