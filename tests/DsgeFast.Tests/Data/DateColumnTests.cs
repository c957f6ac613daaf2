using System.Globalization;
using DsgeFast.Data;

namespace DsgeFast.Tests.Data;

/// <summary>Which column dates a table, and what is said of one that does not.</summary>
public sealed class DateColumnTests
{
    private static readonly Authority Calendar = new("the calendar");

    /// <summary>The dates are the four quarters of 2001, and the second of 2002.</summary>
    [Theory]
    [InlineData("date", "2001.0;2001.3;2001.5;2001.8;2002.3")]
    [InlineData("time", "2001.0;2001.2;2001.5;2001.8;2002.2")]
    [InlineData("date", "2001 1/4;2001 2/4;2001 3/4;2001 4/4;2002 2/4")]
    [InlineData("decimal_year", "2001;2001.25;2001.5;2001.75;2002.25")]
    [InlineData("quarter_end", "36981;37072;37164;37256;37437")]
    [InlineData("obs_year|obs_quarter", "2001|1;2001|2;2001|3;2001|4;2002|2")]
    [InlineData("Year|Quarter No", "2001|1;2001|2;2001|3;2001|4;2002|2")]
    [InlineData("date", "'2001Q1';'2001Q2';'2001Q3';'2001Q4';'2002Q2'")]
    [InlineData("date", "Mar Qtr 2001;Jun Qtr 2001;Sep Qtr 2001;Dec Qtr 2001;Jun Qtr 2002")]
    [InlineData(
        "date",
        "First quarter 2001;Second quarter 2001;Third quarter 2001;Fourth quarter 2001;"
            + "Second quarter 2002"
    )]
    public void QuartersAreSortedAndASkipIsNamed(string heading, string dates) =>
        CheckNewestFirst(heading, dates.Split(';'));

    [Theory]
    [InlineData("ddMMMyyyy:00:00:00")]
    [InlineData("yyyyMMddT000000")]
    [InlineData("ddd MMM dd 00:00:00 UTC yyyy")]
    [InlineData("yyyy-MM-dd UTC")]
    public void TimeStampsAreSortedAndASkipIsNamed(string format)
    {
        int[] months = [0, 3, 6, 9, 15];
        DateTime start = new(2001, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);
        CultureInfo culture = CultureInfo.InvariantCulture;
        CheckNewestFirst(
            "date",
            Array.ConvertAll(months, later => start.AddMonths(later).ToString(format, culture))
        );
    }

    [Theory]
    [InlineData("date", "160;161;162;164", "jumps from 162 to 164")]
    [InlineData("x", "2001.25;2001.5;2001.75;2002.25", "jump from 2001.75 to 2002.25")]
    [InlineData("t", "1;2;3;5", "jumps from 3 to 5")]
    [InlineData("date", "31122002;30092002;30062002;31032002", "is not read as a date")]
    public void NumbersThatMayMisplaceTheRowsGetAWarning(string heading, string cells, string said)
    {
        Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf(cells.Split(';'))]);

        Calendar.Same("y", [0.5, 1.5, 2.5, 3.5], sample.Values);
        Calendar.Mentions("the warning", said, sample.Said());
    }

    [Theory]
    [InlineData("updated", "2020-03-01;2020-01-05;2020-07-09;2020-02-11")]
    [InlineData("vintage_date", "2020-01-05;2020-01-05;2020-01-05;2020-04-07")]
    [InlineData("yield_10_year", "4.5;3.5;5.5;2.5")]
    [InlineData("t", "1;2;3;4")]
    public void OtherColumnsLeaveTheRowsAlone(string heading, string cells)
    {
        Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf(cells.Split(';'))]);

        Calendar.Same("y", [0.5, 1.5, 2.5, 3.5], sample.Values);
        Calendar.Equal("the warnings", "", sample.Said());
    }

    [Theory]
    [InlineData("Series|Time|Amount|Decimals;y|2001Q2|1.5|1;x|2001Q2|7|0;y|2001Q1|0.5|1", 2)]
    [InlineData("series|period|value;y|3|2.5;y|2|1.5;y|1|0.5;x|1|7;x|2|8;x|3|9", 3)]
    [InlineData("series|year|value;m1|2001|7;m2|2001|8;m1|2002|7;m2|2002|8;y|2001|0.5", 1)]
    [InlineData("|0|1|2;x|7|8|9;y|0.5|1.5|2.5", 3)]
    [InlineData("variable|3|2|1;y|2.5|1.5|0.5", 3)]
    [InlineData("date|y;|percent;2001Q2|1.5;2001Q1|0.5", 2)]
    public void TablesOfOtherShapesGiveTheSameSeries(string table, int length)
    {
        Sample sample = TableText.OfRows(table.Split(';'));

        Calendar.Same("y", Enumerable.Range(0, length).Select(t => t + 0.5), sample.Values);
    }

    private static IEnumerable<string> RowsOf(string[] dates) =>
        dates.Select((date, t) => $"{date}|{t}.5");

    private static void CheckNewestFirst(string heading, string[] dates)
    {
        Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf(dates).Reverse()]);

        Calendar.Same("y", [0.5, 1.5, 2.5, 3.5, double.NaN, 4.5], sample.Values);
        Calendar.Mentions("the warning", "skip 2002Q1:", sample.Said());
    }
}
