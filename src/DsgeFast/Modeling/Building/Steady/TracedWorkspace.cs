using DsgeFast.Data.Readers;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Steady;

/// <summary>
/// What steady-state code runs in. Each parameter carries its symbol beside its number, so each
/// result carries its formula. The file's own calibration is left as it was.
/// </summary>
internal sealed class TracedWorkspace : IMatlabHost
{
    private readonly ExpressionGraph graph;
    private readonly SymbolTable symbols;
    private readonly DynareStructures structures;
    private readonly Arithmetic math;
    private readonly DynareHost fileHost;

    public TracedWorkspace(
        ModelFile file,
        ValueFollower values,
        ExpressionGraph graph,
        double[] parameters
    )
    {
        this.graph = graph;
        symbols = file.Symbols;
        structures = values.Structures;
        fileHost = values.Host;
        math = new Arithmetic(graph);
        Interpreter = new Interpreter(this, math, file.Path);
        Levels = [.. symbols.Variables.Select(each => values.Calibration.GuessOf(each.Index))];
        ShockLevels = values.Calibration.ShockLevels;
        Parameters = new Value[parameters.Length];
        for (int i = 0; i < parameters.Length; i++)
        {
            Parameters[i] = Matrix.Of(new Scalar(parameters[i], graph.Parameter(i)));
        }
    }

    public Interpreter Interpreter { get; }

    public Value[] Parameters { get; }

    /// <summary>
    /// Of the declared variables: their starting values, until the code sets them.
    /// </summary>
    public Value[] Levels { get; }

    /// <summary>Only to be read.</summary>
    public Value[] ShockLevels { get; }

    /// <summary>The first statement that may have changed anything.</summary>
    public Unknown? Obstacle { get; private set; }

    /// <summary>The structure <c>M_</c>, with the traced parameters.</summary>
    public Struct ModelStructure() => structures.ModelStructure(Parameters);

    /// <summary>The formulas hold only where the code's flag of failure is zero.</summary>
    public void RequireZero(Scalar flag)
    {
        if (math.IsTrue(flag))
        {
            math.Conditions.Add(ExpressionGraph.Zero);
        }
    }

    /// <summary>The formulas that the code has left, for the declared variables.</summary>
    /// <param name="position">Where the code starts.</param>
    /// <param name="advice">Ends the message about a statement that cannot be run.</param>
    public SteadyStateFormulas Formulas(SourcePosition position, string advice = "")
    {
        Expr[] variables = Array.ConvertAll(Levels, level => FormulaOf(level, position, advice));
        Dictionary<int, Expr> changedParameters = [];
        for (int i = 0; i < Parameters.Length; i++)
        {
            Expr formula = FormulaOf(Parameters[i], position, advice);
            if (formula != graph.Parameter(i))
            {
                changedParameters[i] = formula;
            }
        }

        Expr[] conditions = [.. math.Conditions.Distinct()];
        return new SteadyStateFormulas(variables, changedParameters, conditions, position);
    }

    public Value? Read(string name) => structures.Read(name, Parameters);

    public void Write(string path, Value value, SourcePosition position)
    {
        if (path == "M_.params")
        {
            value.Split(Parameters.Length).CopyTo(Parameters, 0);
        }
        else if (!path.StartsWith("options_", StringComparison.Ordinal))
        {
            const string Reason = "a steady-state file may only set parameters";
            Obstruct(new Unknown(position, $"{path} = ...", Reason));
        }
    }

    public void SetParameter(string name, Value value)
    {
        if (symbols.FindParameter(name) is not { } parameter)
        {
            throw new MatlabException($"there is no parameter '{name}'");
        }

        Parameters[parameter.Index] = value;
    }

    public Value[]? Call(FunctionCall call) => WorkbookCall.Answer(call);

    public void Warn(InputWarning warning) => fileHost.Warn(warning);

    /// <summary>
    /// A statement that is left out needs no warning here: a solver's trial points fail harmlessly,
    /// and a result that depends on one is refused.
    /// </summary>
    public void WarnOfFailure(InputWarning warning) { }

    /// <summary>Steady-state code is all MATLAB's, so there is nothing of Dynare's to do.</summary>
    public bool Execute(Statement statement, Unknown? doubt) => true;

    public void Obstruct(Unknown cause) => Obstacle ??= cause;

    private Expr FormulaOf(Value value, SourcePosition position, string advice)
    {
        if (value is Unknown cause)
        {
            string refusal = cause.Refusal("The steady state").Message;
            throw new InputException(refusal + advice, cause.Position);
        }

        if (value is not Matrix { Items: [Scalar only] })
        {
            throw new InputException("A parameter must be set to a single number.", position);
        }

        return math.Formula(only);
    }
}
