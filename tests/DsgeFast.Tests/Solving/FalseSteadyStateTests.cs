using DsgeFast.Numerics;
using DsgeFast.Solving;
using DsgeFast.Solving.Linear;

namespace DsgeFast.Tests.Solving;

/// <summary>Points whose residuals are small and that are no steady state, and their look-alikes.</summary>
public sealed class FalseSteadyStateTests
{
    private const string GrowthWithoutDiscounting = """
        y = exp(e)*k(-1)^0.33; c + k = y + k(-1); 1/c = 1/c(+1)*(0.33*y(+1)/k + 1);
        """;

    private static readonly Authority ClosedForm = Authority.ClosedForm;

    [Theory]
    [InlineData("x y", "x = 0.5*x(-1) + e; x + 1/y = 0;", "x = 0.1; y = 1;", "'y' runs off to inf")]
    [InlineData("x y", "x = 0.5*x(-1) + e; x = exp(y);", "", "'y' runs off to minus")]
    [InlineData("y", "exp(-y) = e;", "y = 1;", "'y' runs off")]
    [InlineData("y", "y = y(-1) + 1/y + e;", "y = 1;", "'y' runs off")]
    [InlineData("y", "y/(1 + y) = 1 + e;", "", "'y' runs off")]
    [InlineData("y", "normcdf(y) = 1 + e;", "y = -3;", "'y' runs off")]
    [InlineData("c k y", GrowthWithoutDiscounting, "c = 1; k = 10; y = 2;", "'k' runs off")]
    [InlineData("y z", "y = 0.5*y(-1) - y^3 + e; z = log(y);", "y = 0.1;", "No steady state")]
    [InlineData("c b h", "c = 1 + e; c + b/1e3 = 1; b = exp(h);", "c = 1; b = 3;", "'b' goes to")]
    [InlineData("b h", "b + 0.3 = 0.1*3 + e; h = log(b);", "b = 1;", "'b' goes to zero")]
    [InlineData("y", "y = y(-1) + 1 + e;", "y = 1000;", "equation 1")]
    [InlineData("y", "sin(y) = 2 + e;", "y = 1;", "equation 1")]
    [InlineData("y", "1e-12*(y^2 + 1) = e;", "", "equation 1")]
    [InlineData("y", "1e-12*y = 1e-12*(y(-1) + 1 + e);", "", "equation 1")]
    [InlineData("y", "1e8*y = 1e8*(0.1*3/0.3)*y(-1) + 1e8 + e;", "", "equation 1")]
    public void ALimitIsNoSteadyState(string names, string equations, string guess, string cause)
    {
        Solution solution = Parse(names, equations, guess).Solve();

        ClosedForm.Equal("the verdict", SolveStatus.NoSteadyState, solution.Status);
        ClosedForm.Mentions("the diagnosis", cause, solution.Diagnosis);
    }

    [Theory]
    [InlineData("y", "1/y = 1e-15 + e;", "y = 1;", 1e15)]
    [InlineData("y", "exp(-y) = 1e-20 + e;", "y = 1;", 46.0517018598809)]
    [InlineData("y", "y^2 = 1e-20 + e;", "", 1e-10)]
    [InlineData("y", "1e-12*y^3 = 8e-12 + e;", "", 2)]
    [InlineData("y z", "y = 39.9 + 0.1*z + e; z = 1 + exp(-y);", "", 40)]
    [InlineData("y", "y = 0.9*y(-1) + 0.2*y(-1)^0.5 + e;", "y = 1e-3;", 4)]
    [InlineData("y d", "1/y = 0.99*1.010101/y(+1); y + 1.010101*d(-1) = d + 1 + e;", "y = 1;", 1)]
    public void ARootIsFoundHoweverLargeOrSmall(
        string names,
        string equations,
        string guess,
        double root
    )
    {
        Solution solution = Parse(names, equations, guess).Solve();

        ClosedForm.Near("y against its root", 1, solution.SteadyState["y"] / root, 1e-9);
    }

    [Fact]
    public void APowerHasARootJustWhereItsLimitIsNotAskedFor()
    {
        RandomStream random = new(12);
        for (int i = 0; i < 8; i++)
        {
            double power = Math.Exp(0.5 * random.Normal());
            double level = Math.Exp(2 * random.Normal());
            double root = Math.Exp(1 + 2 * Math.Abs(random.Normal()));
            string left = FormattableString.Invariant(
                $"{level:R} + y^(-{power:R}) = e + {level:R}"
            );
            string gap = FormattableString.Invariant($"{Math.Pow(root, -power):R}");

            Solution without = Parse("y", $"{left};", "y = 1;").Solve();
            Solution with = Parse("y", $"{left} + {gap};", "y = 1;").Solve();

            ClosedForm.Equal($"the verdict on {left}", SolveStatus.NoSteadyState, without.Status);
            ClosedForm.Near($"the root of {left} + {gap}", root, with.SteadyState["y"], 1e-6);
        }
    }

    [Theory]
    [InlineData("y = 0.5*y(-1) + e;", "y = 1/(1 - 1);")]
    [InlineData("y = 0.5*y(-1) + e;", "y = log(-1);")]
    [InlineData("1e-8*y = 2e-8*(1 + e);", "y = 5;")]
    public void AClosedFormMustHoldInItsOwnUnits(string equation, string formula)
    {
        string text = $"var y; varexo e; model; {equation} end; steady_state_model; {formula} end;";

        ClosedForm.Equal(
            "the verdict",
            SolveStatus.NoSteadyState,
            Model.Parse(text).Solve().Status
        );
    }

    /// <summary>Each has a root where a is positive, and only a limit where it is not.</summary>
    [Theory]
    [InlineData("1 + 1/y = 1 + max(a, 0) + e; b = 0;")]
    [InlineData("1 + exp(-y) = 1 + 1e-9*max(a, 0) + e; b = 0;")]
    [InlineData("1 + exp(-y) = 1 + 1e-9*max(a, 0) + b; b = 1e-12*(y - y(-1)) + e;")]
    [InlineData("exp(b) = 1 + max(a, 0) + e; exp(y) = b;")]
    [InlineData("exp(b) = 1 + max(a, 0) + e; y = log(b);")]
    [InlineData("log(1 + b + b^2) = max(a, 0) + e; y*b = 1;")]
    [InlineData("exp(b)*(1 + a^2) = 1 + a^2 + e; exp(y) = b + max(a, 0);")]
    public void ADrawThatRunsOffHasNoSteadyState(string equations)
    {
        Model model = Model.Parse(
            $"""
            var y b; varexo e; parameters a; a = 0.5;
            model; {equations} end; initval; y = 1; b = 0.3; end;
            varobs y; estimated_params; a; end;
            """
        );
        using Linearizer draws = new(
            new CompiledModel(model.Definition, model.Definition.Estimated)
        );

        ClosedForm.Equal("the verdict at 0.3", SolveStatus.Determinate, draws.Evaluate([0.3]));
        foreach (double a in (double[])[0, -0.1, -0.7])
        {
            ClosedForm.Equal($"the verdict at {a}", SolveStatus.NoSteadyState, draws.Evaluate([a]));
        }
    }

    private static Model Parse(string names, string equations, string guess) =>
        Model.Parse($"var {names}; varexo e; model; {equations} end; initval; {guess} end;");
}
