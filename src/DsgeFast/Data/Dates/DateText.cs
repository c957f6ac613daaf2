using System.Globalization;

namespace DsgeFast.Data.Dates;

/// <summary>Reads one date that cannot be a number. A two-digit year is left as it is.</summary>
internal static class DateText
{
    private const int LongestDate = 48;
    private const int FullYear = 4;
    private const int ShortYear = 2;
    private const int LastDay = 31;

    /// <summary>A time of day follows at least as much as 1/1/90.</summary>
    private const int ShortestDay = 6;

    private static readonly string[] YearPrefixes = ["X", "YR", "FY", "CY"];

    public static Period? Parse(string text, DateStyle style)
    {
        if (text.Length > LongestDate || IsPlainNumber(text))
        {
            return null;
        }

        (string date, string time) = SplitOffTime(Bare(text));
        bool startsWell = date.Length > 0 && char.IsLetterOrDigit(date[0]);
        if (!startsWell || IsPlainNumber(date) || DateToken.Split(date) is not { } tokens)
        {
            return null;
        }

        Period? period = OfTokens(tokens, date, style);
        return period is { IsDay: true } day ? day with { Second = Seconds(time) } : period;
    }

    /// <summary>
    /// In capitals, and without what stands around the year in 2019*, 2019 p, 2019 (p),
    /// 2019 [YR2019], FY2019 and R's X2019.
    /// </summary>
    public static string Bare(string text)
    {
        string bare = text.Trim().Trim('\'').ToUpperInvariant();

        // OxMetrics writes 1959(4).
        if (bare is [.., '(', _, ')'] or [.., '(', 'Q' or '1', _, ')'] && StartsWithYear(bare))
        {
            int open = bare.LastIndexOf('(');
            bool isPart =
                char.IsAsciiDigit(bare[^2]) && (open == FullYear || bare[open + 1] == 'Q');
            bare = isPart ? $"{bare[..open]}:{bare[(open + 1)..^1]}" : bare;
        }

        int note = bare.AsSpan().IndexOfAny('(', '[', '*');
        if (note > 0 && bare[^1] is ')' or ']' or '*')
        {
            bare = bare[..note].TrimEnd();
        }

        // Provisional, revised, estimated or forecast.
        bool hasFlag = bare is [.., ' ' or (>= '0' and <= '9'), 'P' or 'R' or 'E' or 'F'];
        if (hasFlag && StartsWithYear(bare))
        {
            bare = bare[..^1].TrimEnd();
        }

        // 1997 3/4 is the third of the year's four quarters.
        if (bare is [_, _, _, _, ' ', >= '1' and <= '4', '/', '4'] && StartsWithYear(bare))
        {
            return $"{bare[..FullYear]}Q{bare[FullYear + 1]}";
        }

        foreach (string prefix in YearPrefixes)
        {
            bool hasPrefix = bare.StartsWith(prefix, StringComparison.Ordinal);
            if (hasPrefix && StartsWithYear(bare.AsSpan(prefix.Length)))
            {
                return bare[prefix.Length..];
            }
        }

        return bare;
    }

    public static bool StartsWithYear(ReadOnlySpan<char> text) =>
        text.Length >= FullYear && !text[..FullYear].ContainsAnyExceptInRange('0', '9');

    private static bool IsPlainNumber(string text) =>
        double.TryParse(
            text.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out _
        );

    /// <summary>The time starts with the mark that parts it from the day, and may be empty.</summary>
    private static (string Date, string Time) SplitOffTime(string text)
    {
        // 19591001T000000
        if (text is [_, _, _, _, _, _, _, _, 'T', ..] && text[..8].All(char.IsAsciiDigit))
        {
            return ($"{text[..4]}-{text[4..6]}-{text[6..8]}", text[8..]);
        }

        // Thu Oct 01 00:00:00 UTC 1959
        int start = StartOfTime(text);
        string time = text[start..];
        return time is [_, .., ' ', _, _, _, _] && StartsWithYear(time.AsSpan()[^FullYear..])
            ? ($"{text[..start]} {time[^FullYear..]}", time[..^FullYear].TrimEnd())
            : (text[..start], time);
    }

    /// <summary>The place of the space, T or colon before hh:mm, or else the length.</summary>
    private static int StartOfTime(string text)
    {
        // SAS writes 01OCT1959:00:00:00.
        int colon = text.IndexOf(':');
        if (colon >= ShortestDay && text.AsSpan(colon) is [':', _, _, ':', _, _, ':', _, _, ..])
        {
            return colon;
        }

        int start = colon < 0 ? -1 : text.AsSpan(0, colon).LastIndexOfAnyExceptInRange('0', '9');
        bool isTime = start >= ShortestDay && colon - start is 2 or 3 && text[start] is ' ' or 'T';
        return isTime ? start : text.Length;
    }

    // time = hours ":" minutes [ ":" seconds ] [ "AM" | "PM" ]
    // Fractions of a second and the time zone are passed over.
    private static int Seconds(string time)
    {
        if (time == "")
        {
            return 0;
        }

        string clock = string.Concat(time.Skip(1).TakeWhile(c => char.IsAsciiDigit(c) || c == ':'));
        string half = time.EndsWith('M') ? time[^2..] : "";
        bool isValid = TimeOnly.TryParse(
            $"{clock} {half}",
            CultureInfo.InvariantCulture,
            out var t
        );
        return isValid ? (int)t.ToTimeSpan().TotalSeconds : 0;
    }

    /// <summary>The shapes are spelled in the letters of <see cref="DateToken.Kind"/>.</summary>
    private static Period? OfTokens(List<DateToken> t, string text, DateStyle style) =>
        string.Concat(t.Select(token => token.Kind)) switch
        {
            // 1959Y, 1959A1
            "Ny" => Period.OfPart(t[0].Value, 1, Period.Yearly),
            "NyN" when t[0].Digits == FullYear => OfMarked(t[0], t[1], t[2]),

            // 1Q1959, 1Q59, 1st quarter 1959, IV trimestre 1959
            "NqN" or "NhN" or "RqN" or "RhN" when t[0].Digits == 1 && IsYear(t[2]) => OfMarked(
                t[2],
                t[1],
                t[0]
            ),

            // 1959Q1, 1959-T1, 1959 QIV, 1959M10, 1959-S2, 1959-W07
            "NqN" or "NqR" or "NhN" or "NhR" or "NmN" or "NwN" => OfMarked(t[0], t[1], t[2]),

            // 1959-60 Q1, of a fiscal year
            "NNqN" when t[0].Digits == FullYear && IsNextYear(t[0], t[1]) => OfMarked(
                t[0],
                t[2],
                t[3]
            ),

            // Q1 1959, 1959 1Q
            "qNN" or "qRN" or "hNN" or "mNN" when IsYear(t[2]) => OfMarked(t[2], t[0], t[1]),
            "NNq" or "NRq" or "NNm" when t[0].Digits == FullYear => OfMarked(t[0], t[2], t[1]),

            // Oct-59, 1959 OCT, Oct-Dec 1959, Dec Qtr 1959
            "MqN" when IsYear(t[2]) => OfMonth(t[2], t[0]),
            "qMN" when IsYear(t[2]) => OfMonth(t[2], t[1]),
            "MN" or "MMN" when IsYear(t[^1]) => OfMonth(t[^1], t[^2]),
            "NM" or "NMM" when IsYear(t[0]) => OfMonth(t[0], t[^1]),

            // 1959-10, 1959:4, 1959-IV, 10/1959
            "NN" or "NR" or "RN" => OfUnmarked(t[0], t[1], text, style),

            // 1959-10-01, 10/1/1959, 01oct1959, October 1, 1959
            "NNN" or "NMN" or "NRN" => OfThree(t[0], t[1], t[2], style),
            "MNN" => OfDay(t[2], t[0], t[1]),
            "NNmN" => OfDay(t[0], t[1], t[3]),
            _ => null,
        };

    private static bool IsYear(DateToken token) => token.Digits is FullYear or ShortYear;

    private static bool IsNextYear(DateToken year, DateToken next) =>
        next.Value % Period.Century == (year.Value + 1) % Period.Century;

    private static Period? OfMonth(DateToken year, DateToken month) =>
        Period.OfPart(year.Value, month.Value, Period.Monthly);

    private static Period? OfMarked(DateToken year, DateToken mark, DateToken part) =>
        mark.Kind switch
        {
            "y" => Period.OfPart(year.Value, part.Value, Period.Yearly),
            "h" => Period.OfPart(year.Value, part.Value, Period.HalfYearly),
            "q" => Period.OfPart(year.Value, part.Value, Period.Quarterly),
            "m" => OfMonth(year, part),
            _ => OfWeek(year, part.Value),
        };

    /// <summary>A week of ISO 8601 stands as its Monday.</summary>
    private static Period? OfWeek(DateToken year, int week)
    {
        const int MostWeeks = 53;
        bool isInCalendar = year.Digits == FullYear && year.Value is > 1 and < 9999;
        if (!isInCalendar || week is < 1 or > MostWeeks)
        {
            return null;
        }

        return Period.OfDayNumber(ISOWeek.ToDateOnly(year.Value, week, DayOfWeek.Monday).DayNumber);
    }

    /// <summary>A year and a part of it, with no letter that says which kind of part.</summary>
    private static Period? OfUnmarked(DateToken a, DateToken b, string text, DateStyle style)
    {
        bool hasColon = text.Contains(':');
        bool isRoman = a.Kind == "R" || b.Kind == "R";
        bool isYearFirst = a.Digits == FullYear || hasColon || b.Kind == "R";
        DateToken year = isYearFirst ? a : b;
        DateToken part = isYearFirst ? b : a;

        // A short year needs more to show it: 59:4, 59-IV or 10/59, but not 12:05 or V10.
        bool isJoined = text.AsSpan().ContainsAny('/', '-');
        bool isShortYear = hasColon ? part.Digits == 1 : isJoined && year.Digits == ShortYear;
        if (year.Kind != "N" || part.Digits > 2 || !(year.Digits == FullYear || isShortYear))
        {
            return null;
        }

        if (style == DateStyle.FiscalYears)
        {
            bool isNextYear = isYearFirst && IsNextYear(year, part);
            return isNextYear ? Period.OfPart(year.Value, 1, Period.Yearly) : null;
        }

        bool looksQuarterly = (hasColon || isRoman) && style != DateStyle.Months;
        bool isQuarter = looksQuarterly || style == DateStyle.Quarters;
        return Period.OfPart(year.Value, part.Value, isQuarter ? Period.Quarterly : Period.Monthly);
    }

    private static Period? OfThree(DateToken a, DateToken b, DateToken c, DateStyle style)
    {
        if (a.Digits == FullYear || style == DateStyle.YearFirst)
        {
            return OfDay(a, b, c);
        }

        bool isDayFirst = b.Kind != "N" || style == DateStyle.DayFirst;
        return isDayFirst ? OfDay(c, b, a) : OfDay(c, a, b);
    }

    private static Period? OfDay(DateToken year, DateToken month, DateToken day)
    {
        bool isMonth = month.Digits <= 2 && month.Value is >= 1 and <= Period.Yearly;
        bool isDay = day.Digits <= 2 && day.Value is >= 1 and <= LastDay;
        bool isValid = IsYear(year) && isMonth && isDay;
        return isValid ? new Period(year.Value, month.Value, Period.Daily, day.Value) : null;
    }
}
