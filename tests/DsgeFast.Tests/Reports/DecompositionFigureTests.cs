using DsgeFast.Reports;

namespace DsgeFast.Tests.Reports;

/// <summary>The report's figure of a historical decomposition.</summary>
public class DecompositionFigureTests
{
    /// <summary>Such a shock is shown in brackets. The other name has the same letters, and a t for each
    /// bracket, which is as wide in the legend.</summary>
    [Theory]
    [InlineData("total", "tlatott")]
    [InlineData("initial", "tlaitinit")]
    public void AShockMayShareTheNameOfTheLastColumns(string name, string otherName)
    {
        Authority renamed = new($"the same model with the shock named {otherName}");
        string expected = FigureWithShock(otherName).Replace(otherName, $"[{name}]");
        renamed.Holds("the figure is the same", expected == FigureWithShock(name));
    }

    private static string FigureWithShock(string shock)
    {
        Model model = Model.Parse(
            $"""
            var y;
            varexo e {shock};
            model(linear);
                y = 0.5*y(-1) + e + {shock};
            end;
            shocks;
                var e = 1;
                var {shock} = 2;
            end;
            varobs y;
            """
        );
        Dictionary<string, double[]> series = new() { ["y"] = [1, -2, 0.5, 3] };
        Study study = new(model.CreatePosterior(new DataSet(series)));

        using Scratch scratch = new();
        Report.Write(study, "title", scratch.Folder);
        string[] figures = Directory.GetFiles(scratch["figures"], "*decomposition*");
        return File.ReadAllText(figures.Single());
    }
}
