using DsgeFast.Data;

namespace DsgeFast.Tests.Data;

/// <summary>Dates in every spelling put the rows in order, and show what is skipped.</summary>
public sealed class DateTests
{
    private const int Length = 15;

    /// <summary>The period that is skipped or repeated, and that the sample starts at.</summary>
    private const int Odd = 6;

    private static readonly Authority Calendar = new("the calendar");
    private static readonly Authority DataDocs = Authority.Docs("data");
    private static readonly int[] Forwards = [.. Enumerable.Range(0, Length)];

    private delegate void Check(DateSpelling spelling, Func<int[], string[]> rowsOf);

    [Fact]
    public void RowsAreSortedAndBoundedByTheirDates() =>
        ForEachSpelling(
            (spelling, rowsOf) =>
            {
                SampleOptions fromOdd = new() { FirstObservation = Name(spelling, Odd) };

                Sample sample = TableText.OfRows(rowsOf([.. Forwards.Reverse()]), fromOdd);

                Calendar.Same("y", Forwards[Odd..].Select(t => t + 0.5), sample.Values);
                Calendar.Equal("the warnings", "", sample.Said());
                Calendar.Equal(
                    "the next",
                    Name(spelling, Length),
                    sample.Labels(Length - Odd, 1)[0]
                );
            }
        );

    [Fact]
    public void ASkippedPeriodIsNamedAndKept() =>
        ForEachSpelling(
            (spelling, rowsOf) =>
            {
                Sample sample = TableText.OfRows(rowsOf([.. Forwards.Except([Odd])]));

                Calendar.Same(
                    "y",
                    Forwards.Select(t => t == Odd ? double.NaN : t + 0.5),
                    sample.Values
                );
                Calendar.Mentions("the warning", $"skip {Name(spelling, Odd)}:", sample.Said());
            }
        );

    [Fact]
    public void ARepeatedPeriodIsNamedAndRefused() =>
        ForEachSpelling(
            (spelling, rowsOf) =>
            {
                string[] rows = rowsOf([.. Forwards.Append(Odd).Order()]);

                InputException error = Assert.Throws<InputException>(() => TableText.OfRows(rows));

                Calendar.Mentions(
                    "the message",
                    $"{Name(spelling, Odd)} comes twice",
                    error.Message
                );
            }
        );

    [Fact]
    public void WideAndLongTablesTakeEverySpellingOfOneCell() =>
        ForEachSpelling(
            (spelling, _) =>
            {
                if (spelling.Heading.Contains('|'))
                {
                    return;
                }

                int[] order = [.. Forwards.Reverse()];
                string[] dates = [.. order.Select(t => spelling.Write(Start(spelling, t)))];
                string[] wide =
                [
                    $"series|unit|{string.Join('|', dates)}",
                    $"x|%|{string.Join('|', order)}",
                    $"y|%|{string.Join('|', order.Select(t => $"{t}.5"))}",
                ];
                IEnumerable<string> stacked = order
                    .Zip(dates)
                    .SelectMany(pair =>
                        new[] { $"A|B|x|{pair.Second}|7", $"A|B|y|{pair.Second}|{pair.First}.5" }
                    );

                IEnumerable<double> expected = Forwards.Select(t => t + 0.5);
                Calendar.Same("wide", expected, TableText.OfRows(wide).Values);
                Calendar.Same(
                    "long",
                    expected,
                    TableText.OfRows(["a|b|id|time|value", .. stacked]).Values
                );
            }
        );

    [Theory]
    [InlineData("year|q|y", "|3|1", "|4|2", "2002|1|3", "|2|4")]
    [InlineData("||y", "2001|III|1", "|IV|2", "2002|I|3", "|II|4")]
    // Newest first, with the year on each year's top row or on its first quarter's.
    [InlineData("year|quarter|y", "2002|Q2|4", "|Q1|3", "2001|Q4|2", "|Q3|1")]
    [InlineData("year|quarter|y", "|Q2|4", "2002|Q1|3", "|Q4|2", "|Q3|1")]
    [InlineData("|y", "2001 Q3|1", "Q4|2", "2002 Q1|3", "Q2|4")]
    [InlineData("Line||2001||2002|", "Line||Q3|Q4|Q1|Q2", "1|y|1|2|3|4", "2|x|5|6|7|8")]
    public void TheYearMayStandOnOneOfItsRows(params string[] rows)
    {
        Sample sample = TableText.OfRows(rows);

        Calendar.Same("y", [1, 2, 3, 4], sample.Values);
        Calendar.Same("the dates", ["2001Q3", "2001Q4", "2002Q1", "2002Q2"], sample.Labels(0, 4));
    }

    [Theory]
    [InlineData("x|y", "2003|1", "2002|2", "2001|3")]
    [InlineData("gdp|y", "2001.75|1", "2001.5|2", "2001.25|3")]
    [InlineData("time|y", "1900|1", "1800|2", "1700|3")]
    [InlineData("t|y", "2003.17|1", "1850.4|2", "1999|3")]
    [InlineData("|y", "36100|1", "35012|2", "38777|3")]
    [InlineData("year|q|y", "2001|1.5|1", "2001|1.2|2", "2001|0.9|3")]
    [InlineData("y|m|q", "1|3|4", "2|2|3", "3|1|2")]
    [InlineData("y|updated", "1|2024-01-05", "2|2024-01-05", "3|2024-01-05")]
    [InlineData("|y", "Jan-30|1", "Jan-31|2", "Feb-01|3")]
    public void OtherColumnsNeverReorderTheRows(params string[] rows)
    {
        Sample sample = TableText.OfRows(rows);

        DataDocs.Same("y", [1, 2, 3], sample.Values);
        DataDocs.Equal("the dates", null, sample.Dates);
    }

    [Fact]
    public void RandomNumbersAreNeverDates()
    {
        string[] headings = ["", "t", "time", "index", "obs", "x", "period"];
        double[] levels = [3, 2000, 19_900, 38_000, 199_000, 730_000, 1e9];
        for (int seed = 0; seed < 200; seed++)
        {
            Random random = new(seed);
            double level = levels[random.Next(levels.Length)];
            double scale = Math.Pow(10, random.Next(1, 4));
            int decimals = random.Next(3);
            IEnumerable<string> rows = Enumerable.Range(0, 40).Select(Row);

            Sample sample = TableText.OfRows([$"{headings[seed % headings.Length]}|y", .. rows]);

            DataDocs.Equal($"the dates of seed {seed}", null, sample.Dates);

            string Row(int t)
            {
                double value = Math.Round(level + scale * random.NextDouble(), decimals);
                return FormattableString.Invariant($"{value}|{t}");
            }
        }
    }

    [Theory]
    [InlineData("could hold dates that run backwards", "fiscal|y", "2003|1", "2002|2", "2001|3")]
    [InlineData("runs backwards", "period|y", "3|1", "2|2", "1|3")]
    [InlineData("not read as a date", "date|y", "spring 03|1", "winter 02|2", "fall 02|3")]
    [InlineData("ambiguous", "date|y", "1/1/2006|1", "1/4/2006|2", "1/7/2006|3")]
    [InlineData("out of order", "date|y", "2001Q2|2", "2001Q1|1", "2001Q3|3")]
    [InlineData(
        "the first is 2024-01-08",
        "date|y",
        "2024-01-04|1",
        "2024-01-05|2",
        "2024-01-09|3"
    )]
    [InlineData("several frequencies", "|y", "2001|9", "2001 Q1|1", "2001 Q2|2", "2001 Q3|3")]
    public void DoubtsAreSaid(string doubt, params string[] rows)
    {
        Sample sample = TableText.OfRows(rows);

        DataDocs.Same("y", [1, 2, 3], sample.Values);
        DataDocs.Mentions("the warning", doubt, sample.Said());
    }

    [Theory]
    [InlineData("order of the rows depends", "date|y", "01/02/2020|1", "02/01/2020|2")]
    [InlineData("mistyped", "date|y", "2001Q1|1", "2001Q2|2", "2901Q3|3")]
    [InlineData(
        "2001Q2 comes twice",
        "|y",
        "2001-01-01|1",
        "2001-04-01|2",
        "2001-05-01|2",
        "2001-07-01|3",
        "2001-10-01|4",
        "2002-01-01|4"
    )]
    [InlineData("'2OO1Q1'", "date|y", "2OO1Q1|1", "2001Q2|2", "2001Q3|3")]
    [InlineData("'Total'", "year|y", "2001|1", "2002|2", "2003|3", "Total|6")]
    public void WhatCannotBeDatedIsRefused(string cause, params string[] rows)
    {
        InputException error = Assert.Throws<InputException>(() => TableText.OfRows(rows));

        DataDocs.Mentions("the message", cause, error.Message);
    }

    [Theory]
    [InlineData("2020-W52|1", "2020-W53|2", "2021-W02|4")]
    [InlineData("2024-01-05|1", "2024-01-12|2", "2024-01-26|4")]
    public void ASkippedWeekIsKept(params string[] rows)
    {
        Sample sample = TableText.OfRows(["date|y", .. rows]);

        Calendar.Same("y", [1, 2, double.NaN, 4], sample.Values);
    }

    [Theory]
    [InlineData("3", null, null, new[] { 4.0, 5 })]
    [InlineData("2", null, 2, new[] { 2, double.NaN, 4 })]
    [InlineData(null, "3", null, new[] { 1, 2, double.NaN, 4 })]
    [InlineData("2001Q3", null, 1, new[] { double.NaN, 4 })]
    [InlineData("2001-10-01", "1/1/2002", null, new[] { 4.0, 5 })]
    public void NumbersCountTheRowsOfTheFileFromTheOldest(
        string? first,
        string? last,
        int? count,
        double[] expected
    )
    {
        string[] rows = ["date|y", "1/1/2002|5", "10/1/2001|4", "4/1/2001|2", "1/1/2001|1"];
        SampleOptions options = new()
        {
            FirstObservation = first,
            LastObservation = last,
            Observations = count,
        };

        DataDocs.Same("y", expected, TableText.OfRows(rows, options).Values);
    }

    [Theory]
    [InlineData("2002", null, null, "write 2002Y")]
    [InlineData("4/1/2002", null, null, "could be 2002-04-01 or 2002-01-04")]
    [InlineData("1", "3", 2, "last_obs and nobs")]
    public void UnclearBoundsAreRefused(string first, string? last, int? count, string cause)
    {
        string[] rows = ["year|y", "2001|1", "2002|2", "2003|3"];
        SampleOptions options = new()
        {
            FirstObservation = first,
            LastObservation = last,
            Observations = count,
        };

        InputException error = Assert.Throws<InputException>(() => TableText.OfRows(rows, options));

        DataDocs.Mentions("the message", cause, error.Message);
    }

    /// <summary>The tables cross the turn of the century, for the sake of two-digit years.</summary>
    private static DateTime Start(DateSpelling spelling, int period) =>
        new DateTime(2000, 1, 1).AddMonths((period - 4) * spelling.Months);

    private static string Name(DateSpelling spelling, int period)
    {
        DateTime day = Start(spelling, period);
        return spelling.Months switch
        {
            12 => $"{day.Year}Y",
            6 => $"{day.Year}H{(day.Month + 5) / 6}",
            3 => $"{day.Year}Q{(day.Month + 2) / 3}",
            _ => $"{day.Year}M{day.Month}",
        };
    }

    /// <summary>Period t has the value t + 0.5. All the spellings that fail are told.</summary>
    private static void ForEachSpelling(Check check)
    {
        List<string> faults = [];
        foreach (DateSpelling spelling in DateSpellings.All())
        {
            if (Record.Exception(() => check(spelling, RowsOf)) is { } fault)
            {
                faults.Add($"{string.Join(' ', RowsOf([0, 1]))}: {fault.Message}");
            }

            string[] RowsOf(int[] periods) =>
                [
                    $"{spelling.Heading}|y",
                    .. periods.Select(t => $"{spelling.Write(Start(spelling, t))}|{t}.5"),
                ];
        }

        Calendar.Holds($"each spelling is read:\n{string.Join('\n', faults)}\n", faults.Count == 0);
    }
}
