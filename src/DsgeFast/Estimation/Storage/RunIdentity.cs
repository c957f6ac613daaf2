using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using DsgeFast.Estimation.Priors;
using DsgeFast.Language;
using DsgeFast.Modeling;
using DsgeFast.Solving;

namespace DsgeFast.Estimation.Storage;

/// <summary>
/// The model and the sample of a run as text, and their hashes. A stored run belongs to a model
/// only while these stay the same, so a change of one byte here orphans users' runs. A number is
/// the shortest text that reads back as the same.
/// </summary>
/// <param name="Model">
/// After macro expansion, with its steady-state file and the values that it loads or is given.
/// </param>
/// <param name="Data">As CSV.</param>
/// <param name="Presample">The periods that only train the filter.</param>
internal sealed record RunIdentity(string Model, string Data, int Presample)
{
    /// <summary>The line between the model's text and its values.</summary>
    public const string ValuesHeading = "// The values in force, from whatever source:";

    /// <summary>The line between those and the text of a prior restriction.</summary>
    public const string RestrictionHeading = "// The prior restriction:";

    public string ModelHash => Hash(Model);

    public string DataHash => HashOfData(Data, Presample);

    /// <summary>That of a new run, which is the same in every culture.</summary>
    public static RunIdentity Of(ModelSource source) =>
        Of(source, NumberFormatInfo.InvariantInfo, isOfFirstFormat: false);

    /// <summary>As it reads in one of the <see cref="StoredNumbers"/>.</summary>
    public static RunIdentity Of(ModelSource source, NumberFormatInfo format, bool isOfFirstFormat)
    {
        string model = ModelText(source, format, isOfFirstFormat);
        string data = Join(DataLines(source, format));
        return new RunIdentity(model, data, source.Options.Sample.Presample);
    }

    /// <summary>The run may have been stored in any of the <see cref="StoredNumbers"/>.</summary>
    public static void RequireSame(ModelSource source, RunManifest manifest, string folder)
    {
        if (IsSame(source, manifest, folder))
        {
            return;
        }

        if (!HasSameData(source, manifest))
        {
            throw new InputException(
                $"The data are not those of the run in '{folder}'. "
                    + "Compare them with its run-data.csv."
            );
        }

        throw OtherModel(folder);
    }

    /// <summary>The release that wrote the first format rounded some MATLAB otherwise.</summary>
    public static bool IsSame(ModelSource source, RunManifest manifest, string folder)
    {
        if (HasSameData(source, manifest) && HasSameModel(source, manifest))
        {
            return true;
        }

        return manifest.IsOfFirstFormat
            && RunDifferences.Between(source, manifest, folder) is { AreNone: true };
    }

    public static InputException OtherModel(string folder) =>
        new(
            $"The model is not that of the run in '{folder}'. "
                + "Compare it, and any --set or -D, with its run-model.txt."
        );

    /// <summary>
    /// Marginal likelihoods can be compared where this is equal, so it covers the presample too.
    /// </summary>
    public static string HashOfData(string data, int presample) =>
        Hash($"{data}presample {presample}");

    private static bool HasSameData(ModelSource source, RunManifest manifest)
    {
        int presample = source.Options.Sample.Presample;
        return StoredNumbers
            .Formats()
            .Any(format =>
                HashOfData(Join(DataLines(source, format)), presample) == manifest.DataSha256
            );
    }

    private static bool HasSameModel(ModelSource source, RunManifest manifest) =>
        StoredNumbers
            .Formats()
            .Any(format =>
                Hash(ModelText(source, format, manifest.IsOfFirstFormat)) == manifest.ModelSha256
            );

    /// <summary>The first format has no lines on what its <see cref="FirstFormatPrior"/> lacks.</summary>
    private static string ModelText(
        ModelSource source,
        NumberFormatInfo format,
        bool isOfFirstFormat
    ) => Join([.. ModelLines(source, format), .. isOfFirstFormat ? [] : PriorLines(source)]);

    private static IEnumerable<string> ModelLines(ModelSource source, NumberFormatInfo format)
    {
        ModelDefinition model = source.Model.Definition;
        yield return source.File.ExpandedText;
        yield return SteadyStateText(source.File.SteadyStateFile);
        yield return ValuesHeading;

        HashSet<string> estimated = [.. model.Estimated.Select(parameter => parameter.Name)];
        foreach ((Symbol parameter, double value) in model.Parameters.Zip(model.ParameterValues))
        {
            if (!estimated.Contains(parameter.Name))
            {
                yield return $"// {parameter.Name} = {value.ToString(format)}";
            }
        }

        foreach (EstimatedParameter parameter in model.Estimated)
        {
            yield return $"// {parameter.Name} ~ {PriorText(parameter.Prior, format)}";
        }

        yield return $"// covariances: {FixedCovariances(source.Model, format)}";
    }

    /// <summary>
    /// What shapes the prior beyond its lines. A run without any of it has no line here, and one
    /// that was drawn without regard to it is not the same run.
    /// </summary>
    private static IEnumerable<string> PriorLines(ModelSource source)
    {
        Prior prior = new(source.Model.Definition);
        if (prior.IsTrimmed)
        {
            yield return FormattableString.Invariant($"// prior_trunc = {prior.TailMass}");
        }

        foreach (string name in prior.WithIgnoredEnd)
        {
            yield return $"// {name} has no upper end";
        }

        if (PriorRestriction.PathBeside(source.File.Path) is { } path)
        {
            yield return RestrictionHeading;
            yield return TextFile.Read(path, referrer: default);
        }
    }

    private static string SteadyStateText(string? path) =>
        path is null ? "" : TextFile.Read(path, referrer: default);

    private static string PriorText(PriorSpecification? prior, NumberFormatInfo format)
    {
        if (prior is null)
        {
            return "";
        }

        string[] fields =
        [
            $"Shape = {ShapeText(prior.Shape)}",
            $"Mean = {prior.Mean.ToString(format)}",
            $"Deviation = {prior.Deviation.ToString(format)}",
            $"Third = {prior.Third.ToString(format)}",
            $"Fourth = {prior.Fourth.ToString(format)}",
        ];
        return "PriorSpecification { " + string.Join(", ", fields) + " }";
    }

    private static string ShapeText(PriorShape shape) =>
        shape switch
        {
            PriorShape.Normal => "Normal",
            PriorShape.Beta => "Beta",
            PriorShape.Gamma => "Gamma",
            PriorShape.InverseGamma1 => "InverseGamma1",
            PriorShape.InverseGamma2 => "InverseGamma2",
            PriorShape.Uniform => "Uniform",
            PriorShape.Weibull => "Weibull",
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };

    /// <summary>
    /// Those of the shocks and then the errors that are neither estimated nor zero.
    /// </summary>
    private static string FixedCovariances(CompiledModel model, NumberFormatInfo format)
    {
        double[] shocks = model.Constants.ShockCovariance;
        double[] errors = model.Constants.ErrorCovariance;
        IEnumerable<double> values = shocks.Concat(errors).Where(value => value != 0);
        return string.Join(' ', values.Select(value => value.ToString(format)));
    }

    private static IEnumerable<string> DataLines(ModelSource source, NumberFormatInfo format)
    {
        ModelDefinition model = source.Model.Definition;
        yield return string.Join(',', model.Observed.Select(i => model.Variables[i].Name));
        foreach (double[] period in source.Sample.Values.Chunk(model.Observed.Length))
        {
            yield return string.Join(',', period.Select(value => value.ToString(format)));
        }
    }

    private static string Join(IEnumerable<string> lines) => string.Join('\n', lines) + "\n";

    private static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
