using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Evaluates an expression of Dynare's outside the model block. A declared name stands for its
/// current value there, and any other for a variable of MATLAB's.
/// </summary>
internal sealed class NumberEvaluator(
    SymbolTable symbols,
    Calibration calibration,
    Interpreter interpreter
)
{
    /// <summary>One number, or why there is none.</summary>
    /// <param name="syntax">The expression.</param>
    /// <param name="statement">What holds it, as a message would quote that.</param>
    public Value Evaluate(Syntax syntax, string statement)
    {
        Value value = interpreter.Evaluate(syntax, statement, ValueOf);
        return value switch
        {
            Unknown or Matrix { Items: [_] } => value,
            ComplexMatrix => new Unknown(syntax.Position, statement, "its value is complex"),
            _ => new Unknown(syntax.Position, statement, "it is not a single number"),
        };
    }

    /// <summary>Likewise for any number of numbers.</summary>
    public Value EvaluateVector(Syntax syntax, string statement)
    {
        Value value = interpreter.Evaluate(syntax, statement, ValueOf);
        return value is Unknown or Matrix { IsVector: true }
            ? value
            : new Unknown(syntax.Position, statement, "it is neither a number nor a vector");
    }

    private Value? ValueOf(string name) =>
        symbols.Find(name) switch
        {
            { Kind: SymbolKind.Parameter } parameter => ValueOfParameter(parameter),
            { Kind: SymbolKind.Variable } variable => calibration.Levels[variable.Index],
            { Kind: SymbolKind.Shock } shock => calibration.ShockLevels[shock.Index],
            _ => null,
        };

    private Value ValueOfParameter(DeclaredSymbol parameter)
    {
        Value value = calibration.Parameters[parameter.Index];
        if (value is Matrix { Items: [{ Number: double.NaN }] })
        {
            if (calibration.WhyUnknown(parameter.Index) is { } cause)
            {
                return cause;
            }

            throw new MatlabException($"the parameter '{parameter.Name}' has no value yet");
        }

        return value;
    }
}
