using System.CommandLine;
using System.Text.Json;
using DsgeFast.Analysis;
using DsgeFast.Analysis.Catalog;
using DsgeFast.Cli.Output;
using DsgeFast.Estimation.Modes;

namespace DsgeFast.Cli.Commands;

/// <summary>A command that works at a calibration, or over the draws of a stored run.</summary>
internal abstract class StudyCommand : ModelCommand
{
    private readonly DataUse dataUse;
    private readonly Option<string?> variables;
    private readonly Option<string?> run;
    private readonly Option<int?> draws;
    private readonly Option<string?> output;

    protected StudyCommand(string name, string description, DataUse dataUse)
        : base(name, description, readsData: true)
    {
        this.dataUse = dataUse;
        variables = Declare<string?>("--variables", "A,B", "The variables to show.");
        run = Declare<string?>(
            "--run",
            "DIR",
            "Works over the draws of a stored run, with 90% bands. --data and --set may differ."
        );
        draws = Declare<int?>(
            "--draws",
            "N",
            $"The number of draws to use (default {ParameterDraws.Usual})."
        );
        output = Declare<string?>(
            "--out",
            "DIR",
            "Writes the results in this folder, tables as CSV."
        );
    }

    /// <summary>Whether it makes draws of its own where no run is given.</summary>
    protected virtual bool DrawsWithoutRun => false;

    protected string[]? Variables(Call call) =>
        call.Get(variables) is { } list ? SettingText.Names(list) : null;

    protected string? Folder(Call call) => call.Get(output);

    protected int DrawCount(Call call)
    {
        int count = call.Get(draws) ?? ParameterDraws.Usual;
        if (count is < 1 or > 1_000_000)
        {
            throw new InputException("--draws takes 1 to 1,000,000.");
        }

        return count;
    }

    /// <summary>
    /// Does some work on the study if it has a solution, and else says why it has none.
    /// </summary>
    protected int IfSolved(Call call, Action<Study> work)
    {
        Study study = LoadStudy(call);
        Messages.Warn(study.Solution.Warnings);
        if (study.Solution.Status != SolveStatus.Determinate)
        {
            return SolutionOutput.ShowVerdict(study.Solution, call.AsJson);
        }

        work(study);
        return ExitStatus.Done;
    }

    protected Study LoadStudy(Call call)
    {
        ModelInput input = Input(call);
        Model model = input.LoadModel();
        string? runFolder = call.Get(run);
        if (runFolder is null && call.Get(draws) is not null && !DrawsWithoutRun)
        {
            const string Message =
                "--draws does nothing without --run: there is one set of parameters.";
            Messages.Warn(new InputWarning(Message));
        }

        bool isGivenData = runFolder is not null || input.DataPath is not null;
        bool wantsData =
            dataUse == DataUse.Always || (dataUse == DataUse.WhereNamed && model.HasData);
        if (!isGivenData && !wantsData)
        {
            Messages.Warn(ModeFile.WarningsWhereUnused(model.Definition));
            return new Study(model);
        }

        Posterior posterior = input.WithData(model);
        if (runFolder is null)
        {
            Messages.Warn(
                DrawsWithoutRun ? [] : ModeFile.WarningsWhereUnused(posterior.Model.Definition)
            );
            return new Study(posterior, draws: null, call.Threads);
        }

        StoredRun stored = OpenRun(runFolder);
        (ParameterDraws kept, string[] notes) = stored.ReuseDraws(posterior, DrawCount(call));
        Messages.Warn(notes.Select(note => new InputWarning(note, new SourcePosition(runFolder))));
        return new Study(posterior, kept, call.Threads);
    }

    /// <summary>
    /// Saves the tables under <c>--out</c>, and shows them or says where they are.
    /// </summary>
    /// <param name="call">The call.</param>
    /// <param name="tables">The tables.</param>
    /// <param name="more">Writes further JSON keys.</param>
    /// <param name="status">The verdict on the model.</param>
    protected void ShowTables(
        Call call,
        IReadOnlyList<Table> tables,
        Action<Utf8JsonWriter>? more = null,
        SolveStatus status = SolveStatus.Determinate
    )
    {
        string[]? files = Folder(call) is { } folder
            ? OutputFiles.SaveTables(folder, tables)
            : null;
        if (call.AsJson)
        {
            Json.Print(json =>
            {
                json.Status(status);
                TableJson.Write(json, tables);
                more?.Invoke(json);
            });
        }
        else if (files is null)
        {
            TableText.Print(tables);
        }
        else
        {
            Array.ForEach(files, Messages.Say);
        }
    }

    private static StoredRun OpenRun(string folder)
    {
        StoredRun stored = StoredRun.Open(folder);
        if (stored.Caveat is { } caveat)
        {
            Messages.Warn(caveat);
        }

        return stored;
    }
}
