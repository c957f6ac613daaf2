using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Equations;

/// <summary>
/// The MATLAB functions that <c>external_function</c> declares. Each call in an equation is run
/// once on traced arguments, which leaves its formula. The derivatives are then exact, and those
/// that the file provides are not needed.
/// </summary>
internal sealed class ExternalFunctions
{
    /// <summary>Any number will do, since code that looks at it is refused.</summary>
    private const double StandIn = 0.3;

    private readonly HashSet<string> names = [];
    private readonly string file;

    public ExternalFunctions(IEnumerable<Command> commands, string file)
    {
        this.file = file;
        foreach (Command command in commands.Where(each => each.Keyword == "external_function"))
        {
            StatementOptions.Check(command);
            if (command.Options.Find(option => option.Name == "name")?.Value is not { } name)
            {
                throw new InputException("external_function needs a name.", command.Position);
            }

            names.Add(name);
        }
    }

    public bool Declares(string name) => names.Contains(name);

    public Expr Call(NameSyntax function, Expr[] operands, ExpressionGraph graph)
    {
        // Their names are none that MATLAB code could use.
        Dictionary<string, Value> arguments = [];
        List<Syntax> written = [];
        foreach ((int place, Expr operand) in operands.Index())
        {
            Scalar traced = graph.IsConstant(operand)
                ? graph[operand].Value
                : new Scalar(StandIn, operand);
            arguments[$"#{place}"] = Matrix.Of(traced);
            written.Add(new NameSyntax(function.Position, $"#{place}"));
        }

        Arithmetic math = new(graph) { IsInEquation = true };
        Isolation host = new();
        CallSyntax call = new(function.Position, function, written);
        string statement = $"{function.Name}(...)";
        Interpreter interpreter = new(host, math, file);
        Value result = interpreter.Evaluate(call, statement, arguments.GetValueOrDefault);
        if ((host.Obstacle ?? result as Unknown) is { } cause)
        {
            throw cause.Refusal($"The external function '{function.Name}'");
        }

        if (result is not Matrix { Items: [Scalar only] })
        {
            throw Refusal(function, "does not give a single number");
        }

        if (!math.Conditions.TrueForAll(graph.IsConstant))
        {
            throw Refusal(function, "branches on its arguments, so it has no one formula");
        }

        return math.Formula(only);
    }

    private static InputException Refusal(NameSyntax function, string reason) =>
        new($"The external function '{function.Name}' {reason}.", function.Position);

    /// <summary>Equations hold throughout a file, so their functions see none of its values.</summary>
    private sealed class Isolation : IMatlabHost
    {
        public Unknown? Obstacle { get; private set; }

        public Value? Read(string name) => null;

        public void Write(string path, Value value, SourcePosition position) =>
            Obstruct(new Unknown(position, $"{path} = ...", "an equation can set nothing"));

        public void SetParameter(string name, Value value)
        {
            throw new MatlabException("an equation can set no parameter");
        }

        public bool Execute(Statement statement, Unknown? doubt) => true;

        public void Obstruct(Unknown cause) => Obstacle ??= cause;
    }
}
