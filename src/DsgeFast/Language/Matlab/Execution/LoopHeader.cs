using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>The first line of a running loop, which decides on each round.</summary>
internal sealed class LoopHeader(Machine machine, MatlabLoop loop)
{
    private readonly LoopPace pace = new(machine, loop);
    private long round;
    private double rounds;

    /// <summary>From the number of a round, from 0, to the value of the variable.</summary>
    private Func<long, Value>? valueInRound;

    public bool IsFinished { get; private set; }

    public void Advance()
    {
        pace.Check(round, rounds);
        if (loop.Variable is not null)
        {
            TakeNextColumn(loop.Variable);
        }
        else if (loop.IsTestedLast)
        {
            IsFinished = round > 0 && machine.Chains.Holds(loop.Head);
        }
        else
        {
            IsFinished = !machine.Chains.Holds(loop.Head);
        }

        round++;
    }

    private static bool IsPlainInteger(Scalar end) =>
        end.Trace is null && double.IsInteger(end.Number);

    /// <summary><c>variable = range(:, round)</c>. The range is evaluated once.</summary>
    private void TakeNextColumn(string variable)
    {
        valueInRound ??= Begin();
        IsFinished = round >= rounds;
        if (!IsFinished)
        {
            machine.Workspace.Set(variable, valueInRound(round));
        }
        else if (round == 0)
        {
            machine.Workspace.Set(variable, Matrix.Empty);
        }
    }

    /// <summary>
    /// A range of whole numbers is not built, so it may be longer than any array.
    /// </summary>
    private Func<long, Value> Begin()
    {
        if (
            loop.Head
            is not ChainSyntax { Operators: [":", ..], Operands: [not TextSyntax, ..] } head
        )
        {
            return Columns(machine.Evaluator.Evaluate(loop.Head));
        }

        Scalar[]? ends = machine.Chains.EndsOfRange(head.Operands);
        bool isCounting =
            ends is [_, { Number: not 0 }, { Trace: null } last]
            && Array.TrueForAll(ends[..2], IsPlainInteger)
            && (IsPlainInteger(last) || double.IsInfinity(last.Number));
        if (ends is null || !isCounting)
        {
            return Columns(machine.Chains.Range(ends));
        }

        double first = ends[0].Number;
        double step = ends[1].Number;
        rounds = Math.Floor((ends[2].Number - first) / step) + 1;
        return k => Matrix.Of(first + k * step);
    }

    private Func<long, Value> Columns(Value range)
    {
        rounds = Shape.Of(range).Extent(place: 1, subscripts: 2);
        return k => machine.Indexing.Read(range, [Indexing.Colon, Matrix.Of(k + 1)]);
    }
}
