using DsgeFast.Language;

namespace DsgeFast.Modeling.Options;

/// <summary>The rows of one family of the <see cref="OptionTable"/>.</summary>
internal sealed class OptionRows
{
    private readonly List<DynareOption> options = [];
    private readonly List<string> harmlessStructures = [];

    public IReadOnlyList<DynareOption> Options => options;

    /// <summary>Structures in <c>options_</c> whose fields are harmless, but for rows.</summary>
    public IReadOnlyList<string> HarmlessStructures => harmlessStructures;

    /// <summary>An option that is obeyed, and stays in force for later commands.</summary>
    /// <param name="name">Dynare's name, in lower case.</param>
    /// <param name="read">From the option as written to its value.</param>
    /// <param name="field">Its path in <c>options_</c>, where that is not its name.</param>
    public DynareOption<T> Used<T>(string name, Func<Option, T> read, string? field = null)
    {
        DynareOption<T> option = new(name, read) { Field = field ?? name };
        options.Add(option);
        return option;
    }

    /// <summary>An option that one command obeys, and that is gone after it.</summary>
    public DynareOption<T> OfCommand<T>(string name, Func<Option, T> read)
    {
        DynareOption<T> option = new(name, read) { StaysInForce = false };
        options.Add(option);
        return option;
    }

    /// <summary>Options whose values nothing reads, from a list of their names.</summary>
    public void Add(OptionUse use, string names, bool staysInForce = true)
    {
        foreach (string name in Keywords.Words(names))
        {
            options.Add(new DynareOption(name, use) { StaysInForce = staysInForce });
        }
    }

    public void AddHarmlessStructures(string names) =>
        harmlessStructures.AddRange(Keywords.Words(names));
}
