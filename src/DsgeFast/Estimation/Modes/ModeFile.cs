using System.Diagnostics.CodeAnalysis;
using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Estimation.Modes;

/// <summary>
/// The point that Dynare saves as <c>xparam1</c>, matched by name to what is now estimated.
/// </summary>
internal sealed class ModeFile
{
    private readonly string path;
    private readonly SourcePosition referrer;
    private readonly List<InputWarning> warnings = [];

    /// <summary>The estimated parameters for which it has no value.</summary>
    private readonly string[] missing;

    private ModeFile(string name, EstimatedParameter[] parameters, SourcePosition referrer)
    {
        this.referrer = referrer;
        path = PathOf(name);
        Dictionary<string, Value> saved = MatFile.Read(path, referrer);
        double[] values = ValuesIn(saved);
        string[] names = NamesIn(saved, parameters, values.Length);
        string[] estimated = [.. parameters.Select(parameter => parameter.Name)];
        missing = [.. estimated.Except(names)];
        if (missing.Length == estimated.Length && missing.Length > 0)
        {
            throw Fault(
                $"names none of the estimated parameters: it holds {Quoted(names)}. "
                    + "Remove the option mode_file"
            );
        }

        Point = Array.ConvertAll(parameters, ValueOf);
        RemarkOnNames(unused: [.. names.Except(estimated)]);
        RemarkOnHessian(saved.GetValueOrDefault("hh"), values.Length);
        bool isOfTheseParameters = missing.Length == 0 && names.Length == estimated.Length;
        if (isOfTheseParameters && saved.GetValueOrDefault("fval") is Matrix { Items: [var fval] })
        {
            Objective = fval.Number;
        }

        double ValueOf(EstimatedParameter parameter)
        {
            int place = Array.IndexOf(names, parameter.Name);
            return place >= 0 ? values[place] : parameter.Start;
        }
    }

    /// <summary>A parameter that the file does not name keeps its starting value.</summary>
    public double[] Point { get; }

    /// <summary>
    /// Its <c>fval</c>, or NaN. That is minus the log posterior after a search, but the log
    /// posterior itself in a <c>_mh_mode</c> file, and a user may have renamed either.
    /// </summary>
    public double Objective { get; } = double.NaN;

    /// <summary>The ways in which it does not fit the model.</summary>
    public IReadOnlyList<InputWarning> Warnings => warnings;

    /// <summary>Null where the command names none.</summary>
    /// <exception cref="InputException">It cannot be read, or is of no use.</exception>
    public static ModeFile? Of(ModelDefinition model)
    {
        if (model.Options.ModeFile is not { } name || model.Estimated.Length == 0)
        {
            return null;
        }

        return model.Files.During(() =>
            new ModeFile(name, model.Estimated, model.Options.Position)
        );
    }

    /// <summary>For a command that works at the starting values, whatever the file names.</summary>
    public static IEnumerable<InputWarning> WarningsWhereUnused(ModelDefinition model)
    {
        if (model.Options is { IsEstimation: true, ModeFile: not null })
        {
            const string Message =
                "This works at the starting values, not at those of the mode_file. For those, use "
                + "'run', or store them with 'estimate --sampler none --out DIR' and give --run DIR.";
            yield return new InputWarning(Message, model.Options.Position);
        }
    }

    /// <summary>Under <c>mode_compute=0</c> no search makes up for a value that it lacks.</summary>
    public void RequireComplete()
    {
        if (missing.Length > 0)
        {
            throw Fault(
                $"no longer fits the model: it has no value for {Quoted(missing)}. "
                    + "Choose another mode_file, or set mode_compute above 0"
            );
        }
    }

    public InputException Fault(string what) => Remark(what).AsError();

    public InputWarning Remark(string what) =>
        new($"The mode file '{path}' (option mode_file) {what}.", referrer);

    /// <summary>The extension may be left out.</summary>
    private static string PathOf(string name)
    {
        bool hasExtension = name.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        string full = TextFile.Resolve(modelFile: null, hasExtension ? name : name + ".mat");
        return TextFile.Exists(full) || !TextFile.Exists(name) ? full : name;
    }

    private double[] ValuesIn(Dictionary<string, Value> saved)
    {
        if (saved.GetValueOrDefault("xparam1") is not Matrix { IsVector: true } vector)
        {
            throw Fault("has no vector xparam1");
        }

        double[] values = [.. vector.Items.Select(item => item.Number)];
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            throw Fault("has a value in xparam1 that is not finite");
        }

        return values;
    }

    /// <summary>A file without names has its values in Dynare's order.</summary>
    private string[] NamesIn(
        Dictionary<string, Value> saved,
        EstimatedParameter[] parameters,
        int count
    )
    {
        Value? listed = saved.GetValueOrDefault("parameter_names");
        string[] names;
        if (IsListOfNames(listed))
        {
            HashSet<string> estimated = [.. parameters.Select(parameter => parameter.Name)];
            names = [.. listed.AsTexts().Select(written => OurName(written, estimated))];
        }
        else
        {
            names = [.. EstimatedStructure.DynareOrder(parameters).Select(i => parameters[i].Name)];
            warnings.Add(
                Remark("does not name its values, so nothing shows that they fit the model")
            );
        }

        if (names.Length != count)
        {
            throw Fault($"holds {count} values for {names.Length} parameters");
        }

        return names;
    }

    private static bool IsListOfNames([NotNullWhen(true)] Value? listed) =>
        listed switch
        {
            Cells { Items: [_, ..] items } => items.All(item =>
                item is Matrix { IsText: true, Rows: 1 }
            ),
            _ => listed is Matrix { IsText: true },
        };

    private void RemarkOnNames(string[] unused)
    {
        const string Misfit = "was made for another specification";
        if (missing.Length > 0)
        {
            warnings.Add(Remark($"{Misfit}: it has no value for {Quoted(missing)}"));
        }

        if (unused.Length > 0)
        {
            warnings.Add(Remark($"{Misfit}: it holds {Quoted(unused)}, not estimated here"));
        }
    }

    private void RemarkOnHessian(Value? hessian, int size)
    {
        if (
            hessian is Matrix { Items.Length: > 0 } given
            && (given.Rows, given.Columns) != (size, size)
        )
        {
            warnings.Add(
                Remark(
                    $"has a {given.Rows} by {given.Columns} Hessian hh for {size} values. "
                        + "The Hessian is computed anew"
                )
            );
        }
    }

    private static string Quoted(string[] names) =>
        Spelling.List(names.Select(name => $"'{name}'"));

    /// <summary>From any of the ways in which a mode file names what is estimated.</summary>
    private static string OurName(string written, HashSet<string> estimated) =>
        written.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["corr", string first, string second] => CorrelationName(first, second, estimated),
            [string word] when !estimated.Contains(word) => DeviationName(word, estimated),
            _ => written,
        };

    /// <summary>The model's file may have the pair the other way round.</summary>
    private static string CorrelationName(string first, string second, HashSet<string> estimated)
    {
        string reversed = $"CC_{second}_{first}";
        return estimated.Contains(reversed) ? reversed : $"CC_{first}_{second}";
    }

    /// <summary>
    /// From a bare shock or observable, or a measurement error's <c>SE_EOBS_y</c>. Any other word
    /// stays as it is.
    /// </summary>
    private static string DeviationName(string word, HashSet<string> estimated)
    {
        bool hasPrefix = word.StartsWith("SE_", StringComparison.Ordinal);
        string name = hasPrefix ? word.Replace("_EOBS_", "_") : $"SE_{word}";
        return estimated.Contains(name) ? name : word;
    }
}
