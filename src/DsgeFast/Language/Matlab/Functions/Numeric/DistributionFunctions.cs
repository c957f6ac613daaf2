using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// For each family, such as <c>norm</c>, the density <c>normpdf</c>, the distribution function
/// <c>normcdf</c>, the quantile <c>norminv</c> and the draws <c>normrnd</c>.
/// </summary>
internal sealed class DistributionFunctions(Arithmetic math, RandomFunctions random)
{
    private const int SuffixLength = 3;

    public Value[]? Call(FunctionCall call)
    {
        string name = call.Name;
        if (name.Length <= SuffixLength || FamilyNamed(name[..^SuffixLength]) is not { } family)
        {
            return null;
        }

        return (name[^SuffixLength..], call.Arguments) switch
        {
            ("pdf", [_, ..] all) => Each(family, all, (law, x) => law.Density(x)),
            ("cdf", [_, .., var flag] all) when flag.Word() == "upper" => Each(
                family,
                all[..^1],
                (law, x) => law.Tail(x, isUpper: true)
            ),
            ("cdf", [_, ..] all) => Each(family, all, (law, x) => law.Tail(x, isUpper: false)),
            ("inv", [_, ..] all) => Each(family, all, (law, p) => law.Quantile(p)),
            ("rnd", var all) when all.Length >= family.Defaults.Length => Draws(family, call),
            _ => null,
        };
    }

    private Family? FamilyNamed(string prefix) =>
        prefix switch
        {
            "norm" => new([0, 1], p => new Distribution.Normal(math, p[0], p[1])),
            "logn" => new([0, 1], p => new Distribution.LogNormal(new(math, p[0], p[1]))),
            "unif" => new([0, 1], p => new Distribution.Uniform(p[0], p[1])),
            "exp" => new([1], p => new Distribution.Exponential(p[0])),
            "gam" => new([null, 1], p => new Distribution.Gamma(p[0], p[1])),
            "chi2" => new([null], p => new Distribution.Gamma(p[0] / 2, 2)),
            "beta" => new([null, null], p => new Distribution.Beta(p[0], p[1])),
            "t" => new([null], p => Student(p[0])),
            _ => null,
        };

    private Distribution Student(Term nu) =>
        nu.Is(double.PositiveInfinity)
            ? new Distribution.Normal(math, 0, 1)
            : new Distribution.Student(nu);

    /// <summary>The arguments are the point and then the parameters. Bad ones give NaN.</summary>
    private Value[]? Each(Family family, Value[] arguments, Func<Distribution, Term, Term> function)
    {
        double?[] missing = [.. family.Defaults.Skip(arguments.Length - 1)];
        if (arguments.Length - 1 > family.Defaults.Length || missing.Contains(null))
        {
            return null;
        }

        IEnumerable<Value> defaults = missing.OfType<double>().Select(value => Matrix.Of(value));
        Value[] operands = [.. arguments.WithoutWords(), .. defaults];
        return [NumberArray.Zip(math, operands, OfItems).ToValue()];

        Term OfItems(Term[] x)
        {
            Distribution law = family.Make(x[1..]);
            bool isDefined = law is Distribution.Normal || !x.Any(item => item.IsNaN);
            return isDefined && law.IsValid ? function(law, x[0]) : double.NaN;
        }
    }

    /// <summary>The arguments are the parameters and then a size.</summary>
    private Value[] Draws(Family family, FunctionCall call)
    {
        int count = family.Defaults.Length;
        Extents size = math.Size(call.Arguments[count..]);
        Value shape = new NumberArray(size, size.Allocate<Scalar>()).ToValue();
        Value[] operands = [.. call.Arguments[..count].WithoutWords(), shape];
        return [NumberArray.Zip(math, operands, Draw).ToValue()];

        Term Draw(Term[] parameters)
        {
            Distribution law = family.Make(Array.ConvertAll(parameters, x => (Term)x.Fix()));
            return law.CanDraw ? law.Draw(random.StreamFor(call)) : double.NaN;
        }
    }

    /// <param name="Defaults">For each parameter, null where it must be given.</param>
    /// <param name="Make">From the parameters.</param>
    private sealed record Family(double?[] Defaults, Func<Term[], Distribution> Make);
}
