using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The covariance of the shocks, or of the measurement errors, as statements build it up.
/// </summary>
internal sealed class CovarianceBuilder(string[] names)
{
    private readonly Dictionary<IndexPair, double> covariances = [];

    // Only those that the file gives as correlations.
    private readonly Dictionary<IndexPair, double> correlations = [];

    // The correlations that have yet to be turned into covariances.
    private readonly List<IndexPair> pending = [];

    // The entries whose statement could not be run. Their numbers are NaN.
    private readonly Dictionary<IndexPair, Unknown> unknown = [];

    public int Size => names.Length;

    public string[] Names => names;

    public double Variance(int i) => CovarianceOf(i, i);

    public double Correlation(int i, int j)
    {
        IndexPair pair = IndexPair.Of(i, j);
        if (correlations.TryGetValue(pair, out double given))
        {
            return given;
        }

        // corr(i, j) = cov(i, j) / sqrt(var(i) var(j))
        return covariances.TryGetValue(pair, out double covariance) ? covariance / Scale(pair) : 0;
    }

    /// <summary>Why an entry has no number, or the variances that scale it; else null.</summary>
    public Unknown? WhyUnknown(int i, int j)
    {
        IndexPair pair = IndexPair.Of(i, j);
        bool needsVariances = !correlations.ContainsKey(pair) && covariances.ContainsKey(pair);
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
        unknown.Clear();
    }

    public void SetCovariance(int i, int j, Value value)
    {
        IndexPair pair = IndexPair.Of(i, j);
        Replace(pair, value);
        covariances[pair] = value.NumberOrNaN();
    }

    /// <summary>
    /// It takes effect at <see cref="ApplyCorrelations"/>, with the variances of then.
    /// </summary>
    public void SetCorrelation(int i, int j, Value value)
    {
        IndexPair pair = IndexPair.Of(i, j);
        Replace(pair, value);
        correlations[pair] = value.NumberOrNaN();
        pending.Add(pair);
    }

    public void ApplyCorrelations()
    {
        foreach (IndexPair pair in pending.Where(correlations.ContainsKey))
        {
            // cov(i, j) = corr(i, j) sqrt(var(i) var(j))
            covariances[pair] = correlations[pair] * Scale(pair);
        }

        pending.Clear();
    }

    /// <summary>Changes a variance and keeps the correlations that were given as such.</summary>
    public void Rescale(int i, double variance)
    {
        SetCovariance(i, i, Matrix.Of(variance));
        pending.AddRange(correlations.Keys.Where(pair => pair.Low == i || pair.High == i));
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
        bool fits = value is Matrix given && given.Rows == size && given.Columns == size;
        if (!fits && value is not Unknown)
        {
            throw new MatlabException($"a {size} by {size} matrix is needed");
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                WriteEntry(i, j, value);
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

        return new Covariance(Dense(covariances, blank: 0), Dense(correlations, blank: double.NaN));
    }

    private double CovarianceOf(int i, int j) => covariances.GetValueOrDefault(IndexPair.Of(i, j));

    private double Scale(IndexPair pair) => Math.Sqrt(Variance(pair.Low) * Variance(pair.High));

    /// <summary>
    /// Forgets how an entry was given, and notes whether its new value is unknown.
    /// </summary>
    private void Replace(IndexPair pair, Value value)
    {
        unknown.Remove(pair);
        correlations.Remove(pair);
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

        // Code often sets the two triangles one after the other, so the one that changed counts.
        double before = CovarianceOf(i, j);
        double lower = matrix[i, j].Number;
        double upper = matrix[j, i].Number;
        double after = lower == before ? upper : lower;
        if (after != before)
        {
            SetCovariance(i, j, Matrix.Of(after));
        }
    }

    private string Describe(IndexPair pair) =>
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
