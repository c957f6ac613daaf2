using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary><c>p(x) = 1 / (Upper - Lower)</c>, stated by its two ends or its two moments.</summary>
internal sealed class UniformPrior : PriorDistribution
{
    public UniformPrior(StatedPrior stated)
        : base(stated)
    {
        if (stated.StatesBothEnds)
        {
            stated.Require(
                double.IsNaN(stated.Mean) && double.IsNaN(stated.Deviation),
                "a uniform prior takes either its two moments or its two bounds"
            );
            Mean = (Lower + Upper) / 2;
        }
        else
        {
            // Var x = (Upper - Lower)^2 / 12.
            double halfWidth = Math.Sqrt(3) * stated.Deviation;
            Lower = Mean - halfWidth;
            Upper = Mean + halfWidth;
        }

        double width = Upper - Lower;
        stated.Require(
            Lower < Upper && double.IsFinite(width),
            "its interval must be finite and not empty"
        );
        Spread = width / Math.Sqrt(12);
        IncludesEnds = true;
        LogConstant = -Math.Log(width);
    }

    public override bool IsCut => false;

    public override (double First, double Second) Hyperparameters => (Lower, Upper);

    public override double Mode => Mean;

    public override double MassBelow(double x) => Math.Clamp((x - Lower) / (Upper - Lower), 0, 1);

    public override double MassAbove(double x) => Math.Clamp((Upper - x) / (Upper - Lower), 0, 1);

    protected override double LogKernel(double x) => 0;

    public override double Slope(double x) => 0;

    public override double Draw(RandomStream random) => random.Uniform(Lower, Upper);
}
