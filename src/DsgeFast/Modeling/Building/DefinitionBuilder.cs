using DsgeFast.Language;
using DsgeFast.Modeling.Building.Equations;
using DsgeFast.Modeling.Building.Steady;
using DsgeFast.Modeling.Building.Values;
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

    public ModelDefinition Build()
    {
        ModelDefinition model = Assemble();
        ParameterChecks.Check(model, calibration);
        return model;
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
            Parameters = [.. symbols.Parameters.Select(parameter => parameter.Symbol)],
            ParameterValues = parameters,
            Equations = equations.Dynamic,
            StaticEquations = equations.Static,
            IsLinear = file.IsDeclaredLinear,
            InitialGuess = initialGuess,
            ShockLevels = shockLevels,
            SteadyState = formulas,
            ShockCovariance = CovarianceOf(calibration.Noise.Shocks, estimated),
            Observed = observed,
            ErrorCovariance = CovarianceOf(calibration.Noise.Errors, estimated),
            ObservedTrends = trends,
            Estimated = estimated,
            History = values.InitialValues.BuildHistory(),
            ShockGroups = file.ShockGroups,
            Files = values.Files.Snapshot(),
            Options = values.Options.Build(position, isEstimation),

            // Last, since reading the options may add one.
            Warnings = [.. values.Warnings.Distinct()],
        };
    }

    /// <summary>
    /// The calibration. An estimated parameter takes its starting value under <c>estimation</c>,
    /// and wherever it has no other.
    /// </summary>
    private double[] ParameterValues(EstimatedParameter[] estimated)
    {
        double[] numbers = Array.ConvertAll(calibration.Parameters, value => value.NumberOrNaN());
        foreach (EstimatedParameter parameter in estimated)
        {
            if (parameter.Kind != EstimatedKind.Parameter)
            {
                continue;
            }

            if (isEstimation || double.IsNaN(numbers[parameter.Index]))
            {
                numbers[parameter.Index] = parameter.Start;
            }
        }

        return numbers;
    }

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
            double level = calibration.Levels[variable.Index].NumberOrRefuse(what);
            guess[variable.Index] = FiniteOrZero(level);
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
    private Covariance CovarianceOf(CovarianceBuilder matrix, EstimatedParameter[] estimated)
    {
        HashSet<IndexPair> estimatedEntries = [];
        foreach (EstimatedParameter parameter in estimated)
        {
            if (isEstimation && calibration.Noise.BuilderOf(parameter.Kind) == matrix)
            {
                estimatedEntries.Add(IndexPair.Of(parameter));
            }
        }

        return matrix.Build(mayBeUnknown: estimatedEntries);
    }
}
