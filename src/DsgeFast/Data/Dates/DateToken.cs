using System.Globalization;

namespace DsgeFast.Data.Dates;

/// <summary>A number or a word of a date.</summary>
/// <param name="Kind">
/// N for a number, R for a roman one and M for a month's name; or y, h, q, m or w for a word that
/// says year, half-year, quarter, month or week.
/// </param>
/// <param name="Value">That of a number or a month.</param>
/// <param name="Digits">Those of a number, with any leading zeros.</param>
internal sealed record DateToken(string Kind, int Value = 0, int Digits = 0)
{
    private const string Separators = " -/.:_,'\u00A0\u2013\u2019°";
    private const int ShortestMonthName = 3;

    /// <summary>In English, French, German, Spanish, Italian, Portuguese, Dutch and Scandinavian.</summary>
    private static readonly string[] MonthNames =
    [
        " JANUARY JANVIER JANUAR JÄNNER ENERO GENNAIO JANEIRO JANUARI",
        " FEBRUARY FÉVRIER FEVRIER FEBRUAR FEBRERO FEBBRAIO FEVEREIRO FEBRUARI",
        " MARCH MARS MÄRZ MAERZ MRZ MARZO MARÇO MAART MRT MARTS",
        " APRIL AVRIL ABRIL APRILE",
        " MAY MAI MAYO MAGGIO MAIO MEI MAJ",
        " JUNE JUIN JUNI JUNIO GIUGNO JUNHO",
        " JULY JUILLET JULI JULIO LUGLIO JULHO",
        " AUGUST AOÛT AOUT AGOSTO AUGUSTUS AUGUSTI",
        " SEPTEMBER SEPTEMBRE SEPTIEMBRE SETTEMBRE SETEMBRO",
        " OCTOBER OCTOBRE OKTOBER OCTUBRE OTTOBRE OUTUBRO",
        " NOVEMBER NOVEMBRE NOVIEMBRE NOVEMBRO",
        " DECEMBER DÉCEMBRE DECEMBRE DEZEMBER DICIEMBRE DICEMBRE DEZEMBRO DESEMBER",
    ];

    private static readonly string[] Romans = "I II III IV V VI VII VIII IX X XI XII".Split(' ');

    /// <summary>The endings of 1st and 1er, weekdays, and the like.</summary>
    private static readonly string[] Fillers = (
        "ST ND RD TH ER E EME ÈME º OF DE TO UTC GMT MON TUE WED THU FRI SAT SUN "
        + "MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY FY CY ENDED ENDING "
        + "年 年第 第 년 日 일"
    ).Split(' ');

    /// <summary>Null where the text, in capitals, holds anything that no date does.</summary>
    public static List<DateToken>? Split(string text)
    {
        List<DateToken> tokens = [];
        int start = 0;
        while (start < text.Length)
        {
            int end = EndOfPiece(text, start);
            if (!TryAdd(text[start..end], tokens))
            {
                return null;
            }

            start = end;
        }

        return tokens;
    }

    /// <summary>A piece is a run of digits, a run of letters, or one other character.</summary>
    private static int EndOfPiece(string text, int start)
    {
        int end = start + 1;
        while (end < text.Length && AreAlike(text[start], text[end]))
        {
            end++;
        }

        return end;

        static bool AreAlike(char a, char b) =>
            char.IsAsciiDigit(a) ? char.IsAsciiDigit(b) : char.IsLetter(a) && char.IsLetter(b);
    }

    private static bool TryAdd(string piece, List<DateToken> tokens)
    {
        if (int.TryParse(piece, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            tokens.Add(new DateToken("N", number, piece.Length));
            return true;
        }

        if (Separators.Contains(piece[0]) || Fillers.Contains(piece))
        {
            return true;
        }

        if (OfWord(piece) is { } word)
        {
            tokens.Add(word);
            return true;
        }

        // QIV and TIV, or IVQ and IVT.
        int cut = piece[0] is 'Q' or 'T' ? 1 : piece.Length - 1;
        if (OfWord(piece[..cut]) is not { } first || OfWord(piece[cut..]) is not { } second)
        {
            return false;
        }

        tokens.AddRange([first, second]);
        return first.Kind + second.Kind is "qR" or "Rq";
    }

    private static DateToken? OfWord(string word) =>
        word switch
        {
            "Y" or "A" => new DateToken("y"),
            "H" or "S" or "HALF" or "SEM" or "SEMESTRE" or "HJ" or "HALBJAHR" => new DateToken("h"),
            "Q" or "QTR" or "QUARTER" or "QUARTAL" or "VJ" or "K" or "KV" => new DateToken("q"),
            "T" or "TR" or "TRIM" or "TRIMESTRE" or "KWARTAAL" or "KW" => new DateToken("q"),
            "КВ" or "КВАРТАЛ" or "季度" or "四半期" or "분기" => new DateToken("q"),
            "FIRST" => new DateToken("N", Value: 1, Digits: 1),
            "SECOND" => new DateToken("N", Value: 2, Digits: 1),
            "THIRD" => new DateToken("N", Value: 3, Digits: 1),
            "FOURTH" => new DateToken("N", Value: 4, Digits: 1),
            "M" or "MM" or "月" or "월" => new DateToken("m"),
            "W" or "WK" or "WEEK" => new DateToken("w"),
            _ => OfRoman(word) ?? OfMonth(word),
        };

    private static DateToken? OfRoman(string word)
    {
        int index = Array.IndexOf(Romans, word);
        return index < 0 ? null : new DateToken("R", index + 1, Digits: 1);
    }

    /// <summary>A name may be cut short, as long as it fits one month only.</summary>
    private static DateToken? OfMonth(string word)
    {
        if (word.Length < ShortestMonthName)
        {
            return null;
        }

        int first = Array.FindIndex(MonthNames, Fits);
        bool isPlain = first >= 0 && first == Array.FindLastIndex(MonthNames, Fits);
        return isPlain ? new DateToken("M", first + 1, Digits: 1) : null;

        bool Fits(string names) => names.Contains($" {word}", StringComparison.Ordinal);
    }
}
