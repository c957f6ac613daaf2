namespace DsgeFast.Data.Dates;

/// <summary>
/// How to read what a date leaves open. One date cannot tell, but a whole column often can. Each
/// style reads the dates that it says nothing about as the first does.
/// </summary>
internal enum DateStyle
{
    /// <summary>4/1/2006 is in April. 2006:4 and 2006-IV are quarters; 2006-4 is a month.</summary>
    MonthFirst,

    /// <summary>4/1/2006 is in January.</summary>
    DayFirst,

    /// <summary>06-04-01 is in 2006.</summary>
    YearFirst,

    /// <summary>2006-4 is a quarter.</summary>
    Quarters,

    /// <summary>2006:4 and 2006-IV are months.</summary>
    Months,

    /// <summary>2006/07 is the fiscal year that starts in 2006.</summary>
    FiscalYears,
}
