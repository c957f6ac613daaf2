using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Dynare's <c>estim_params_</c>: a matrix for each kind, with a row a line.</summary>
internal static class EstimatedStructure
{
    /// <summary>Those of a row that follow its one or two indices.</summary>
    private const int ValueColumns = 9;

    private static readonly (EstimatedKind Kind, string Matrix, string Count)[] Parts =
    [
        (EstimatedKind.ShockDeviation, "var_exo", "nvx"),
        (EstimatedKind.ErrorDeviation, "var_endo", "nvn"),
        (EstimatedKind.ShockCorrelation, "corrx", "ncx"),
        (EstimatedKind.ErrorCorrelation, "corrn", "ncn"),
        (EstimatedKind.Parameter, "param_vals", "np"),
    ];

    public static Struct Of(IReadOnlyList<EstimatedParameter> parameters, SymbolTable symbols)
    {
        Dictionary<string, Value> fields = [];
        foreach ((EstimatedKind kind, string matrix, string count) in Parts)
        {
            double[][] rows = [.. parameters.Where(line => line.Kind == kind).Select(Row)];
            bool isPair = kind is EstimatedKind.ShockCorrelation or EstimatedKind.ErrorCorrelation;
            int columns = ValueColumns + (isPair ? 2 : 1);
            fields[matrix] = Matrix.Of(rows.Length, columns, (i, j) => rows[i][j]);
            fields[count] = Matrix.Of(rows.Length);
        }

        return new Struct(fields);

        double[] Row(EstimatedParameter line)
        {
            int[] indices = line.IsCorrelation ? [line.Index, line.SecondIndex] : [line.Index];
            return [.. indices.Select(index => Number(line.Kind, index)), .. ValuesOf(line)];
        }

        // A measurement error goes by its variable, not by its place in varobs.
        double Number(EstimatedKind kind, int index) =>
            kind is EstimatedKind.ErrorDeviation or EstimatedKind.ErrorCorrelation
                ? symbols.Require(symbols.Observed[index]).Index + 1
                : index + 1;
    }

    /// <summary>The places of the parameters in the order of Dynare's vectors.</summary>
    public static int[] DynareOrder(IReadOnlyList<EstimatedParameter> parameters)
    {
        return [.. Enumerable.Range(0, parameters.Count).OrderBy(PlaceOfKind)];

        int PlaceOfKind(int i) => Array.FindIndex(Parts, part => part.Kind == parameters[i].Kind);
    }

    /// <summary>Dynare's number for a family; zero for no prior.</summary>
    public static int ShapeNumber(PriorSpecification? prior) =>
        prior?.Shape switch
        {
            PriorShape.Beta => 1,
            PriorShape.Gamma => 2,
            PriorShape.Normal => 3,
            PriorShape.InverseGamma1 => 4,
            PriorShape.Uniform => 5,
            PriorShape.InverseGamma2 => 6,
            PriorShape.Weibull => 8,
            _ => 0,
        };

    private static double[] ValuesOf(EstimatedParameter line) =>
        [
            line.Start,
            line.Lower,
            line.Upper,
            ShapeNumber(line.Prior),
            line.Prior?.Mean ?? double.NaN,
            line.Prior?.Deviation ?? double.NaN,
            line.Prior?.Third ?? double.NaN,
            line.Prior?.Fourth ?? double.NaN,
            line.JumpScale,
        ];
}
