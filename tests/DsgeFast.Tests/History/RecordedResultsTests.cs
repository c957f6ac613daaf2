using System.Globalization;

namespace DsgeFast.Tests.History;

/// <summary>The smoother's fields of <c>oo_</c>, against those that Dynare left.</summary>
public sealed class RecordedResultsTests
{
    [Theory]
    [InlineData("prefiltered")]
    [InlineData("in_logs")]
    [InlineData("real_time")]
    [InlineData("continued")]
    [InlineData("prior_mode")]
    [InlineData("estimated")]
    [InlineData("lag_unseen")]
    public void EveryFieldIsDynares(string name)
    {
        HistoryRun run = HistoryRun.OfRecorded(name);

        foreach (string line in File.ReadLines(HistoryRun.Recorded(name + ".txt")))
        {
            string[] parts = line.Split(" | ");
            string path = parts[0];
            IEnumerable<double> size = run.Find(path).Dimensions().Select(length => (double)length);
            Authority.Dynare.Same($"the size of oo_.{path}", Numbers(parts[1]), size);

            double[] expected = Numbers(parts[2]);
            Authority.Dynare.Same($"the gaps of oo_.{path}", Gaps(expected), Gaps(run[path]));
            Authority.Dynare.Near($"oo_.{path}", Present(expected), Present(run[path]), 1e-8);
        }
    }

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    private static IEnumerable<bool> Gaps(double[] values) => values.Select(double.IsNaN);

    private static IEnumerable<double> Present(double[] values) => values.Where(double.IsFinite);
}
