using System.Text.RegularExpressions;
using DsgeFast.Language;

namespace DsgeFast.Modeling.Building.Equations;

/// <summary>
/// The entries of a file's model blocks, as <c>model_replace</c> and <c>model_remove</c> leave
/// them, and what their tags say.
/// </summary>
internal sealed class ModelEntries
{
    /// <summary>One <c>tag = 'value'</c> of a list in brackets.</summary>
    private const string TagPattern = @"(\w+)\s*=\s*'([^']*)'";

    private readonly List<Statement> statements;

    /// <param name="statements">All the file's, in their order.</param>
    public ModelEntries(List<Statement> statements)
    {
        this.statements = statements;
        Position = statements.OfType<Block>().FirstOrDefault(IsModelBlock)?.Position;
        statements.ForEach(Read);
    }

    /// <summary>Where the first model block starts, if there is one.</summary>
    public SourcePosition? Position { get; }

    public List<BlockEntry> All { get; } = [];

    /// <summary>What becomes of the variables of the equations that are removed.</summary>
    public List<Declaration> Redeclarations { get; } = [];

    public static bool IsModelBlock(Block block) => block.Keyword is "model" or "model_replace";

    /// <summary>The value of the tag <c>name</c>, or of a tag that is only a value.</summary>
    public static string? NameOf(BlockEntry entry) =>
        entry.Tags.Find(tag => tag.Name is "name" or "")?.Value;

    private void Read(Statement statement)
    {
        switch (statement)
        {
            case Block { Keyword: "model" } block:
                All.AddRange(block.Entries);
                break;
            case Block { Keyword: "model_replace" } block:
                Remove(block.Options);
                All.AddRange(block.Entries);
                break;
            case Command { Keyword: "model_remove" } command:
                Remove(command.Options).ForEach(DismissVariableOf);
                break;
        }
    }

    private List<BlockEntry> Remove(List<Option> selectors)
    {
        List<BlockEntry> removed = [];
        foreach (Option selector in selectors)
        {
            List<BlockEntry> matching = All.FindAll(entry => Matches(entry, selector));
            if (matching.Count == 0)
            {
                string message = $"No equation has the tag '{selector.Value}'.";
                throw new InputException(message, selector.Position);
            }

            removed.AddRange(matching);
        }

        All.RemoveAll(removed.Contains);
        return [.. removed.Distinct()];
    }

    /// <summary>A selector is a name, one tag, or in brackets several that must all match.</summary>
    private static bool Matches(BlockEntry entry, Option selector)
    {
        if (selector is not { Name: "", Value: string text })
        {
            return HasTag(entry, selector.Name, selector.Value);
        }

        if (NameOf(entry) == text || !text.StartsWith('['))
        {
            return NameOf(entry) == text;
        }

        MatchCollection tags = Regex.Matches(text, TagPattern, RegexOptions.NonBacktracking);
        return tags.Count > 0
            && tags.All(tag => HasTag(entry, tag.Groups[1].Value, tag.Groups[2].Value));
    }

    private static bool HasTag(BlockEntry entry, string name, string? value) =>
        entry.Tags.Exists(tag =>
            tag.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && tag.Value == value
        );

    /// <summary>It becomes a shock where other equations hold it, and else goes too.</summary>
    private void DismissVariableOf(BlockEntry removed)
    {
        string variable = VariableOf(removed);
        List<DeclaredName> names = [new(removed.Position, variable, LongName: null)];
        Option toShock = new(removed.Position, "varexo", Value: null);
        bool isStillUsed = All.Exists(entry =>
            entry.Left.Names().Concat(entry.Right.Names()).Contains(variable)
        );
        Redeclarations.Add(
            isStillUsed
                ? new Declaration(removed.Position, "change_type", [toShock], names)
                : new Declaration(removed.Position, "var_remove", Options: [], names)
        );
    }

    private string VariableOf(BlockEntry removed)
    {
        if (removed.Tags.Find(tag => tag.Name == "endogenous")?.Value is { } tagged)
        {
            return tagged;
        }

        IEnumerable<string> variables = statements
            .OfType<Declaration>()
            .Where(declaration => declaration.Keyword == "var")
            .SelectMany(declaration => declaration.Names.Select(name => name.Name));
        if (removed.Left.Names().Intersect(variables).ToArray() is not [string only])
        {
            const string Message =
                "An equation that model_remove names needs the tag endogenous, "
                + "or a single variable on its left side.";
            throw new InputException(Message, removed.Position);
        }

        return only;
    }
}
