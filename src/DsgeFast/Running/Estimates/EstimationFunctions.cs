using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Estimates;

/// <summary>Dynare's functions on priors and estimates that a file's MATLAB code may call.</summary>
internal static class EstimationFunctions
{
    /// <summary>Null for a call that is none of these.</summary>
    public static Value[]? Call(FunctionCall call, ValueFollower values) =>
        (call.Name, call.Arguments) switch
        {
            ("set_all_parameters", [Matrix vector, _, Struct model]) =>
            [
                WithEstimates(vector, model, values),
            ],
            ("get_posterior_parameters", [var kind, _, _, Struct results, _]) =>
            [
                Estimates($"posterior_{kind.AsText()}", results, values),
            ],
            ("get_posterior_parameters", [var kind, _, _, Struct results, _, var prefix]) =>
            [
                Estimates(prefix.AsText() + kind.AsText(), results, values),
            ],
            ("prior", _) when call.Outputs == 0 => LeaveOut(call, "dsgefast prior", values),
            ("mh_autocorrelation_function", _) => LeaveOut(call, "dsgefast diagnose", values),
            _ => null,
        };

    /// <summary>For a call that only prints or plots.</summary>
    private static Value[] LeaveOut(FunctionCall call, string command, ValueFollower values)
    {
        string message = $"What {call.Name} shows is left out. See '{command}'.";
        values.Host.Warn(new InputWarning(message, call.Position));
        return [];
    }

    private static Struct WithEstimates(Matrix vector, Struct model, ValueFollower values)
    {
        IReadOnlyList<EstimatedParameter> lines = values.Estimated.Lines;
        if (vector.Items.Length != lines.Count)
        {
            throw new MatlabException($"a vector of {lines.Count} values is needed");
        }

        EstimatedParameter[] ordered =
        [
            .. EstimatedStructure.DynareOrder(lines).Select(i => lines[i]),
        ];
        double[] draw = Array.ConvertAll(vector.Items, item => item.Number);
        return ModelAtDraw.Of(model, ordered, draw, values.Calibration.Noise);
    }

    private static Matrix Estimates(string field, Struct results, ValueFollower values)
    {
        FieldTree tree = new();
        tree.Replace(results);
        IReadOnlyList<EstimatedParameter> lines = values.Estimated.Lines;
        return new DynareVector(lines).Column(Find);

        double Find(int i)
        {
            string path = $"{field}.{DynareVector.FieldOf(lines[i])}";
            if (tree.Find(path) is not { } value)
            {
                throw new MatlabException($"no command has set oo_.{path}");
            }

            return value.AsScalar().Number;
        }
    }
}
