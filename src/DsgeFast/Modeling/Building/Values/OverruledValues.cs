namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// What the file would have given to the names that the caller holds. Where that changes between
/// two commands, as in a loop, the file compares cases that the caller's value makes alike.
/// </summary>
internal sealed class OverruledValues
{
    private readonly Dictionary<string, double> latest = [];
    private readonly HashSet<string> reported = [];
    private Dictionary<string, double> atLastCommand = [];

    public bool Has(string name) => latest.ContainsKey(name);

    public void Note(string name, double value) => latest[name] = value;

    /// <summary>The names whose value is not that of the last command. Each is given once.</summary>
    public string[] PassCommand()
    {
        IEnumerable<string> changed = atLastCommand
            .Where(before => !before.Value.Equals(latest[before.Key]))
            .Select(before => before.Key);
        string[] news = [.. changed.Except(reported)];
        reported.UnionWith(news);
        atLastCommand = latest.ToDictionary();
        return news;
    }
}
