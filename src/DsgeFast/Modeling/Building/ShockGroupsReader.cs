using DsgeFast.Language;

namespace DsgeFast.Modeling.Building;

/// <summary>
/// Reads <c>shock_groups</c> blocks, whose lines are <c>name = shock, shock;</c>.
/// </summary>
internal static class ShockGroupsReader
{
    /// <summary>A shock decomposition has these parts beside the groups.</summary>
    private static readonly string[] ReservedNames = ["others", "initial", "total"];

    /// <summary>By the name of each block among the commands, its groups.</summary>
    public static OrderedDictionary<string, ShockGroup[]> Read(
        List<Command> commands,
        SymbolTable symbols
    )
    {
        OrderedDictionary<string, ShockGroup[]> byName = [];
        foreach (Command block in commands.Where(command => command.Keyword == "shock_groups"))
        {
            StatementOptions.Check(block);
            ShockGroup[] groups = [.. block.Arguments.Select(line => Read(line, block, symbols))];
            CheckDistinct(groups, block);

            Option? name = block.Options.Find(option => option.Name == "name");
            byName[name?.Value ?? "default"] = groups;
        }

        return byName;
    }

    private static ShockGroup Read(string line, Command block, SymbolTable symbols)
    {
        string[] words = line.Split('\n');
        if (words is not [string name, "=", .. string[] members])
        {
            throw new InputException("A group is written as: name = shock, shock;", block.Position);
        }

        List<int> shocks = [];
        foreach (string member in members.Where(word => word != ","))
        {
            NameSyntax shock = new(block.Position, member);
            shocks.Add(symbols.Require(shock, SymbolKind.Shock).Index);
        }

        return new ShockGroup(name, [.. shocks]);
    }

    private static void CheckDistinct(ShockGroup[] groups, Command block)
    {
        int[] shocks = [.. groups.SelectMany(group => group.Shocks)];
        string[] names = [.. groups.Select(group => group.Name), .. ReservedNames];
        if (HasRepeats(shocks) || HasRepeats(names))
        {
            const string Message =
                "Each shock may be in one group only, and each group needs "
                + "a name of its own other than others, initial and total.";
            throw new InputException(Message, block.Position);
        }
    }

    private static bool HasRepeats<T>(T[] items) => items.Distinct().Count() < items.Length;
}
