using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>What names mean in the code that is running: the base's, or one call's.</summary>
internal sealed record Scope
{
    /// <summary>The variables, of which some may be drafts.</summary>
    public Dictionary<string, Value> Slots { get; init; } = [];

    /// <summary>The variables, as plain values.</summary>
    public Dictionary<string, Value> Variables
    {
        get
        {
            Settle();
            return Slots;
        }
    }

    /// <summary>The names that have been given a draft since the last settling.</summary>
    public HashSet<string> Drafted { get; } = [];

    /// <summary>The names that are declared <c>global</c>.</summary>
    public HashSet<string> Globals { get; } = [];

    /// <summary>The <c>.m</c> file whose local functions can be called.</summary>
    public List<Statement> File { get; init; } = [];

    /// <summary>The function that is running, if any.</summary>
    public MatlabFunction? Function { get; init; }

    /// <summary>The scope from which that function was called.</summary>
    public Scope? Outer { get; init; }

    /// <summary>Where that function is nested, the scope of the one around it.</summary>
    public Scope? Parent { get; init; }

    /// <summary>Where a handle is running, the scope whose nested functions it sees.</summary>
    public Scope? Origin { get; init; }

    /// <summary>
    /// The model's symbols in a statement of Dynare's, which hide the variables. It gives null for
    /// any other name.
    /// </summary>
    public Func<string, Value?>? Symbols { get; init; }

    /// <summary>
    /// A nested function has the variables that those around it name, but for its own inputs,
    /// outputs and globals. This gives the outermost scope that shares the name.
    /// </summary>
    public Scope HolderOf(string name)
    {
        Scope holder = this;
        for (Scope inner = this; inner.Parent is { } outer && !inner.Declares(name); inner = outer)
        {
            holder = outer.Function?.Shared.Contains(name) == true ? outer : holder;
        }

        return holder;
    }

    /// <summary>Replaces each draft by its snapshot.</summary>
    public void Settle()
    {
        foreach (string name in Drafted)
        {
            if (Slots.GetValueOrDefault(name) is Draft draft)
            {
                Slots[name] = draft.Snapshot();
            }
        }

        Drafted.Clear();
    }

    private bool Declares(string name) =>
        Globals.Contains(name)
        || (Function is { } own && (own.Inputs.Contains(name) || own.Outputs.Contains(name)));
}
