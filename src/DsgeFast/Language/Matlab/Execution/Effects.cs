using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Tells, without running it, whether an action can change anything but its own targets. In doubt
/// it can.
/// </summary>
internal sealed class Effects(Machine machine)
{
    /// <summary>These change what is not among their outputs.</summary>
    private static readonly HashSet<string> FarReaching = Keywords.Words(
        "set_param_value assignin evalc evalin stoch_simul"
    );

    /// <summary>These at most stop the run, or choose other random numbers.</summary>
    private static readonly HashSet<string> Harmless = Keywords.Words(
        "error assert rethrow throw rand randn rng set_dynare_seed"
    );

    /// <summary>These change only the scope that they are in.</summary>
    private static readonly HashSet<string> Scoping = Keywords.Words("global clear clearvars");

    /// <summary>By the place of each function. One that is being examined counts as such.</summary>
    private readonly Dictionary<SourcePosition, bool> isContained = [];

    public bool SetsOnlyItsTargets(MatlabAction action) => IsProvenBy(() => Examine(action));

    public bool SetsNothing(Syntax value) => IsProvenBy(() => !ReachesOut(value));

    /// <summary>A value that nothing takes goes to <c>ans</c>, unless it is a variable's.</summary>
    public bool MaySetLastAnswer(MatlabAction action)
    {
        string name = action.Value.RootName() ?? "";
        bool isVariable = action.Value is NameSyntax && IsVariable(name);
        return action.Targets is [] && !isVariable && !PrintFunctions.Names.Contains(name);
    }

    /// <summary>Of a block only the head is examined, so give the statements in it too.</summary>
    public bool MaySet(string variable, IEnumerable<Statement> statements) =>
        variable == ActionRunner.LastAnswer
        || statements.Any(statement => Sets(variable, statement))
        || !statements.All(SetsOnlyWhatItNames);

    private static bool Sets(string variable, Statement statement) =>
        statement switch
        {
            MatlabAction action => action.Targets.Exists(target => target.RootName() == variable),
            MatlabChoice choice => choice.CaughtName == variable,
            MatlabLoop loop => loop.Variable == variable,
            _ => false,
        };

    private bool SetsOnlyWhatItNames(Statement statement) =>
        statement switch
        {
            MatlabAction action => SetsOnlyItsTargets(action),
            MatlabChoice or MatlabLoop or MatlabJump => statement.Heads().All(SetsNothing),
            _ => false,
        };

    private static bool IsProvenBy(Func<bool> examine)
    {
        try
        {
            return examine();
        }
        catch (Exception error) when (error is MatlabException or InputException)
        {
            // It calls a file that cannot be read.
            return false;
        }
    }

    /// <summary>As in <c>fmincon('distance', ...)</c>.</summary>
    private static string? FunctionGivenAsText(Syntax value) =>
        value is CallSyntax { Arguments: [TextSyntax first, .. var rest] }
        && (rest is not [] || value.RootName() == "feval")
        && Scanner.IsName(first.Text)
            ? first.Text
            : null;

    private bool Examine(MatlabAction action)
    {
        // Dynare's functions give back the results that they change.
        bool takesResults = action.Targets.Exists(target => target is NameSyntax { Name: "oo_" });
        if (!takesResults && ReachesOut(action.Value))
        {
            return false;
        }

        if (action.Targets.Count > 0)
        {
            return action.Targets.TrueForAll(target => target.RootName() is not null);
        }

        return action.Value.RootName() is { } first
            ? OnlyShows(first, action)
            : action.Value is not UnsupportedSyntax;
    }

    private bool IsVariable(string name) => machine.Workspace.Peek(name) is not null;

    private bool OnlyShows(string name, MatlabAction action)
    {
        if (IsVariable(name))
        {
            // What could not be read may be an assignment, and a handle may call anything.
            return action.Value is not UnsupportedSyntax
                && machine.Workspace.Peek(name) is not Handle;
        }

        if (machine.UserCode.Find(name, action.Position) is { } code)
        {
            return IsContained(code);
        }

        return PassedOver.Contains(name)
            || PrintFunctions.Names.Contains(name)
            || Harmless.Contains(name)
            || machine.Builtins.IsPure(name, action.Position);
    }

    private bool ReachesOut(Syntax value)
    {
        return value.Names().Any(MayReachOut)
            || (FunctionGivenAsText(value) is { } given && IsUncontained(given, value.Position));

        bool MayReachOut(string name) =>
            machine.Workspace.Peek(name) switch
            {
                null => FarReaching.Contains(name) || IsUncontained(name, value.Position),
                Handle handle => !handle.IsContained(),
                _ => false,
            };
    }

    private bool IsUncontained(string name, SourcePosition position) =>
        machine.UserCode.Find(name, position) is { Function: not null } code && !IsContained(code);

    /// <summary>
    /// Whether it is a function that sets no global, and calls only such. A nested one may set the
    /// variables around it.
    /// </summary>
    private bool IsContained(UserCode.Found code)
    {
        if (code is not { Function: { } function, Parent: null })
        {
            return false;
        }

        if (isContained.TryAdd(function.Position, true))
        {
            using Workspace.Visit visit = machine.Workspace.Enter(new Scope { File = code.File });
            isContained[function.Position] = ChangesOnlyLocals([.. function.AllStatements()]);
        }

        return isContained[function.Position];
    }

    private bool ChangesOnlyLocals(List<Statement> body)
    {
        List<MatlabAction> actions = [.. body.OfType<MatlabAction>()];
        HashSet<string?> globals = [.. actions.SelectMany(action => action.WordsAfter("global"))];
        return actions.TrueForAll(IsLocal) && body.SelectMany(SyntaxParts.Heads).All(SetsNothing);

        bool IsLocal(MatlabAction action)
        {
            string name = action.Value.RootName() ?? "";
            if (action.Targets is [] && Scoping.Contains(name))
            {
                return true;
            }

            bool setsGlobal = action.Targets.Exists(target => globals.Contains(target.RootName()));
            return !setsGlobal && SetsOnlyItsTargets(action);
        }
    }
}
