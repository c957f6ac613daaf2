using DsgeFast.Modeling;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Solving.Steady;

/// <summary>Adopts the steady state that a file gives, and puts it into the equations.</summary>
internal sealed class GivenSteadyState
{
    /// <summary>
    /// Dynare accepts a residual below this whatever the units, so files with rounded numbers rely
    /// on it.
    /// </summary>
    public const double DynareTolerance = 1e-5;

    // Rounding error, beyond which we warn: a share of an equation's terms, and a little more.
    private const double RelativeRounding = 1e-9;
    private const double AbsoluteRounding = 1e-12;

    /// <summary>Beyond this share of an equation's size, no units excuse a residual.</summary>
    private const double LargestShare = 1e-2;

    private readonly StaticModel model;
    private readonly EquationSizes sizes;
    private readonly ExpressionGraph graph;
    private readonly bool isTrusted;
    private readonly List<Expr> conditions = [];
    private readonly List<InputWarning> warnings = [];
    private readonly List<EquationResidual> inexact = [];
    private readonly List<EquationResidual> failures = [];

    private GivenSteadyState(StaticModel model)
    {
        this.model = model;
        sizes = new EquationSizes(model);
        graph = model.Graph;
        isTrusted = model.Definition.Options.TrustsSteadyState;
    }

    public static SteadyStatePlan Adopt(StaticModel model, SteadyStateFormulas formulas)
    {
        GivenSteadyState given = new(model);
        model.AtSteadyState(formulas.Variables).CopyTo(model.Variables, 0);
        given.AdoptConditions(formulas);
        given.AdoptParameters(formulas);
        given.CheckEquations();
        given.WarnIfInexact();

        List<EquationResidual> failures = EquationResidual.WorstFirst(given.failures);
        return new SteadyStatePlan(model.Variables, model.Start, failures)
        {
            Conditions = given.conditions,
            Warnings = given.warnings,
        };
    }

    private void AdoptConditions(SteadyStateFormulas formulas)
    {
        conditions.AddRange(model.AtSteadyState(formulas.Conditions));
        if (conditions.SelectMany(graph.PinnedParameters).Any())
        {
            const string Cause =
                "The steady-state code uses an estimated parameter where no formula can follow it: "
                + "in an index, a range, or a function such as gamcdf or eig. No draw but the "
                + "start would have a steady state.";
            throw new InputException(Cause, formulas.Position);
        }

        if (!conditions.TrueForAll(graph.IsConstant))
        {
            const string Message =
                "The steady-state code is followed along the path that it takes at the starting "
                + "values. A draw that takes another branch, moves a root far or passes through a "
                + "complex number counts as having no steady state.";
            warnings.Add(new InputWarning(Message, formulas.Position));
        }
    }

    /// <summary>All formulas read the parameters as they were before any of them.</summary>
    private void AdoptParameters(SteadyStateFormulas formulas)
    {
        Expr[] values = model.AtSteadyState([.. formulas.Parameters.Values]);
        foreach ((int parameter, Expr value) in formulas.Parameters.Keys.Zip(values))
        {
            model.Parameters[parameter] = value;
        }
    }

    /// <summary>Once at the starting values, and unless the file says not to, each draw.</summary>
    private void CheckEquations()
    {
        Equation[] equations = model.Definition.StaticEquations;
        int[] all = [.. Enumerable.Range(0, equations.Length)];
        Expr[] residuals = model.Residuals(all);
        Expr[] magnitudes = model.Magnitudes(all);
        double[] values = new Tape(graph, [.. residuals, .. magnitudes]).ValuesAt(model.Start);
        for (int i = 0; i < equations.Length; i++)
        {
            double tolerance = Classify(i, values[i], magnitude: values[equations.Length + i]);
            if (!isTrusted)
            {
                conditions.Add(Holds(residuals[i], magnitudes[i], tolerance));
            }
        }
    }

    /// <summary>The bounds are strict: an infinite residual has an infinite magnitude.</summary>
    /// <returns>The residual that a draw may leave in this equation, beyond rounding.</returns>
    private double Classify(int index, double residual, double magnitude)
    {
        double error = Math.Abs(residual);
        double rounding = RelativeRounding * magnitude;
        if (error == 0 || error < rounding)
        {
            return DynareTolerance;
        }

        double size = sizes.Of(index);
        if (error < rounding + AbsoluteRounding * Math.Min(size, 1))
        {
            return DynareTolerance;
        }

        EquationResidual equation = new(model.Definition.StaticEquations[index], residual);
        double tolerance = Math.Min(DynareTolerance, LargestShare * size);
        if (error < rounding + tolerance || isTrusted)
        {
            inexact.Add(equation);
        }
        else
        {
            failures.Add(equation);
        }

        return tolerance;
    }

    /// <summary><c>|residual| &lt; rounding + tolerance</c>, as an expression.</summary>
    private Expr Holds(Expr residual, Expr magnitude, double tolerance)
    {
        Expr rounding = graph.Multiply(magnitude, graph.Constant(RelativeRounding));
        Expr allowed = graph.Add(rounding, graph.Constant(tolerance));
        Expr error = graph.Unary(Operation.Abs, residual);
        return graph.Binary(Operation.Less, error, allowed);
    }

    private void WarnIfInexact()
    {
        if (inexact.Count == 0 || failures.Count > 0)
        {
            return;
        }

        (Equation equation, double worst) = EquationResidual.WorstFirst(inexact)[0];
        string message =
            $"The steady state that the file gives leaves a residual of {worst:G3} in {equation}.";
        warnings.Add(new InputWarning(message, equation.Position));
    }
}
