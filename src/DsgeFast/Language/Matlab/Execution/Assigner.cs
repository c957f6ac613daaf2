using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Carries out <c>target = value</c>. For <c>a.b(2) = x</c> it goes from <c>a</c> down the steps
/// <c>.b</c> and <c>(2)</c>, and on the way back makes each level a draft with the changed part.
/// </summary>
internal sealed class Assigner(Machine machine)
{
    /// <summary>MATLAB's name for a value that is thrown away.</summary>
    private const string Discarded = "~";

    private readonly PartWriter parts = new(machine.Math);

    private References References => machine.References;

    private Workspace Workspace => machine.Workspace;

    public void Assign(Syntax target, Value value) => Change(target, value);

    /// <summary><c>target = []</c>, for a target that ends in parentheses.</summary>
    public void Delete(CallSyntax target) => Change(target, value: null);

    /// <summary>Marks as unknown the variable, or the field of it, that holds the target.</summary>
    public void ReplaceWhole(Syntax target, Unknown cause)
    {
        List<Syntax> steps = StepsOf(target, out NameSyntax root);
        int named = steps.TakeWhile(step => step is FieldSyntax { Field: TextSyntax }).Count();
        if (named == 0 || !(Workspace.IsHosts(root.Name) || HoldsStructures(root, steps[..named])))
        {
            Assign(root, cause);
            return;
        }

        Assign(steps[named - 1], cause);
    }

    /// <summary>How many values a target in brackets takes: several for <c>c{1:3}</c>.</summary>
    public IEnumerable<Syntax> Expand(Syntax target)
    {
        if (target is FieldSyntax { Target: NameSyntax owner } field)
        {
            return Workspace.Find(owner.Name) is StructArray several
                ? Each(owner, several.Items.Length).Select(one => field with { Target = one })
                : [target];
        }

        if (target is not CallSyntax { HasBraces: true, Target: NameSyntax name } cells)
        {
            return [target];
        }

        Value whole = Workspace.Peek(name.Name) ?? Cells.Empty;
        if (References.Subscripts(cells, whole) is not [var index])
        {
            return [target];
        }

        int[] places = new Selection(machine.Math, Shape.Of(whole), [index])[0];
        return places.Select(place => At(name, place) with { HasBraces = true });
    }

    private static IEnumerable<CallSyntax> Each(NameSyntax array, int count) =>
        Enumerable.Range(0, count).Select(place => At(array, place));

    private static CallSyntax At(NameSyntax array, int place) =>
        new(array.Position, array, [new NumberSyntax(array.Position, place + 1)]);

    private static List<Syntax> StepsOf(Syntax target, out NameSyntax root)
    {
        List<Syntax> steps = [];
        while (target.Owner() is { } owner)
        {
            steps.Add(target);
            target = owner;
        }

        if (target is not NameSyntax name)
        {
            throw new MatlabException("this cannot be assigned to");
        }

        root = name;
        steps.Reverse();
        return steps;
    }

    /// <summary>Null for a field that is not there yet.</summary>
    private static Value? FieldOf(Value? owner, string name) =>
        owner switch
        {
            null or Matrix { Items: [] } => null,
            StructDraft draft => draft.Fields.GetValueOrDefault(name),
            _ => Draft.Settled(owner).AsStruct().Fields.GetValueOrDefault(name),
        };

    /// <summary>
    /// Whether each of these fields is that of a single structure, or of nothing.
    /// </summary>
    private bool HoldsStructures(NameSyntax root, List<Syntax> fields)
    {
        Value? owner = Workspace.Peek(root.Name);
        foreach (FieldSyntax field in fields.Cast<FieldSyntax>())
        {
            if (owner is not (null or Struct or StructDraft))
            {
                return false;
            }

            owner = FieldOf(owner, References.FieldName(field));
        }

        return true;
    }

    /// <summary>A value that is null deletes.</summary>
    private void Change(Syntax target, Value? value)
    {
        if (target is NameSyntax variable && value is not null && !Workspace.IsHosts(variable.Name))
        {
            if (variable.Name != Discarded)
            {
                Workspace.Set(variable.Name, value);
            }

            return;
        }

        Syntax[] steps = [.. StepsOf(target, out NameSyntax root)];
        if (Workspace.IsHosts(root.Name))
        {
            ChangeInHost(root, steps, value);
            return;
        }

        Workspace.Set(root.Name, Changed(Workspace.Peek(root.Name), steps, value));
    }

    /// <summary>The host gets the deepest field that names alone lead to, as a whole.</summary>
    private void ChangeInHost(NameSyntax root, Syntax[] steps, Value? value)
    {
        IEnumerable<FieldSyntax> fields = steps
            .TakeWhile(step => step is FieldSyntax)
            .Cast<FieldSyntax>();
        string[] names = [.. fields.Select(References.FieldName)];
        bool isPart = names.Length < steps.Length;
        Value? existing = isPart ? names.Aggregate(Workspace.Find(root.Name), FieldOf) : null;
        Value changed = Draft.Settled(Changed(existing, steps.AsSpan(names.Length), value));
        machine.Math.Spend(WorkCost.Host);
        machine.Host.Write(string.Join('.', names.Prepend(root.Name)), changed, root.Position);
    }

    /// <summary>
    /// What a value, or null for none, becomes when the steps lead to the change.
    /// </summary>
    private Value Changed(Value? whole, ReadOnlySpan<Syntax> steps, Value? value) =>
        steps switch
        {
            [FieldSyntax field, .. var rest] => WithField(whole, field, rest, value),
            [CallSyntax part, .. var rest] => WithPart(whole, part, rest, value),
            _ => value ?? Matrix.Empty,
        };

    private StructDraft WithField(
        Value? whole,
        FieldSyntax field,
        ReadOnlySpan<Syntax> rest,
        Value? value
    )
    {
        string name = References.FieldName(field);
        Value content = Changed(FieldOf(whole, name), rest, value);
        StructDraft draft = whole as StructDraft ?? DraftOfStructure(whole);
        draft.Fields[name] = content;
        draft.NoteChange();
        machine.Math.Spend(WorkCost.Listing(1));
        return draft;
    }

    private StructDraft DraftOfStructure(Value? whole)
    {
        if (whole is null or Matrix)
        {
            return new StructDraft([]);
        }

        Dictionary<string, Value> fields = new(Draft.Settled(whole).AsStruct().Fields);
        machine.Math.Spend(WorkCost.Listing(fields.Count));
        return new StructDraft(fields);
    }

    private Value WithPart(Value? whole, CallSyntax part, ReadOnlySpan<Syntax> rest, Value? value)
    {
        Value[] subscripts = References.Subscripts(part, whole);
        if (rest is [] && value is null)
        {
            return machine.Indexing.Delete(whole ?? Matrix.Empty, subscripts);
        }

        bool isOneItem = part.HasBraces || rest is not [];
        Value? inner = isOneItem ? ItemOf(whole, subscripts, part.HasBraces, rest is []) : null;
        Value content = Draft.Settled(Changed(inner, rest, value));
        return parts.Write(whole, subscripts, part.HasBraces ? Cells.Of(content) : content);
    }

    /// <summary>The one item that further steps change; null if it is new or not needed.</summary>
    private Value? ItemOf(Value? whole, Value[] subscripts, bool isInCell, bool isReplaced)
    {
        Shape shape = whole is null ? Shape.Nothing : Shape.Of(whole);
        bool isPresent = Selection.SingleOffset(shape, subscripts) >= 0;
        if (!isPresent)
        {
            Shape seen = shape == Shape.Nothing ? Shape.Single : shape;
            Selection selection = new(machine.Math, seen, subscripts);
            if (selection.Shape.Count != 1)
            {
                throw MatlabException.Raised("the subscripts must pick one item");
            }

            isPresent = selection.IsWithin(shape);
        }

        if (whole is null || !isPresent || isReplaced)
        {
            return null;
        }

        Value item = machine.Indexing.Read(whole, subscripts);
        return isInCell && item is Cells { Items: [var content] } ? content : item;
    }
}
