namespace DsgeFast.Language;

/// <summary>
/// A function needs no <c>end</c>, so the next one seems to end it. Only a spare <c>end</c> further
/// on shows that the next one was inside it.
/// </summary>
internal sealed class NestedFunctions
{
    /// <summary>Each call has its own.</summary>
    private static readonly string[] NeverShared = ["nargin", "nargout", "ans"];

    private readonly Stack<MatlabFunction> unclosed = [];

    public void NoteUnclosed(MatlabFunction function) => unclosed.Push(function);

    /// <summary>At a spare <c>end</c>, the last unclosed function takes in all after it.</summary>
    public void Close(List<Statement> file)
    {
        if (!unclosed.TryPop(out MatlabFunction? function) || !file.Contains(function))
        {
            return;
        }

        int place = file.IndexOf(function);
        List<Statement> rest = file[(place + 1)..];
        List<Statement> body = [.. function.Body, .. rest.Where(one => one is not MatlabFunction)];
        IEnumerable<string> names = NamesIn(body).Concat(function.Inputs).Concat(function.Outputs);
        file.RemoveRange(place + 1, rest.Count);
        file[place] = function with
        {
            Body = body,
            Nested = [.. rest.OfType<MatlabFunction>()],
            Shared = [.. names.Except(NeverShared)],
        };
    }

    private static IEnumerable<string> NamesIn(List<Statement> body) =>
        body.SelectMany(SyntaxParts.WithInner).SelectMany(NamesOf);

    private static IEnumerable<string> NamesOf(Statement statement) =>
        statement switch
        {
            MatlabAction action =>
            [
                .. action.Targets.Append(action.Value).SelectMany(SyntaxParts.Names),
                .. action.WordsAfter("global"),
                .. action.WordsAfter("persistent"),
            ],
            MatlabChoice choice =>
            [
                choice.CaughtName ?? "",
                .. choice.Heads().SelectMany(SyntaxParts.Names),
            ],
            MatlabLoop loop => [loop.Variable ?? "", .. loop.Head.Names()],
            _ => [],
        };
}
