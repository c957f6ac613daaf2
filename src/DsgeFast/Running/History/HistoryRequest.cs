using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Running.History;

/// <summary>What <c>calib_smoother</c> or <c>estimation</c> asks of the smoother.</summary>
internal sealed class HistoryRequest
{
    private static readonly DynareOption<bool>[] Considerations =
    [
        FilterRows.OnlyObserved,
        FilterRows.AllDeclared,
        FilterRows.AllWithAuxiliary,
    ];

    private readonly FileCommand command;

    public HistoryRequest(FileCommand command)
    {
        this.command = command;
        OptionValues given = command.AllOptions;
        Variables = VariablesOf(command);
        Smooths = given.Get(FilterRows.Smoother);
        ForecastPeriods = given.Get(FilterRows.Forecast) ?? 0;
        HasCovariances = given.Get(FilterRows.Covariance);
        HasStateUncertainty = given.Get(FilterRows.StateUncertainty);

        int[] steps = WholeNumbers(given, FilterRows.StepsAhead);
        Steps = steps.Length == 0 && given.Get(FilterRows.FilteredVars) ? [1] : steps;
        Solution.RequireHorizon(Steps.DefaultIfEmpty().Max(), valuesEach: 1);
    }

    /// <summary>The declared variables that it is about.</summary>
    public IReadOnlyList<string> Variables { get; }

    public bool Smooths { get; }

    /// <summary>How far ahead to forecast from each period of the sample, as listed.</summary>
    public int[] Steps { get; }

    /// <summary>Those to compute. One step ahead always comes with any other.</summary>
    public int[] DistinctSteps => Steps.Length == 0 ? [] : [.. Steps.Append(1).Distinct().Order()];

    public int ForecastPeriods { get; }

    public bool HasCovariances { get; }

    public bool HasStateUncertainty { get; }

    /// <summary>Those that a command lists, or else those that its options consider.</summary>
    public static IReadOnlyList<string> VariablesOf(FileCommand command) =>
        Considered(command) == FilterRows.OnlyObserved
            ? command.Model.Observables
            : command.Variables;

    /// <summary>A list of whole numbers from 1; empty where the option is off.</summary>
    public static int[] WholeNumbers(OptionValues given, DynareOption<double[]?> option)
    {
        double[] numbers = given.Get(option) ?? [];
        if (!numbers.All(number => double.IsInteger(number) && number >= 1))
        {
            string message = $"The option {option.Name} takes whole numbers from 1.";
            throw new InputException(message, given.PositionOf(option));
        }

        return Array.ConvertAll(numbers, number => (int)number);
    }

    /// <summary>Fills the fields of <c>options_</c> that Dynare completes before it smooths.</summary>
    public void Complete(Posterior posterior)
    {
        OptionSet options = command.Values.Options;
        options.Show(FilterRows.Nobs.Field, Matrix.Of(posterior.Periods));
        if (command.AllOptions.Find(FilterRows.FirstObs) is null)
        {
            options.Show(FilterRows.FirstObs.Field, Matrix.Of(1));
        }

        if (Steps.Length > 0)
        {
            IEnumerable<double> steps = Steps.Select(step => (double)step);
            options.Show(FilterRows.StepsAhead.Field, Matrix.Column(steps));
            options.Show(FilterRows.FilteredVars.Field, Matrix.Of(1));
            options.Show("nk", Matrix.Of(steps.Max()));
        }
    }

    /// <summary>The variables in <c>oo_</c> at one set of parameters, in Dynare's order.</summary>
    public int[] KeptAtPoint(Solution solution)
    {
        // A forecast starts from all of them.
        bool isEstimation = command.Model.Definition.Options.IsEstimation;
        bool forecasts = isEstimation && ForecastPeriods > 0;
        bool selects = command.AllOptions.Get(FilterRows.SelectedOnly) && !forecasts;
        return selects ? [.. solution.Choose(Variables).Order()] : [.. command.Layout.Variables];
    }

    /// <summary>Those of its tables, and of <c>oo_</c> over draws.</summary>
    public int[] Shown(Solution solution) =>
        Considered(command) == FilterRows.AllWithAuxiliary
            ? [.. command.Layout.Variables]
            : solution.Choose(Variables);

    /// <summary>Dynare keeps the three options in one field, so the last to be set holds.</summary>
    private static DynareOption<bool>? Considered(FileCommand command)
    {
        bool listsSome = command.Variables.Count < command.Model.Variables.Count;
        DynareOption<bool>? own = Array.Find(Considerations, command.OwnOptions.Get);
        if (listsSome && own is not null)
        {
            string message = $"The option {own.Name} cannot go with a list of variables.";
            throw new InputException(message, command.OwnOptions.PositionOf(own));
        }

        if (listsSome || !command.Model.Definition.Options.IsEstimation)
        {
            return null;
        }

        OptionValues given = command.AllOptions;
        return own
            ?? Considerations.Where(given.Get).MaxBy(option => given.PositionOf(option).Line);
    }
}
