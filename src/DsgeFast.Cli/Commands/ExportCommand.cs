using System.CommandLine;

namespace DsgeFast.Cli.Commands;

internal sealed class ExportCommand : BaseCommand
{
    private readonly Argument<string> source;
    private readonly Option<string?> output;

    public ExportCommand()
        : base("export", "Writes the draws of a stored run as CSV.")
    {
        source = Require<string>("RUN", "The folder of a stored run.", ArgumentArity.ExactlyOne);
        output = Declare<string?>("--out", "DIR", "Writes draws.csv in this folder, not to standard output.");
    }

    protected override int Execute() => Output.Stream(Get(output), "draws.csv", AsJson, StoredRun.Open(Get(source)!).WriteCsv);
}
