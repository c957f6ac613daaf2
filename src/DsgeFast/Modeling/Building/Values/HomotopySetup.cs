using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The last <c>homotopy_setup</c> block, whose lines are <c>name, [first,] last;</c>. With
/// <c>homotopy_mode</c>, <c>steady</c> moves these parameters and shocks to their last values, in
/// steps that each start from the steady state before.
/// </summary>
internal sealed class HomotopySetup(
    SymbolTable symbols,
    Calibration calibration,
    NumberEvaluator evaluator,
    List<InputWarning> warnings
)
{
    private const int UsualSteps = 10;

    /// <summary>Each step is a whole search, with a homotopy of its own.</summary>
    private const int MostSteps = 100;

    private readonly List<Move> moves = [];
    private SourcePosition? position;

    /// <summary>The shocks' levels before the last <c>endval</c>.</summary>
    public Value[]? InitialShockLevels { get; set; }

    /// <summary>The points before the last, while a <c>steady</c> is carried out.</summary>
    public IReadOnlyList<Waypoint> Waypoints { get; private set; } = [];

    public void Read(EstimatedBlock block)
    {
        position = block.Position;
        moves.Clear();
        moves.AddRange(block.Entries.Select(ReadLine));
        if (!block.Options.Has("from_initval_to_endval"))
        {
            return;
        }

        if (InitialShockLevels is not { } initial)
        {
            const string Message = "from_initval_to_endval needs an endval block before it.";
            throw new InputException(Message, block.Position);
        }

        foreach (DeclaredSymbol shock in symbols.Shocks.Except(moves.ConvertAll(m => m.Symbol)))
        {
            moves.Add(new Move(shock, initial[shock.Index], calibration.ShockLevels[shock.Index]));
        }
    }

    /// <summary>At <c>steady</c>: gives the last values, and lays out the way to them.</summary>
    public void Begin(OptionValues options)
    {
        if (position is not { } place)
        {
            return;
        }

        int mode = options.Get(ModelRows.HomotopyMode) ?? 0;
        if (mode == 0)
        {
            const string Message =
                "As in Dynare, homotopy_setup does nothing without steady(homotopy_mode=1).";
            warnings.Add(new InputWarning(Message, place));
            return;
        }

        int steps = Math.Min(options.Get(ModelRows.HomotopySteps) ?? UsualSteps, MostSteps);
        List<Move> free = moves.FindAll(move => !calibration.IsOverridden(move.Symbol.Name));
        Waypoints = LayOut(free, steps, oneAtATime: mode == 2);
        free.ForEach(move => calibration.Set(move.Symbol, move.Last));
    }

    public void End() => Waypoints = [];

    private Move ReadLine(EstimatedEntry line)
    {
        DeclaredSymbol symbol = symbols.Require(line.First);
        Value[] values = [.. line.Fields.OfType<Syntax>().Select(Evaluate)];
        bool isWellFormed = line.Form is null && values.Length == line.Fields.Count;
        bool canMove = symbol.Kind is SymbolKind.Parameter or SymbolKind.Shock;
        if (!isWellFormed || !canMove || values.Length is not (1 or 2))
        {
            const string Message =
                "A line of homotopy_setup is written as: parameter or shock, [first,] last;";
            throw new InputException(Message, line.First.Position);
        }

        return new Move(symbol, values.Length == 2 ? values[0] : null, values[^1]);

        Value Evaluate(Syntax field) => evaluator.Evaluate(field, $"{symbol.Name}, ...");
    }

    private List<Waypoint> LayOut(List<Move> free, int steps, bool oneAtATime)
    {
        double[] first = [.. free.Select(move => Number(move.First ?? Current(move.Symbol)))];
        double[] last = [.. free.Select(move => Number(move.Last))];
        List<Waypoint> waypoints = [];
        for (int step = 0; step < (oneAtATime ? steps * free.Count : steps); step++)
        {
            Waypoint waypoint = new(Parameters: [], ShockLevels: []);
            foreach ((int k, Move move) in free.Index())
            {
                double share = Math.Clamp((double)step / steps - (oneAtATime ? k : 0), 0, 1);
                bool isShock = move.Symbol.Kind == SymbolKind.Shock;
                Dictionary<int, double> values = isShock
                    ? waypoint.ShockLevels
                    : waypoint.Parameters;
                values[move.Symbol.Index] = first[k] + share * (last[k] - first[k]);
            }

            waypoints.Add(waypoint);
        }

        return waypoints;

        static double Number(Value value) => value.NumberOrRefuse("The homotopy");
    }

    private Value Current(DeclaredSymbol symbol) =>
        symbol.Kind == SymbolKind.Shock
            ? calibration.ShockLevels[symbol.Index]
            : calibration.Parameters[symbol.Index];

    /// <summary>Without a first value, it starts from the one in force at <c>steady</c>.</summary>
    private sealed record Move(DeclaredSymbol Symbol, Value? First, Value Last);
}
