namespace DsgeFast.Language.Matlab;

/// <summary>
/// What each kind of work counts against the limit, in units of one operation on an item of an
/// array. The limit must let through what Octave finishes in seconds, so the weights follow its
/// times and not ours: there a statement takes as long as thousands of items do.
/// </summary>
internal static class WorkCost
{
    public const long Limit = 200_000_000_000;

    /// <summary>The work between two looks at the memory in use.</summary>
    public const long BetweenMemoryChecks = 10_000_000;

    public const long Statement = 2000;
    public const long Expression = 600;
    public const long PlainOperation = 1;
    public const long ComplexOperation = 5;

    /// <summary>Finding a function by its name.</summary>
    public const long Call = 14_000;

    /// <summary>Choosing what an operator does with its arrays.</summary>
    public const long Operator = 4000;

    /// <summary>Making the scope of a function of the user's.</summary>
    public const long Scope = 10_000;

    /// <summary>A statement of Dynare's, a call of its functions, or a change to its structures.</summary>
    public const long Host = 100_000;

    /// <summary>Reading one of those structures, which a map of determinacy does at each point.</summary>
    public const long HostValue = 40_000;

    /// <summary>A traced operation that adds to the graph, which keeps it for good.</summary>
    public const long NewFormula = 100_000;

    /// <summary>One whose formula the graph has already.</summary>
    public const long KnownFormula = 2000;

    /// <summary>A statement that cannot be run. It throws an exception, and leaves values unknown.</summary>
    public const long Failure = 2_000_000;

    /// <summary>An error that a <c>catch</c> takes, as in a sampler that tries a Cholesky factor.</summary>
    public const long CaughtError = 200_000;

    /// <summary>Looking for a file on disk.</summary>
    public const long FileSearch = 2_000_000;

    public static long Parsing(string code) => 100_000 + 2000L * code.Length;

    public static long Loading(int bytes) => FileSearch + 200L * bytes;

    public static long Copying(long items) => items;

    /// <summary>For one pass of a tight loop over plain numbers.</summary>
    public static long InBulk(long items) => 1 + items / 2;

    /// <summary>
    /// For copying an array that another value may still hold. Octave knows whether one does, and
    /// mostly need not copy, so a large array counts for no more than a middling one.
    /// </summary>
    public static long Unsharing(long items) => Math.Min(InBulk(items), 50_000);

    public static long Selecting(long items) => 5000 + items;

    public static long Joining(int items) => 2000L * items;

    /// <summary>For the fields of a structure, or the names in a scope.</summary>
    public static long Listing(int names) => 2000L * names;

    /// <summary>For making or searching a string.</summary>
    public static long Text(int characters) => 10_000 + 1000L * characters;

    /// <summary>For the array that a built-in function returns.</summary>
    public static long Returning(int items) => items;

    /// <summary>For a cell array inside a cell.</summary>
    public static long Descending(int items) => 50_000L * items;
}
