using DsgeFast.Language;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// What a file says of the periods of a forecast: the announced paths of <c>varexo_det</c>, from
/// <c>shocks</c> and <c>mshocks</c>, and the conditions of <c>conditional_forecast_paths</c>. As in
/// Dynare, a path's values are those at its block.
/// </summary>
internal sealed class FuturePaths(
    SymbolTable symbols,
    NumberEvaluator evaluator,
    List<InputWarning> warnings
)
{
    private readonly List<Deferred<Announcement>> announcements = [];

    /// <summary>
    /// The last block's paths, by variable in declared order, from period 1 and with NaN where one
    /// is free. Under <c>loglinear</c> the file gives them as logs.
    /// </summary>
    public Deferred<Dictionary<string, double[]>>? Conditions { get; private set; }

    public bool AnnouncesAny => announcements.Count > 0;

    public void Read(ShocksBlock block)
    {
        if (block.Keyword == "conditional_forecast_paths")
        {
            Conditions = new(() => ReadConditions(block));
            return;
        }

        bool isNews = block.Options.Has("surprise") || block.Options.Exists(Keywords.IsLearntLater);
        if (block.Options.Has("overwrite") && !isNews)
        {
            announcements.Clear();
        }

        foreach (PathEntry path in block.Paths)
        {
            DeclaredSymbol shock = symbols.Require(path.Name, SymbolKind.Shock);
            if (shock.IsDeterministicShock)
            {
                announcements.Add(new(() => ReadAnnouncement(block, path, shock, isNews)));
                continue;
            }

            string message =
                $"As in Dynare, only perfect foresight uses the path of '{shock.Name}'. "
                + "For a forecast to follow it, declare that shock with varexo_det.";
            warnings.Add(new InputWarning(message, path.Name.Position));
        }
    }

    /// <summary>By shock, its announced level less its steady one, from period 0 on.</summary>
    /// <param name="shockLevels">The steady levels, which <c>mshocks</c> multiplies.</param>
    public Dictionary<int, double[]> BuildAnnounced(double[] shockLevels)
    {
        Dictionary<int, double[]> deviations = [];
        foreach ((int shock, bool multiplies, var byPeriod) in announcements.Select(a => a.Value))
        {
            double[] path = deviations.GetValueOrDefault(shock, []);
            Array.Resize(ref path, Math.Max(path.Length, byPeriod.Keys.Max() + 1));
            double steady = shockLevels[shock];
            foreach ((int period, double value) in byPeriod)
            {
                path[period] = (multiplies ? value * steady : value) - steady;
            }

            deviations[shock] = path;
        }

        return deviations;
    }

    private Announcement ReadAnnouncement(
        ShocksBlock block,
        PathEntry path,
        DeclaredSymbol shock,
        bool isNews
    )
    {
        if (isNews || block.Options.Has("relative_to_initval"))
        {
            string message =
                $"The path of the varexo_det '{shock.Name}' is known from the start, so it takes "
                + "none of surprise, learnt_in and relative_to_initval.";
            throw new InputException(message, path.Name.Position);
        }

        Dictionary<int, double> byPeriod = new PathReader(path, evaluator).Read(firstPeriod: 0);
        if (!byPeriod.Values.All(double.IsFinite))
        {
            string message = $"The path of '{shock.Name}' holds a value that is no finite number.";
            throw new InputException(message, path.Name.Position);
        }

        return new Announcement(shock.Index, Multiplies: block.Keyword == "mshocks", byPeriod);
    }

    /// <summary>Dynare pairs the variables with the controlled shocks in declared order.</summary>
    private Dictionary<string, double[]> ReadConditions(ShocksBlock block)
    {
        Dictionary<string, double[]> paths = [];
        foreach (PathEntry path in block.Paths.OrderBy(PlaceOfVariable))
        {
            string name = path.Name.Name;
            Dictionary<int, double> byPeriod = new PathReader(path, evaluator).Read(firstPeriod: 1);
            if (byPeriod.Values.Any(double.IsInfinity))
            {
                throw new InputException($"The path of '{name}' is infinite.", path.Name.Position);
            }

            if (!paths.TryAdd(name, PathReader.ToArray(byPeriod)))
            {
                string message = $"'{name}' has two paths. Give all its periods in one.";
                throw new InputException(message, path.Name.Position);
            }
        }

        return paths;
    }

    /// <summary>An auxiliary variable, such as <c>LOG_x</c>, comes last.</summary>
    private int PlaceOfVariable(PathEntry path) =>
        symbols.Find(path.Name.Name)?.Index ?? int.MaxValue;

    private sealed record Announcement(
        int Shock,
        bool Multiplies,
        Dictionary<int, double> ByPeriod
    );
}
