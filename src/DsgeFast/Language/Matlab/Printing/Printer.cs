namespace DsgeFast.Language.Matlab.Printing;

/// <summary>Passes what the code prints on to the host, up to the limit.</summary>
internal sealed class Printer(IMatlabHost host, Arithmetic math)
{
    private readonly HashSet<SourcePosition> leftOut = [];
    private int printed;
    private bool isInLine;

    public bool IsFull => printed > Limits.PrintedCharacters;

    public void Print(string text)
    {
        math.Spend(WorkCost.Text(text.Length));
        Write(text);
    }

    /// <summary>What a statement without a semicolon prints.</summary>
    public void Show(string name, Value value)
    {
        if (!IsFull)
        {
            Print(Display.Named(name, value));
        }
    }

    /// <summary>Says, once for each statement, why its text is missing.</summary>
    public void NoteLeftOut(SourcePosition position, Unknown cause)
    {
        if (!leftOut.Add(position))
        {
            return;
        }

        bool isOwn = cause.Position == position || cause.Position.File is null;
        string origin = isOwn ? "" : $" It needs line {cause.Position.Line}.";
        WriteLine($"[What line {position.Line} prints is left out.{origin} {cause.Explanation}]");
    }

    private void WriteLine(string note) => Write(isInLine ? $"\n{note}\n" : $"{note}\n");

    private void Write(string text)
    {
        if (IsFull || text == "")
        {
            return;
        }

        int room = Limits.PrintedCharacters - printed;
        printed += Math.Min(text.Length, room + 1);
        isInLine = text[^1] != '\n';
        host.Print(IsFull ? text[..room] : text);
        if (IsFull)
        {
            string limit = $"{Limits.PrintedCharacters:N0} characters";
            host.Print($"\n[Further text is left out: it exceeds the limit of {limit}.]\n");
        }
    }
}
