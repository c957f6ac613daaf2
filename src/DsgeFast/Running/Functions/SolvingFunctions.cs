using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Functions;

/// <summary>
/// One call of a function that solves the model, in the forms of Dynare 4 to 6. A form that is given
/// no structures works on the file's own.
/// </summary>
internal sealed class SolvingFunctions(
    CommandRunner runner,
    ValueFollower values,
    FunctionCall call
)
{
    /// <summary>Null for a call that is none of these.</summary>
    public Value[]? Answer() =>
        (call.Name, call.Arguments) switch
        {
            ("stoch_simul", []) => [Simulate(Matrix.Empty)],
            ("stoch_simul", [var listed]) => [Simulate(listed)],
            ("stoch_simul", [var model, var options, var results, var listed]) => With(
                lent => lent.SetAll(model, options, results),
                lent => [Simulate(listed), lent.Read("oo_"), lent.Read("options_"), lent.Read("M_")]
            ),
            ("resol", [_, var model, var options, var results]) => With(
                lent => lent.SetAll(model, options, results),
                ResolveUpToVersion5
            ),
            ("resol", [_, var model, var options, _, var start, var shocks, var announced]) => With(
                lent => SetPoint(lent, model, options, start, [shocks, announced]),
                _ => [.. Resolve(), Parameters()]
            ),
            ("check", [var model, var options, var results]) => With(
                lent => lent.SetAll(model, options, results),
                _ => Check()
            ),
            ("steady", []) => Steady(),
            ("steady_", [var model, var options, var results]) => With(
                lent => lent.SetAll(model, options, results),
                _ => FindSteadyState()
            ),
            ("evaluate_steady_state", [_, Struct, _, _, var checks]) => With(SetOld, _ =>
                FindSteadyState(checks)
            ),
            (
                "evaluate_steady_state",
                [var start, var shocks, var model, var options, var checks]
            ) => With(
                lent => SetPoint(lent, model, options, start, [shocks]),
                _ => FindSteadyState(checks)
            ),
            _ => null,
        };

    /// <summary>Up to version 5: the start, <c>M_</c>, <c>options_</c> and <c>oo_</c>.</summary>
    private void SetOld(LentStructures lent)
    {
        lent.SetAll(call.Arguments[1], call.Arguments[2], call.Arguments[3]);
        lent.Set("oo_.steady_state", call.Arguments[0]);
    }

    /// <summary>Version 6 passes the levels, and those of all shocks, in place of <c>oo_</c>.</summary>
    private void SetPoint(
        LentStructures lent,
        Value model,
        Value options,
        Value start,
        Value[] shocks
    )
    {
        lent.Set("M_", model.AsStruct());
        lent.Set("options_", options.AsStruct());
        lent.Set("oo_.steady_state", start);
        Matrix levels = Matrix.Column(shocks.SelectMany(part => part.AsMatrix().Items));
        Value[] shockLevels = values.Calibration.ShockLevels;
        levels.Split(shockLevels.Length).CopyTo(shockLevels, 0);
    }

    private Value[] With(Action<LentStructures> set, Func<LentStructures, Value[]> work)
    {
        using LentStructures lent = new(values.Host, call.Position);
        set(lent);
        return work(lent);
    }

    /// <summary>Runs <c>stoch_simul</c>, and gives its <c>info</c>.</summary>
    private Matrix Simulate(Value listed)
    {
        string[] names = listed is Matrix { Items: [] } ? [] : listed.AsTexts();
        Command statement = new(call.Position, "stoch_simul", Options: [], [.. names]);
        FileCommand command = new(statement, values) { IsCall = true };
        CommandResult result = runner.CallAsFunction(command);
        if (result.IsError)
        {
            throw Failure(result.Status, result.Diagnosis);
        }

        command.KeepSteadyState();
        return RuleResults.Info(result.Status);
    }

    /// <summary><c>[dr, info, M_, oo_]</c>, or before version 5 with <c>options_</c> too.</summary>
    private Value[] ResolveUpToVersion5(LentStructures lent)
    {
        const int OutputsWithOptions = 5;
        Value[] found = Resolve();
        lent.Set("oo_.dr", found[0]);
        Value[] options = call.Outputs == OutputsWithOptions ? [lent.Read("options_")] : [];
        return [.. found, lent.Read("M_"), .. options, lent.Read("oo_")];
    }

    /// <summary><c>[dr, info]</c>.</summary>
    private Value[] Resolve()
    {
        FileCommand command = Solving("stoch_simul");
        bool findsRule = call.Arguments[0].AsScalar().Number == 0;
        if (findsRule)
        {
            runner.RequireFirstOrder(command);
        }

        Solution solution = Solve(command);
        return [RuleResults.Of(solution, command.Layout), RuleResults.Info(solution.Status)];
    }

    /// <summary><c>[eigenvalues, result, info]</c>.</summary>
    private Value[] Check()
    {
        Solution solution = SolveOrRaise(Solving("check"));
        Matrix isUnique = Matrix.Of(solution.Status == SolveStatus.Determinate ? 1 : 0);
        return [RuleResults.Eigenvalues(solution), isUnique, RuleResults.Info(solution.Status)];
    }

    private Value[] Steady()
    {
        RuleResults.NoteLogarithms(values, isInLogs: false);
        SolveOrRaise(Solving("steady"));
        return [];
    }

    /// <summary><c>[ys, params, info]</c>.</summary>
    private Value[] FindSteadyState(Value? checks = null)
    {
        if (checks is not null)
        {
            Matrix trusts = Matrix.Of(checks.AsScalar().Number == 0);
            values.Options.Write(ModelRows.NoCheck.Field, trusts, call.Position);
        }

        FileCommand command = Solving("steady");
        Solution solution = Solve(command);
        if (solution.Status == SolveStatus.NoSteadyState)
        {
            Unknown none = new(call.Position, call.Name, "it finds no steady state");
            return [none, Parameters(), RuleResults.Info(solution.Status)];
        }

        Value levels = RuleResults.Of(solution, command.Layout).Fields["ys"];
        return [levels, Parameters(), RuleResults.Info(SolveStatus.Determinate)];
    }

    private FileCommand Solving(string keyword) =>
        new(new Command(call.Position, keyword, Options: [], Arguments: []), values)
        {
            IsCall = true,
        };

    /// <summary>The parameters that come with the steady state are kept.</summary>
    private static Solution Solve(FileCommand command)
    {
        Solution solution = command.Model.Solve(needsShocks: false);
        command.KeepSteadyState();
        return solution;
    }

    private Value Parameters() => values.Calibration.Parameters.ToColumn();

    private Solution SolveOrRaise(FileCommand command)
    {
        Solution solution = Solve(command);
        if (command.FailsAt(solution.Status))
        {
            throw Failure(solution.Status, solution.Diagnosis);
        }

        return solution;
    }

    private MatlabException Failure(SolveStatus status, string diagnosis) =>
        MatlabException.Raised(
            $"{call.Name} fails with the status {StatusKeys.Of(status)}. {diagnosis}".TrimEnd(
                '.',
                ' '
            )
        );
}
