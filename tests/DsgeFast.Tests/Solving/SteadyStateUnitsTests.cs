namespace DsgeFast.Tests.Solving;

/// <summary>The units of a variable do not decide whether a point is a steady state.</summary>
public sealed class SteadyStateUnitsTests
{
    /// <summary>The search leaves the debt b, whose steady state is zero, near 1e-14.</summary>
    private const string OpenEconomy = """
        c + b = 1 + (1 + r(-1))*b(-1) + e; r = 0.01 - 0.001*(exp(b) - 1);
        1/c = (1 + r)/1.01/c(+1);
        """;

    private static readonly Authority ClosedForm = Authority.ClosedForm;

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(5)]
    public void ATinyMarginalUtilityIsNoLimit(int aversion)
    {
        // Output, capital and consumption for an hour, and the weight at which hours are 1/2.
        double rent = (1 / 0.99 - 0.975) / 0.33;
        double capital = Math.Pow(1e3 / rent, 1 / 0.67);
        double consumption = (rent - 0.025) * capital;
        double weight = Math.Pow(consumption / 2, -aversion) * 0.67 * rent * capital * 2;
        string text = FormattableString.Invariant(
            $"""
            var k c y l h; varexo e;
            model;
            l = c^(-{aversion}); l = 0.99*l(+1)*(0.33*y(+1)/k + 0.975); {weight:R}*h = l*0.67*y/h;
            y = 1e3*exp(e)*k(-1)^0.33*h^0.67; k = y - c + 0.975*k(-1);
            end;
            initval; k = 4e5; y = 4e4; c = 3e4; h = 0.45; l = c^(-{aversion}); end;
            """
        );

        ClosedForm.Near("hours", 0.5, Model.Parse(text).Solve().SteadyState["h"], 1e-9);
    }

    [Fact]
    public void ARentThatVanishesBesideOneIsALimit()
    {
        const string Text = """
            var c k y r; varexo e;
            model;
            y = exp(e)*k(-1)^0.33; c + k = y + k(-1); r = 0.33*y/k(-1) + 1e-3*(c - y)/k;
            1/c = 1/c(+1)*(1 + r(+1));
            end;
            initval; c = 1; k = 10; y = 2; r = 0.1; end;
            """;

        Solution solution = Model.Parse(Text).Solve();

        ClosedForm.Equal("the verdict", SolveStatus.NoSteadyState, solution.Status);
    }

    [Theory]
    [InlineData("z = 1e6*b;", 1e-6)]
    [InlineData("z = 1e12*b;", 1)]
    [InlineData("z = 0.99999*z(-1) + b;", 1e-7)]
    [InlineData("z = 4e4*(r - 0.01) + b;", 1e-8)]
    public void AMultipleOfARoundedZeroIsZero(string equation, double rounding)
    {
        string text = $"""
            var b r c z; varexo e; model; {OpenEconomy} {equation} end;
            initval; b = 0.3; r = 0.02; c = 1; end;
            """;

        Solution solution = Model.Parse(text).Solve();

        ClosedForm.Equal("the verdict", SolveStatus.Determinate, solution.Status);
        ClosedForm.Near("z", 0, solution.SteadyState["z"], rounding);
    }

    [Fact]
    public void ATinyRootBesideTheRootZeroHasALogarithm()
    {
        const string Text = """
            var k y z; varexo e;
            model; k = 0.9*k(-1) + 0.1*y; y = 1e-8*exp(e)*k(-1)^0.3; z = log(y); end;
            initval; k = 1; y = 1; end;
            """;

        Solution solution = Model.Parse(Text).Solve();

        ClosedForm.Near("log y", Math.Log(1e-8) / 0.7, solution.SteadyState["z"], 1e-8);
    }
}
