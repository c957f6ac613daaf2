namespace DsgeFast.Tests.Priors;

public sealed class MirroredDeviationTests : IDisposable
{
    private readonly ArFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>The mean of |s| under a flat prior on -2 to 2, by quadrature.</summary>
    [Fact]
    public void AFileGoesOnAtTheMeanSizeOfDrawsOfBothSigns()
    {
        const string Tail = """
            estimated_params; stderr e, 1, uniform_pdf, , , -2, 2; end;
            estimation(datafile=y, mh_replic=4000);
            """;
        RunOptions options = new() { Threads = 1 };
        string path = files.Scratch.Write("m.mod", $"{ArFiles.Head}{Tail}stoch_simul(order=1);");

        RunResult run = FileRun.Execute(path, options);

        double deviation = run.Last("stoch_simul").Solution?.StandardDeviations["y"] ?? double.NaN;
        Authority.ClosedForm.Near("the shock's size", 1.058, deviation * Math.Sqrt(0.75), 0.03);
    }
}
