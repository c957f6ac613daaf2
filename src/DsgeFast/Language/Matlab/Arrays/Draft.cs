namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// A variable that assignments change in place, so that a loop does not copy an array for each
/// item that it sets. Only the workspace holds drafts; all else gets a snapshot.
/// </summary>
internal abstract record Draft : Value
{
    private Value? snapshot;

    /// <summary>The value itself, or a draft's snapshot.</summary>
    public static Value Settled(Value value) => value is Draft draft ? draft.Snapshot() : value;

    /// <summary>The value as it is now. Later changes leave it alone.</summary>
    public Value Snapshot()
    {
        snapshot ??= TakeSnapshot();
        return snapshot;
    }

    public void NoteChange() => snapshot = null;

    protected abstract Value TakeSnapshot();
}

/// <summary>The draft of an array.</summary>
internal sealed record ArrayDraft(Store Store) : Draft
{
    protected override Value TakeSnapshot() => Store.ToValue();
}

/// <summary>The draft of a single structure, whose fields may be drafts too.</summary>
internal sealed record StructDraft(Dictionary<string, Value> Fields) : Draft
{
    protected override Value TakeSnapshot() =>
        new Struct(Fields.ToDictionary(field => field.Key, field => Settled(field.Value)));
}
