namespace DsgeFast.Modeling;

/// <summary>A declared or auxiliary variable, a shock or a parameter.</summary>
internal sealed record Symbol(string Name, SourcePosition Position);

/// <summary>One equation as <c>Residual = 0</c>, with leads and lags of at most one period and shocks only in the current one.</summary>
/// <param name="Residual">The left side less the right.</param>
/// <param name="Name">The <c>name</c> tag, if any.</param>
/// <param name="Position">Where the user wrote it, or wrote what an auxiliary equation stands for.</param>
internal sealed record Equation(Expr Residual, string? Name, SourcePosition Position);

/// <summary>A closed-form steady state: each expression holds parameters and shocks only.</summary>
/// <param name="Variables">One for each variable, auxiliary ones included.</param>
/// <param name="Parameters">The parameters that the block sets, by index; the expressions read parameters as they were before it.</param>
/// <param name="Position">Where the block starts.</param>
internal sealed record SteadyStateFormulas(Expr[] Variables, IReadOnlyDictionary<int, Expr> Parameters, SourcePosition Position);

/// <summary>A model as it stands at one command of its file. Immutable: nothing writes to its arrays or its graph.</summary>
internal sealed record ModelDefinition
{
    /// <summary>The model file; its line is that of the model block.</summary>
    public required SourcePosition Position { get; init; }

    public required ExpressionGraph Graph { get; init; }

    /// <summary>The declared variables in their order, then the auxiliary ones.</summary>
    public required Symbol[] Variables { get; init; }

    public required int DeclaredVariables { get; init; }

    public required Symbol[] Shocks { get; init; }

    public required Symbol[] Parameters { get; init; }

    /// <summary>NaN for a parameter that has no value; no equation needs such a one.</summary>
    public required double[] ParameterValues { get; init; }

    public required Equation[] Equations { get; init; }

    /// <summary>Whether the file says <c>model(linear)</c>.</summary>
    public required bool IsLinear { get; init; }

    /// <summary>Where the search for the steady state starts: one value for each variable.</summary>
    public required double[] InitialGuess { get; init; }

    /// <summary>The shocks' values in the steady state.</summary>
    public required double[] ShockLevels { get; init; }

    public required SteadyStateFormulas? SteadyState { get; init; }

    /// <summary>Shocks by shocks, row-major, both triangles filled.</summary>
    public required double[] ShockCovariance { get; init; }

    /// <summary>The variable behind each name of <c>varobs</c>.</summary>
    public required int[] Observed { get; init; }

    /// <summary>Of the measurement errors: observables by observables, row-major, both triangles filled.</summary>
    public required double[] ErrorCovariance { get; init; }

    /// <summary>In the order of <c>estimated_params</c>, which is that of every parameter vector.</summary>
    public required EstimatedParameter[] Estimated { get; init; }

    public required ModelOptions Options { get; init; }

    public required InputWarning[] Warnings { get; init; }
}
