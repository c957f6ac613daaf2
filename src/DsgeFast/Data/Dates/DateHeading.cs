namespace DsgeFast.Data.Dates;

/// <summary>What the name of a column says about the chance that it holds dates.</summary>
internal enum DateHeading
{
    /// <summary>A series' name. Its numbers are never dates.</summary>
    Other,

    /// <summary>No name, or one such as <c>t</c> or <c>time</c> that a series may have.</summary>
    Possible,

    /// <summary>Such as <c>date</c>, <c>year</c> or <c>TIME_PERIOD</c>.</summary>
    Certain,
}

/// <summary>The words that stand over dates, in the languages of the larger offices.</summary>
internal static class DateHeadings
{
    private static readonly string[] Years = Words(
        "year years yr yyyy fy fyear fiscalyear jahr année annee an año ano anio anno jaar"
    );

    private static readonly string[] Quarters = Words(
        "quarter quarters qtr qrt fqtr quartal trimestre trim kwartaal kvartal q qq"
    );

    private static readonly string[] Months = Words("month months mon monat mois mes mese m mm");
    private static readonly string[] Halves = Words("half halfyear semester semestre halbjahr");
    private static readonly string[] Days = Words("day dd d tag jour día dia giorno");

    private static readonly string[] Dates = Words(
        "date dates datum fecha datetime timestamp observationdate obsdate refdate sasdate qdate "
            + "mdate daten dateid timeperiod yearquarter yearqtr yearq yearmonth yearmon yyyyq "
            + "yyyyqq yyyymm yyyymmdd"
    );

    private static readonly string[] Possible = Words(
        "time t period periods periode période periodo período zeit zeitraum tid data obs "
            + "observation index unnamed0 yq ym week"
    );

    private static readonly string[] Releases = Words(
        "update updated lastupdate vintage release released revision revised published asof"
    );

    public static DateHeading Of(string name)
    {
        string key = Key(name);
        if (Dates.Contains(key) || (key.Length > 2 && Years.Contains(key)))
        {
            return DateHeading.Certain;
        }

        bool isPossible =
            key == ""
            || Possible.Contains(key)
            || Years.Contains(key)
            || (key.Length > 1 && MonthsOfPart(name) > 0)
            || KeysIn(name).Any(word => Dates.Contains(word) || Years.Contains(word));
        return isPossible ? DateHeading.Possible : DateHeading.Other;
    }

    /// <summary>True of date, DATE.1 and period; false of release_date and of LAST UPDATE.</summary>
    public static bool IsPlain(string name)
    {
        string key = Key(string.Concat(name.Where(char.IsLetter)));
        return key == ""
            || Of(key) == DateHeading.Certain
            || Possible.Contains(key)
            || MonthsOfPart(key) > 0;
    }

    /// <summary>Whether it tells when a value came out, and not which period it is of.</summary>
    public static bool IsOfRelease(string name) => KeysIn(name).Any(Releases.Contains);

    public static bool IsYear(string name) => Years.Contains(Key(name));

    public static bool IsDay(string name) => Days.Contains(Key(name));

    /// <summary>The length of the part of a year that it names; 0 if it names none.</summary>
    public static int MonthsOfPart(string name) =>
        KeysIn(name) switch
        {
            string[] keys when keys.Any(Quarters.Contains) => Period.Quarterly,
            string[] keys when keys.Any(Months.Contains) => Period.Monthly,
            string[] keys when keys.Any(Halves.Contains) => Period.HalfYearly,
            _ => 0,
        };

    /// <summary>Its letters and digits, in lower case.</summary>
    public static string Key(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Its own, and those of its words but for short ones, as in <c>gdp_q</c>.</summary>
    private static string[] KeysIn(string name) =>
        [
            Key(name),
            .. name.Split(' ', '_', '.', '-', '/').Select(Key).Where(key => key.Length > 2),
        ];

    private static string[] Words(string list) => list.Split(' ');
}
