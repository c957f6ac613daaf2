using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The covariance of the shocks, or of the measurement errors, as statements build it up.
/// </summary>
/// <remarks>
/// As in Dynare, the correlations that the file gives are kept beside the covariances, since they
/// hold when a standard deviation is estimated. One whose covariance is set later holds only while
/// the two agree, as they do when the matrix is scaled, or is saved and restored.
/// </remarks>
internal sealed class CovarianceBuilder(string[] names)
{
    /// <summary>A correlation that a covariance implies to within this is the same.</summary>
    private const double Rounding = 1e-10;

    private readonly Dictionary<IndexPair, double> covariances = [];

    // Only those that the file gives as correlations.
    private readonly Dictionary<IndexPair, double> correlations = [];

    // Those of them whose covariance has been set since.
    private readonly HashSet<IndexPair> overwritten = [];

    // The correlations that have yet to be turned into covariances.
    private readonly HashSet<IndexPair> pending = [];

    // The entries whose statement could not be run. Their numbers are NaN.
    private readonly Dictionary<IndexPair, Unknown> unknown = [];

    private Unknown? unknownCorrelations;

    public int Size => names.Length;

    public string[] Names => names;

    /// <summary>The correlations that a later covariance contradicts.</summary>
    public IEnumerable<IndexPair> Overruled => overwritten.Where(pair => !HoldsCorrelation(pair));

    public double Variance(int i) => CovarianceOf(i, i);

    public double Correlation(int i, int j)
    {
        IndexPair pair = IndexPair.Of(i, j);
        if (HoldsCorrelation(pair))
        {
            return correlations[pair];
        }

        // corr(i, j) = cov(i, j) / sqrt(var(i) var(j))
        return covariances.TryGetValue(pair, out double covariance) ? covariance / Scale(pair) : 0;
    }

    /// <summary>Why an entry has no number, or the variances that scale it; else null.</summary>
    public Unknown? WhyUnknown(int i, int j)
    {
        IndexPair pair = IndexPair.Of(i, j);
        bool needsVariances = !HoldsCorrelation(pair) && covariances.ContainsKey(pair);
        if (unknown.ContainsKey(pair) || i == j || !needsVariances)
        {
            return unknown.GetValueOrDefault(pair);
        }

        return WhyUnknown(i, i) ?? WhyUnknown(j, j);
    }

    public void Clear()
    {
        covariances.Clear();
        correlations.Clear();
        overwritten.Clear();
        pending.Clear();
        unknownCorrelations = null;
        unknown.Clear();
    }

    public void SetCovariance(int i, int j, Value value)
    {
        IndexPair pair = IndexPair.Of(i, j);
        NoteIfUnknown(pair, value);
        covariances[pair] = value.NumberOrNaN();
        pending.Remove(pair);
        if (double.IsNaN(correlations.GetValueOrDefault(pair, double.NaN)))
        {
            correlations.Remove(pair);
            return;
        }

        overwritten.Add(pair);
    }

    /// <summary>
    /// It takes effect at <see cref="ApplyCorrelations"/>, with the variances of then.
    /// </summary>
    public void SetCorrelation(int i, int j, Value value)
    {
        IndexPair pair = IndexPair.Of(i, j);
        NoteIfUnknown(pair, value);
        correlations[pair] = value.NumberOrNaN();
        overwritten.Remove(pair);
        pending.Add(pair);
    }

    public void ApplyCorrelations()
    {
        foreach (IndexPair pair in pending)
        {
            // cov(i, j) = corr(i, j) sqrt(var(i) var(j))
            covariances[pair] = correlations[pair] * Scale(pair);
        }

        overwritten.ExceptWith(pending);
        pending.Clear();
    }

    /// <summary>Changes a variance and keeps the correlations that were given as such.</summary>
    public void Rescale(int i, double variance)
    {
        pending.UnionWith(Holding().Keys.Where(pair => pair.Low == i || pair.High == i));
        SetCovariance(i, i, Matrix.Of(variance));
        ApplyCorrelations();
    }

    /// <summary>The matrix of the first <paramref name="size"/> names, for MATLAB code.</summary>
    public Value Read(int size)
    {
        if (unknown.Count > 0)
        {
            return unknown.Values.First();
        }

        return Matrix.Of(size, size, (i, j) => CovarianceOf(i, j));
    }

    /// <summary>
    /// Takes the matrix of the first <paramref name="size"/> names from MATLAB code.
    /// </summary>
    public void Write(Value value, int size)
    {
        // Dynare writes a single zero for no measurement errors.
        if (value is Matrix { Items: [{ Number: 0 }] })
        {
            value = Matrix.Of(size, size, (_, _) => 0);
        }

        RequireSize(value, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                WriteEntry(i, j, value);
            }
        }
    }

    /// <summary>Dynare's <c>Correlation_matrix</c>, which is zero where none is given.</summary>
    public Value ReadCorrelations(int size)
    {
        IEnumerable<Unknown?> causes = correlations.Keys.Select(unknown.GetValueOrDefault);
        if (causes.Prepend(unknownCorrelations).OfType<Unknown>().FirstOrDefault() is { } cause)
        {
            return cause;
        }

        return Matrix.Of(size, size, (i, j) => i == j ? 1 : GivenCorrelation(i, j));
    }

    /// <summary>Takes that matrix from MATLAB code. As in Dynare, no covariance changes.</summary>
    public void WriteCorrelations(Value value, int size)
    {
        RequireSize(value, size);
        unknownCorrelations = value as Unknown;
        for (int i = 0; value is Matrix matrix && i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (Changed(matrix, i, j, before: GivenCorrelation(i, j)) is { } after)
                {
                    correlations[IndexPair.Of(i, j)] = after;
                    overwritten.Remove(IndexPair.Of(i, j));
                }
            }
        }
    }

    /// <param name="mayBeUnknown">The entries whose calibration does not matter.</param>
    /// <exception cref="InputException">Another entry is unknown.</exception>
    public Covariance Build(HashSet<IndexPair> mayBeUnknown)
    {
        foreach ((IndexPair pair, Unknown cause) in unknown)
        {
            if (!mayBeUnknown.Contains(pair))
            {
                throw cause.Refusal(Describe(pair));
            }
        }

        return new Covariance(Dense(covariances, blank: 0), Dense(Holding(), blank: double.NaN));
    }

    private double CovarianceOf(int i, int j) => covariances.GetValueOrDefault(IndexPair.Of(i, j));

    private double Scale(IndexPair pair) => Math.Sqrt(Variance(pair.Low) * Variance(pair.High));

    private double GivenCorrelation(int i, int j) =>
        correlations.GetValueOrDefault(IndexPair.Of(i, j));

    private bool HoldsCorrelation(IndexPair pair)
    {
        if (!overwritten.Contains(pair))
        {
            return correlations.ContainsKey(pair);
        }

        double gap = covariances[pair] - correlations[pair] * Scale(pair);
        return Math.Abs(gap) <= Rounding * Scale(pair);
    }

    private Dictionary<IndexPair, double> Holding() =>
        correlations.Where(entry => HoldsCorrelation(entry.Key)).ToDictionary();

    private void NoteIfUnknown(IndexPair pair, Value value)
    {
        unknown.Remove(pair);
        if (value is Unknown cause)
        {
            unknown[pair] = cause;
        }
    }

    private void WriteEntry(int i, int j, Value whole)
    {
        if (whole is not Matrix matrix)
        {
            SetCovariance(i, j, whole);
            return;
        }

        if (Changed(matrix, i, j, before: CovarianceOf(i, j)) is { } after)
        {
            SetCovariance(i, j, Matrix.Of(after));
        }
    }

    /// <summary>
    /// Code often sets the two triangles one after the other, so the one that changed counts. Null
    /// where neither did.
    /// </summary>
    private static double? Changed(Matrix matrix, int i, int j, double before)
    {
        double lower = matrix[i, j].Number;
        double after = lower == before ? matrix[j, i].Number : lower;
        return after == before ? null : after;
    }

    private static void RequireSize(Value value, int size)
    {
        bool fits = value is Matrix given && given.Rows == size && given.Columns == size;
        if (!fits && value is not Unknown)
        {
            throw new MatlabException($"a {size} by {size} matrix is needed");
        }
    }

    public string Describe(IndexPair pair) =>
        pair.Low == pair.High
            ? $"The variance of '{names[pair.Low]}'"
            : $"The covariance of '{names[pair.Low]}' and '{names[pair.High]}'";

    private double[] Dense(Dictionary<IndexPair, double> entries, double blank)
    {
        double[] matrix = new double[Size * Size];
        Array.Fill(matrix, blank);
        foreach (((int i, int j), double value) in entries)
        {
            matrix[i * Size + j] = value;
            matrix[j * Size + i] = value;
        }

        return matrix;
    }
}
