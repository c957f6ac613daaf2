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
    [InlineData("Y|Q", "2001|1;2001|2;2001|3;2001|4;2002|2")]
    [InlineData("Y|Q", "2,001|1;2,001|2;2,001|3;2,001|4;2,002|2")]
    [InlineData("date", "2.001,00;2.001,25;2.001,50;2.001,75;2.002,25")]
    [InlineData("year|qu", "2001|1;2001|2;2001|3;2001|4;2002|2")]
    [InlineData("a|b", "2001|3;2001|6;2001|9;2001|12;2002|6")]
    [InlineData("b|x|a", "1|7|2001;2|5|2001;3|5|2001;4|2|2001;2|9|2002")]
    [InlineData("year|x|period", "2001|7|1;2001|5|2;2001|5|3;2001|2|4;2002|9|2")]
    [InlineData("date", "2001Q1;2001Q2;2001Q3 r;2001Q4 p;2002Q2e")]
    [InlineData("a|b", "2001|I;2001|II;2001|III;2001|IV;2002|II")]
    [InlineData("year|quarter", "2001|1st;2001|2nd;2001|3rd;2001|4th;2002|2nd")]
    [InlineData("date", "2001001;2001091;2001182;2001274;2002091")]
    [InlineData("year|p", "2001|1st;2001|2nd;2001|3rd;2001|4th;2002|2nd")]
    [InlineData("year|quarter", "2001|0;2001|1;2001|2;2001|3;2002|1")]
    [InlineData("date", "feb-01;maj-01;augusti-01;nov-01;maj-02")]
    [InlineData("x", "2001(1);2001(2);2001(3);2001(4);2002(2)")]
    [InlineData("x", "2001 (Q1);2001 (Q2);2001 (Q3);2001 (Q4);2002 (Q2)")]
    [InlineData("x", "2001KW01;2001KW02;2001KW03;2001KW04;2002KW02")]
    [InlineData("x", "FY01Q1;FY01Q2;FY01Q3;FY01Q4;FY02Q2")]
    [InlineData("x", "2001-02 Q1;2001-02 Q2;2001-02 Q3;2001-02 Q4;2002-03 Q2")]
    [InlineData("x", "2001年第1季度;2001年第2季度;2001年第3季度;2001年第4季度;2002年第2季度")]
    [InlineData("x", "2001年3月31日;2001年6月30日;2001年9月30日;2001年12月31日;2002年6月30日")]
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
    [InlineData("z|x", "7|2001.25;5|2001.5;6|2001.75;9|2002.25", "jump from 2001.75 to 2002.25")]
    [InlineData("z|x", "7|19993;5|19994;6|20001;9|20003", "jump from 20001 to 20003")]
    [InlineData("z|x", "7|2002 spring;5|2002 winter;6|2001 fall;9|2001 summer", "not read as")]
    [InlineData("quarter", "3;4;1;3", "jumps from 1 to 3")]
    [InlineData("t", "1;2;3;5", "jumps from 3 to 5")]
    [InlineData("month", "Dec;Nov;Oct;Sep", "runs backwards")]
    [InlineData("x", "Q2;Q1;Q4;Q3", "runs backwards")]
    [InlineData("week", "51;52;1;3", "jumps from 1 to 3")]
    [InlineData("t", "98;99;00;02", "jumps from 00 to 02")]
    [InlineData("t", "01;00;99;98", "runs backwards")]
    [InlineData("t", "0;0.083;0.167;0.333", "jumps from 0.167 to 0.333")]
    [InlineData("t", "0;0.25;0.5;1", "jumps from 0.5 to 1")]
    [InlineData("date", "961;962;963;965", "jumps from 963 to 965")]
    [InlineData("date", "2450083;2450174;2450265;2450449", "jumps from 2450265 to 2450449")]
    [InlineData("date", "3112;3009;3006;3103", "is not read as a date")]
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
    [InlineData("t", "2;2.5;3;3.5")]
    [InlineData("t", "0;0.0833;0.1667;0.25")]
    [InlineData("week", "51;52;1;2")]
    [InlineData("date", "2019.51;2019.52;2020.01;2020.02")]
    [InlineData("|year", "0|2001;1|2001;2|2002;3|2002")]
    [InlineData("year", "1;2;3;4")]
    [InlineData("data", "2.1;1.4;2.2;1.3")]
    [InlineData("quarter", "3;4;1;2")]
    [InlineData("id|year", "1|2001;2|2001;3|2002;4|2002")]
    [InlineData("variable|year", "a|2001;a|2001;a|2002;a|2002")]
    [InlineData("value|year", "7.5|2001;3.5|2001;2.5|2002;1.5|2002")]
    [InlineData("chain|draw", "1|1;1|2;1|3;2|1")]
    [InlineData("x|size", "7|1-10;5|11-20;6|1-10;9|1-10")]
    [InlineData("x|code", "7|2Q24;5|1Q07;6|5Q24;9|3Q90")]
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
    [InlineData("date|3M|1Y|2Y|10Y|y;2001Q2|1.1|2.1|3.1|4.1|1.5;2001Q1|1.2|2.2|3.2|4.2|0.5", 2)]
    [InlineData("id|y|2019|2020|2021;a|0.5|7|8|9;b|1.5|6|5|4", 2)]
    [InlineData("id|y|X2019|X2020|X2021;a|0.5|7|8|9;b|1.5|6|5|4", 2)]
    [InlineData("series|Y|Q|value;y|2001|3|2.5;y|2001|2|1.5;y|2001|1|0.5;x|2001|1|7", 3)]
    [InlineData("series|date|value;y|2001Q2|1.5;y|2001Q1|0.5;Source: the office|2024", 2)]
    [InlineData("date|y;|percent;2001Q2|1.5;2001Q1|0.5", 2)]
    public void TablesOfOtherShapesGiveTheSameSeries(string table, int length)
    {
        Sample sample = TableText.OfRows(table.Split(';'));

        Calendar.Same("y", Enumerable.Range(0, length).Select(t => t + 0.5), sample.Values);
    }

    /// <summary>Nine quarters from 2001Q1, without 2002Q1.</summary>
    [Theory]
    [InlineData("2001;2001.25;2001.5;2001.75;2002.25;2002.5;2002.75;2003")]
    [InlineData("01.2001;04.2001;07.2001;10.2001;04.2002;07.2002;10.2002;01.2003")]
    [InlineData("20011;20012;20013;20014;20022;20023;20024;20031")]
    [InlineData("1011;1012;1013;1014;1022;1023;1024;1031")]
    [InlineData("2001001;2001091;2001182;2001274;2002091;2002182;2002274;2003001")]
    [InlineData("11;12;13;14;22;23;24;31")]
    [InlineData("01.1;01.2;01.3;01.4;02.2;02.3;02.4;03.1")]
    [InlineData("1012001;1042001;1072001;1102001;1042002;1072002;1102002;1012003")]
    [InlineData("36892;36982;37073;37165;37347;37438;37530;37622")]
    [InlineData("20010331;20010630;20010930;20011231;20020630;20020930;20021231;20030331")]
    public void NumbersThatStepLikeACalendarAreDatesUnderAnyHeading(string dates)
    {
        IEnumerable<string> rows = dates.Split(';').Select((date, t) => $"{t}.5|{date}");

        Sample sample = TableText.OfRows(["y|when", .. rows.Reverse()]);

        Calendar.Same("y", [0.5, 1.5, 2.5, 3.5, double.NaN, 4.5, 5.5, 6.5, 7.5], sample.Values);
        Calendar.Mentions("the warning", "skip 2002Q1:", sample.Said());
        Calendar.Mentions("the warning", "under 'when'", sample.Said());
    }

    [Theory]
    [InlineData("x|y", "7|2009;5|2008;6|2007;9|2005;1|2004;2|2003;8|2002;3|2001")]
    [InlineData("year|y", "2001|4;2001|3;2001|1")]
    [InlineData("people|y", "2001|4;2002|3;2002|1;2003|5;2004|7;2005|2;2006|9;2007|8;2008|6")]
    public void AnObservedOrASlowSeriesIsNotTakenForDates(string heading, string table)
    {
        string[] rows = table.Split(';');

        Sample sample = TableText.OfRows([heading, .. rows]);

        CultureInfo culture = CultureInfo.InvariantCulture;
        Calendar.Same("y", rows.Select(r => double.Parse(r.Split('|')[1], culture)), sample.Values);
    }

    [Theory]
    [InlineData("160 161 162 163 165 166 167 168", "jumps from 163 to 165")]
    [InlineData("167 166 165 164 163 162 161 160", "backwards")]
    [InlineData("99.25 99.5 99.75 100 100.5 100.75 101 101.25", "jumps from 100 to 100.5")]
    [InlineData("FY96 FY97 FY98 FY99 FY00 FY02 FY03 FY04", "jumps from FY00 to FY02")]
    [InlineData("65 64.75 64.5 64.25 64 63.75 63.5 63.25", "backwards")]
    [InlineData("Q1 Q2 Q3 Q4 Q1 Q2 Q4 Q1 Q2 Q3 Q4 Q1 Q2 Q3", "jumps from Q2 to Q4")]
    [InlineData("a96 b96 c96 d96 a97 c97 d97 a98 b98 c98 d98 a99 b99", "jumps from a97 to c97")]
    public void ACountUnderAnyHeadingGetsAWarning(string counts, string said)
    {
        Sample sample = TableText.OfRows(["when|y", .. RowsOf(counts.Split(' '))]);

        Calendar.Mentions("the warning", said, sample.Said());
    }

    [Theory]
    [InlineData("date", "99;99.25;99.5;99.75;0.25", "2000Q1")]
    [InlineData("date", "59;59.3;59.5;59.8;60.3", "1960Q1")]
    [InlineData("date", "98.9;98.10;98.11;98.12;99.2", "1999M1")]
    [InlineData("date", "010180;010181;010182;010183;010185", "1984Y")]
    [InlineData("t", "010285;010385;010485;010585;010785", "1985M6")]
    [InlineData("year", "96;97;98;99;01", "2000Y")]
    public void ShortYearsAreSortedAndASkipIsNamed(string heading, string dates, string skipped) =>
        CheckNewestFirst(heading, dates.Split(';'), skipped);

    [Fact]
    public void DigitsThatCouldHaveTheDayOrTheMonthFirstGetAWarning()
    {
        string[] dates = ["01012006", "01022006", "01032006", "01042006"];

        Sample sample = TableText.OfRows(["date|y", .. RowsOf(dates)]);

        Calendar.Mentions("the warning", "ambiguous", sample.Said());
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(3, -1)]
    [InlineData(4, -1)]
    public void TheIndexBesideTheYearIsNotTheQuarter(int first, int step)
    {
        int[] index = [.. Enumerable.Range(0, 4).Select(row => first + step * row)];
        IEnumerable<string> rows = index.Select(
            (number, row) => $"{number}|2023|{4 - row}|{3 - row}.5"
        );

        Sample sample = TableText.OfRows(["|year|quarter|y", .. rows]);

        Calendar.Same("y", [0.5, 1.5, 2.5, 3.5], sample.Values);
    }

    [Theory]
    [InlineData("r", "5 4.75 4.5 4.25 4 3.75 3.5 3.25 3")]
    [InlineData("x", "1.1 1.2 1.3 2.1 2.2 2.3 3.1 3.2 3.3")]
    [InlineData("obs", "101 102 103 104 105 106 201 202 203")]
    [InlineData("id", "2000009 2000008 2000007 2000006 2000005 2000004 2000003 2000002 2000001")]
    [InlineData("obs", "11 12 13 21 22 23 31 32 33")]
    public void RatesAndCodesAreNotDates(string heading, string cells)
    {
        Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf(cells.Split(' '))]);

        Calendar.Same("y", Enumerable.Range(0, 9).Select(t => t + 0.5), sample.Values);
        Calendar.Equal("the dates", null, sample.Dates);
    }

    /// <summary>Rates, prices and head counts, which drift and are rounded.</summary>
    [Fact]
    public void SlowSeriesAreNeverDates()
    {
        string[] headings = ["", "t", "data", "x"];
        double[] levels = [1, 5, 60, 96, 960, 9600, 41_990, 960_100];
        double[] scales = [0.1, 0.25, 1, 3];
        for (int seed = 0; seed < 400; seed++)
        {
            Random random = new(seed);
            double level = levels[random.Next(levels.Length)];
            double scale = scales[random.Next(scales.Length)];
            int decimals = random.Next(3);
            List<string> cells = [];
            for (int t = 0; t < 30; t++)
            {
                level += scale * (random.NextDouble() - 0.3);
                cells.Add(FormattableString.Invariant($"{Math.Round(level, decimals)}"));
            }

            string heading = headings[seed % headings.Length];
            Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf([.. cells])]);

            Calendar.Equal($"the dates of seed {seed}", null, sample.Dates);
        }
    }

    [Theory]
    [InlineData("year")]
    [InlineData("x")]
    public void AYearThatLacksOneOfItsRowsIsNamed(string heading)
    {
        string[] years = "2001 2001 2001 2001 2002 2002 2002 2003 2003 2003 2003".Split(' ');

        Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf(years)]);

        Calendar.Mentions("the warning", "3 rows for 2002, and 4 for other years", sample.Said());
    }

    private static IEnumerable<string> RowsOf(string[] dates) =>
        dates.Select((date, t) => $"{date}|{t}.5");

    private static void CheckNewestFirst(string heading, string[] dates, string skipped = "2002Q1")
    {
        Sample sample = TableText.OfRows([$"{heading}|y", .. RowsOf(dates).Reverse()]);

        Calendar.Same("y", [0.5, 1.5, 2.5, 3.5, double.NaN, 4.5], sample.Values);
        Calendar.Mentions("the warning", $"skip {skipped}:", sample.Said());
    }
}
