using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that raise errors. One that no <c>catch</c> takes stops the run.</summary>
internal sealed class ErrorFunctions(Machine machine)
{
    private readonly Formatter formatter = new(machine.Math);

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("error", [Matrix { Items: [] }]) => [],
            ("error" or "rethrow" or "throw", [Struct error]) => Raise(FromStructure(error), call),
            ("error", [_, ..] all) => Raise(Compose(all, formatter), call),
            ("assert", [var condition]) => Assert(condition, [], call),
            ("assert", [var condition, Matrix { IsText: true }, ..] all) when IsTruth(condition) =>
                Assert(condition, all[1..], call),
            ("MException", [var id, _, ..] all) => [Exception(id.AsText(), all[1..])],
            ("getReport", [Struct error, ..]) => [Matrix.Of(FromStructure(error).Message)],
            ("lasterr", []) => [Matrix.Of(machine.Failures.LastCaught?.Message ?? "")],
            _ => null,
        };

    /// <summary>What <c>catch name</c> sets.</summary>
    public static Struct Describe(MatlabException error) =>
        new(
            new Dictionary<string, Value>
            {
                ["message"] = Matrix.Of(error.Message),
                ["identifier"] = Matrix.Of(error.Identifier),
                ["stack"] = StructArray.Of(new ArraySize(0, 1), [], ["file", "name", "line"]),
            }
        );

    /// <summary>
    /// From a lone message, or from a format with perhaps an identifier before it.
    /// </summary>
    public static MatlabException Compose(Value[] arguments, Formatter formatter)
    {
        string first = arguments[0].AsText();
        if (arguments.Length == 1)
        {
            return MatlabException.Raised(first);
        }

        bool isIdentifier = first.Contains(':') && first.Split(':').All(Scanner.IsName);
        return isIdentifier
            ? MatlabException.Raised(formatter.Format(arguments[1..]), first)
            : MatlabException.Raised(formatter.Format(arguments));
    }

    private static bool IsTruth(Value condition) => condition is not Matrix { IsText: true };

    private static MatlabException FromStructure(Struct error)
    {
        return MatlabException.Raised(Field("message"), Field("identifier"));

        string Field(string name) => error.Fields.GetValueOrDefault(name)?.AsText() ?? "";
    }

    private Struct Exception(string identifier, Value[] format) =>
        Describe(MatlabException.Raised(formatter.Format(format), identifier));

    private Value[] Assert(Value condition, Value[] message, FunctionCall call)
    {
        if (machine.Math.IsTrue(condition))
        {
            return [];
        }

        bool isBare = message is [];
        return Raise(
            isBare ? MatlabException.Raised("Assertion failed.") : Compose(message, formatter),
            call
        );
    }

    private Value[] Raise(MatlabException error, FunctionCall call)
    {
        if (machine.Failures.IsCatching)
        {
            throw error;
        }

        string reason = $"The file stops with {call.Name}(): {error.Message.TrimEnd('\n')}";
        throw new InputException(reason, call.Position);
    }
}
