namespace DsgeFast.Language.Matlab;

/// <summary>
/// What each kind of work counts against the limit, in units of one operation on plain numbers.
/// The weights follow running time roughly, so that any endless loop is refused within seconds.
/// </summary>
internal static class WorkCost
{
    public const long Limit = 2_000_000_000;

    /// <summary>The work between two looks at the memory in use.</summary>
    public const long BetweenMemoryChecks = 4_000_000;

    public const long Statement = 20;
    public const long Expression = 6;
    public const long PlainOperation = 1;
    public const long ComplexOperation = 5;

    /// <summary>Finding a function by its name.</summary>
    public const long Call = 140;

    /// <summary>Choosing what an operator does with its arrays.</summary>
    public const long Operator = 50;

    /// <summary>Making the scope of a function of the user's.</summary>
    public const long Scope = 100;

    /// <summary>A statement of Dynare's, or a use of one of its structures.</summary>
    public const long Host = 1000;

    /// <summary>A traced operation that adds to the graph, which keeps it for good.</summary>
    public const long NewFormula = 1000;

    /// <summary>One whose formula the graph has already.</summary>
    public const long KnownFormula = 20;

    /// <summary>It throws an exception.</summary>
    public const long Failure = 20_000;

    /// <summary>Looking for a file on disk.</summary>
    public const long FileSearch = 20_000;

    public static long Parsing(string code) => 1000 + 20L * code.Length;

    public static long Loading(int bytes) => FileSearch + 2L * bytes;

    public static long Copying(long items) => items;

    /// <summary>For one pass of a tight loop over plain numbers.</summary>
    public static long InBulk(long items) => 1 + items / 2;

    public static long Selecting(long items) => 50 + 2 * items;

    public static long Joining(int items) => 50L * items;

    /// <summary>For the fields of a structure, or the names in a scope.</summary>
    public static long Listing(int names) => 20L * names;

    /// <summary>For making or searching a string.</summary>
    public static long Text(int characters) => 100 + 10L * characters;

    /// <summary>For the array that a built-in function returns.</summary>
    public static long Returning(int items) => 2L * items;

    /// <summary>For a cell array inside a cell.</summary>
    public static long Descending(int items) => 500L * items;
}
