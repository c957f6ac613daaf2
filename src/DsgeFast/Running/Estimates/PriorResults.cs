using DsgeFast.Estimation;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Estimates;

/// <summary>The priors as <c>bayestopt_</c> and <c>oo_.prior</c>.</summary>
internal static class PriorResults
{
    public static void Fill(DynareResults results, ModelDefinition model, Prior prior)
    {
        Struct structure = Structure(model, prior);
        results.SetVariable("bayestopt_", structure);
        results.Set("prior.mean", structure.Fields["p1"]);
        results.Set("prior.mode", structure.Fields["p5"]);
        results.Set("prior.hyperparameters.first", structure.Fields["p6"]);
        results.Set("prior.hyperparameters.second", structure.Fields["p7"]);

        Matrix deviations = structure.Fields["p2"].AsMatrix();
        int size = deviations.Rows;
        results.Set("prior.variance", Matrix.Of(size, size, (i, j) => i == j ? Variance(i) : 0));

        double Variance(int i) => Math.Pow(deviations.Items[i].Number, 2);
    }

    /// <summary>
    /// p1 and p2 are the mean and the standard deviation, p3 and p4 the ends, p5 the mode, and p6
    /// and p7 the family's own parameters. Without priors they are NaN.
    /// </summary>
    public static Struct Structure(ModelDefinition model, Prior prior)
    {
        DynareVector vector = new(model.Estimated);
        EstimatedParameter[] lines = model.Estimated;
        Dictionary<string, Value> fields = new()
        {
            ["name"] = vector.Names,
            ["pshape"] = vector.Column(i => EstimatedStructure.ShapeNumber(lines[i].Prior)),
            ["p1"] = Column((density, _) => density.Mean),
            ["p2"] = Column((density, line) => IsUniform(line) ? density.Spread : line.Deviation),
            ["p3"] = Column((density, _) => density.Lower),
            ["p4"] = Column((density, line) => line.HasIdleFourth ? line.Fourth : density.Upper),
            ["p5"] = Column((density, line) => IsUniform(line) ? double.NaN : density.Mode),
            ["p6"] = Column((density, _) => density.Hyperparameters.First),
            ["p7"] = Column((density, _) => density.Hyperparameters.Second),
            ["jscale"] = vector.Column(JumpScale),
        };
        return new Struct(fields);

        Matrix Column(Func<PriorDistribution, PriorSpecification, double> value) =>
            vector.Column(i =>
                lines[i].Prior is { } line ? value(prior.Untrimmed[i], line) : double.NaN
            );

        // Dynare's default is the optimal scale of Roberts, Gelman and Gilks (1997).
        double JumpScale(int i) =>
            double.IsNaN(lines[i].JumpScale)
                ? model.Options.MhJumpScale ?? 2.38 / Math.Sqrt(lines.Length)
                : lines[i].JumpScale;
    }

    private static bool IsUniform(PriorSpecification line) => line.Shape == PriorShape.Uniform;
}
