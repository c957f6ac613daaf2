using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Modeling.Building.Equations;
using DsgeFast.Modeling.Building.Steady;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building;

/// <summary>
/// Freezes a file's equations, and the values that it has set so far, into a
/// <see cref="ModelDefinition"/>. It refuses one that lacks a number that it needs.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="values">The values that it has set.</param>
/// <param name="command">The command that is reached, or null at the end of the file.</param>
internal sealed class DefinitionBuilder(ModelFile file, ValueFollower values, Command? command)
{
    private readonly SymbolTable symbols = file.Symbols;
    private readonly ModelEquations equations = file.Equations;
    private readonly Calibration calibration = values.Calibration;
    private readonly bool isEstimation = command?.Keyword == "estimation";
    private readonly SourcePosition position = command?.Position ?? new SourcePosition(file.Path);

    public ModelDefinition Build(bool mayFail)
    {
        ModelDefinition model = Assemble();
        InputWarning[] notNumbers = ParameterChecks.Check(model, calibration, mayFail);
        RefuseConstrainedSearch(model);
        return model with { Warnings = [.. model.Warnings, .. notNumbers] };
    }

    /// <summary>Dynare's solvers 10 and 11 keep the steady state within <c>mcp</c> bounds.</summary>
    private void RefuseConstrainedSearch(ModelDefinition model)
    {
        bool isSearched = model.SteadyState is null && !model.IsLinear;
        bool keepsBounds = model.Options.InForce.Get(ModelRows.SolveAlgo) is 10 or 11;
        if (file.Constraint is { } tag && isSearched && keepsBounds)
        {
            const string Message =
                "A steady state within the bounds of mcp, which solve_algo=10 and 11 ask for, "
                + "is not supported.";
            throw new InputException(Message, tag.Position);
        }
    }

    private ModelDefinition Assemble()
    {
        EstimatedParameter[] estimated = values.Estimated.Build(
            isEstimation,
            calibration.Overrides
        );
        double[] parameters = ParameterValues(estimated);
        int[] observed = [.. symbols.Observed.Select(equations.VariableNamed)];

        // Trends and the steady state may differ from one command to the next: they go into a copy.
        ExpressionGraph graph = new(equations.Graph);
        Expr[] trends = [.. observed.Select(variable => values.Trends.GrowthOf(variable, graph))];
        double[] shockLevels = [.. symbols.Shocks.Select(LevelOfShock)];
        SteadyStateFormulas? formulas = ClosedForm.Trace(
            file,
            values,
            graph,
            parameters,
            shockLevels
        );
        double[] initialGuess = formulas is null
            ? InitialGuess(parameters, shockLevels)
            : new double[equations.Variables.Length];

        return new ModelDefinition
        {
            Position = equations.Position,
            Graph = graph,
            Variables = equations.Variables,
            DeclaredVariables = symbols.Variables.Count,
            Shocks = [.. symbols.Shocks.Select(shock => shock.Symbol)],
            RandomShocks = symbols.Shocks.Count(shock => !shock.IsDeterministicShock),
            Parameters = [.. symbols.Parameters.Select(parameter => parameter.Symbol)],
            ParameterValues = parameters,
            Equations = equations.Dynamic,
            StaticEquations = equations.Static,
            IsLinear = file.IsDeclaredLinear,
            InitialGuess = initialGuess,
            Waypoints = values.Homotopy.Waypoints,
            ShockLevels = shockLevels,
            SteadyState = formulas,
            ShockCovariance = CovarianceOf(calibration.Noise.Shocks, estimated),
            Observed = observed,
            ErrorCovariance = CovarianceOf(calibration.Noise.Errors, estimated),
            ObservedTrends = trends,
            Estimated = estimated,
            History = new(values.InitialValues.BuildHistory),
            AnnouncedPaths = new(() => values.Paths.BuildAnnounced(shockLevels)),
            ShockGroups = file.ShockGroups,
            Files = values.Files.Snapshot(),
            Options = values.Options.Build(position, isEstimation),

            // Last, since reading the options may add one.
            Warnings = [.. values.Warnings.Distinct(), .. WarningsOfCommand(estimated)],
        };
    }

    /// <summary>
    /// The calibration. An estimated parameter takes its starting value under <c>estimation</c>,
    /// and where the file has never set it.
    /// </summary>
    private double[] ParameterValues(EstimatedParameter[] estimated)
    {
        double[] numbers = Array.ConvertAll(calibration.Parameters, value => value.NumberOrNaN());
        foreach (EstimatedParameter parameter in estimated)
        {
            if (parameter.Kind == EstimatedKind.Parameter && (isEstimation || IsUnset(parameter)))
            {
                numbers[parameter.Index] = parameter.Start;
            }
        }

        return numbers;
    }

    private bool IsUnset(EstimatedParameter parameter) =>
        parameter.Kind == EstimatedKind.Parameter
        && double.IsNaN(calibration.Parameters[parameter.Index].NumberOrNaN())
        && calibration.WhyUnknown(parameter.Index) is null;

    private IEnumerable<InputWarning> WarningsOfCommand(EstimatedParameter[] estimated)
    {
        // Dynare would stop here, so the file may have meant to set them.
        string[] unset = [.. estimated.Where(IsUnset).Select(parameter => $"'{parameter.Name}'")];
        if (command?.Keyword == "stoch_simul" && unset.Length > 0)
        {
            string message =
                $"No statement has set {Spelling.List(unset)}, "
                + "so the starting value or prior mean in estimated_params is taken.";
            yield return new InputWarning(message, position);
        }

        if (isEstimation && values.Paths.AnnouncesAny)
        {
            const string Message =
                "The paths of varexo_det begin with the forecast. As in Dynare, "
                + "these variables are at their steady levels throughout the sample.";
            yield return new InputWarning(Message, position);
        }

        foreach (string covariance in isEstimation ? OverrulingCovariances(estimated) : [])
        {
            string message =
                $"{covariance} was set after their correlation, and holds. "
                + "Dynare's estimation would go back to the correlation.";
            yield return new InputWarning(message, position);
        }
    }

    /// <summary>Dynare builds a matrix anew from its correlations if it estimates an entry.</summary>
    private IEnumerable<string> OverrulingCovariances(EstimatedParameter[] estimated) =>
        estimated
            .Select(parameter => calibration.Noise.BuilderOf(parameter.Kind))
            .OfType<CovarianceBuilder>()
            .Distinct()
            .SelectMany(matrix =>
                matrix.Overruled.Except(EntriesOf(matrix, estimated)).Select(matrix.Describe)
            );

    private double LevelOfShock(DeclaredSymbol shock) =>
        calibration.ShockLevels[shock.Index].NumberOrRefuse($"The level of '{shock.Name}'");

    /// <summary>
    /// The file's starting values, then what they imply for the auxiliary variables.
    /// </summary>
    private double[] InitialGuess(double[] parameters, double[] shockLevels)
    {
        double[] guess = new double[equations.Variables.Length];
        foreach (DeclaredSymbol variable in symbols.Variables)
        {
            string what = $"The starting value of '{variable.Name}'";
            guess[variable.Index] = calibration.GuessOf(variable.Index).NumberOrRefuse(what);
            if (!double.IsFinite(guess[variable.Index]))
            {
                throw new InputException($"{what} is not a finite number.", position);
            }
        }

        StaticPoint point = new(guess, shockLevels, parameters);
        foreach (Auxiliary auxiliary in equations.Auxiliaries)
        {
            double level = equations.Graph.Evaluate(auxiliary.SteadyState, point.ValueOf);
            guess[auxiliary.Index] = FiniteOrZero(level);
        }

        return guess;
    }

    private static double FiniteOrZero(double value) => double.IsFinite(value) ? value : 0;

    /// <summary>Under <c>estimation</c>, an entry that is estimated needs no calibration.</summary>
    private Covariance CovarianceOf(CovarianceBuilder matrix, EstimatedParameter[] estimated) =>
        matrix.Build(mayBeUnknown: isEstimation ? [.. EntriesOf(matrix, estimated)] : []);

    private IEnumerable<IndexPair> EntriesOf(
        CovarianceBuilder matrix,
        EstimatedParameter[] estimated
    ) =>
        estimated
            .Where(parameter => calibration.Noise.BuilderOf(parameter.Kind) == matrix)
            .Select(IndexPair.Of);
}
