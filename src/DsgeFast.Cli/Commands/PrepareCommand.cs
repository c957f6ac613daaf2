using System.CommandLine;
using DsgeFast.Analysis.Catalog;
using DsgeFast.Cli.Output;

namespace DsgeFast.Cli.Commands;

/// <summary><c>prepare</c>.</summary>
internal sealed class PrepareCommand : BaseCommand
{
    private readonly Argument<string> source;
    private readonly Argument<string[]> recipes;
    private readonly Option<string?> output;

    public PrepareCommand()
        : base("prepare", "Turns raw series into a CSV data file for a model.")
    {
        source = Require<string>("DATA", "The raw data.", ArgumentArity.ExactlyOne);
        recipes = Require<string[]>(
            "NAME=RECIPE",
            "A column and its steps, as in y=gdp,log,hp:1600. "
                + "Steps: log, diff, demean, detrend, hp[:lambda], times:factor.",
            ArgumentArity.OneOrMore
        );
        output = Declare<string?>(
            "--out",
            "DIR",
            "Writes prepared.csv in this folder, not to standard output."
        );
    }

    protected override int Execute(Call call)
    {
        DataSet raw = DataSet.Load(call.Get(source));
        IReadOnlyDictionary<string, string> steps = SettingText.Pairs(call.Get(recipes));
        Table table = raw.Prepare(steps);
        Messages.Warn(raw.WarningsFor(steps));
        string? folder = call.Get(output);
        if (call.AsJson && folder is null)
        {
            Json.Print(json => TableJson.Write(json, [table]));
        }
        else
        {
            FileOutput.Stream(folder, "prepared.csv", call.AsJson, table.WriteCsv);
        }

        return ExitStatus.Done;
    }
}
