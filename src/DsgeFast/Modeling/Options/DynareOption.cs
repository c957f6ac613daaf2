using DsgeFast.Language;

namespace DsgeFast.Modeling.Options;

/// <summary>What becomes of one of Dynare's options here.</summary>
internal enum OptionUse
{
    /// <summary>It is obeyed.</summary>
    Used,

    /// <summary>It asks for output that we lack. Running the command warns of that.</summary>
    LeftOut,

    /// <summary>It chooses among Dynare's algorithms, or shapes its graphs and files.</summary>
    Harmless,

    /// <summary>It would change the prior, so the model cannot be estimated.</summary>
    RefusedForPrior,

    /// <summary>It would change the likelihood, so there is none.</summary>
    RefusedForLikelihood,

    /// <summary>It would change the solution, so the file is refused.</summary>
    Refused,
}

/// <summary>A row of the <see cref="OptionTable"/>.</summary>
/// <param name="Name">Dynare's name, in lower case.</param>
/// <param name="Use">What becomes of it.</param>
internal record DynareOption(string Name, OptionUse Use)
{
    /// <summary>
    /// False for one that ends with its command, and is no field of <c>options_</c>.
    /// </summary>
    public bool StaysInForce { get; init; } = true;

    /// <summary>Its path in <c>options_</c>, such as <c>steadystate.nocheck</c>.</summary>
    public string Field { get; init; } = Name;
}

/// <summary>An option that is used, with the type of its value.</summary>
/// <param name="Name">Dynare's name, in lower case.</param>
/// <param name="Read">From the option as written to its value. It refuses a bad one.</param>
internal sealed record DynareOption<T>(string Name, Func<Option, T> Read)
    : DynareOption(Name, OptionUse.Used);
