using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Solves f(x) = 0. The search runs on plain numbers. Where f depends on traced parameters, a few
/// traced Newton steps from the root then give formulas that follow it to other parameters.
/// </summary>
internal sealed class RootFinder(Arithmetic math, Operators operators, Func<Matrix, Matrix> f)
{
    private const int MostIterations = 200;
    private const int TracedSteps = 6;

    /// <summary>The share of a Newton step at which the line search gives up.</summary>
    private const double ShortestShare = 1e-9;

    /// <summary>Keeps the tolerances of an unknown at zero from being zero too.</summary>
    private const double SmallestScale = 1e-3;

    // These three are relative to the Scale of each unknown.
    private const double Tolerance = 1e-11;
    private const double LooseTolerance = 1e-7;
    private const double DifferenceWidth = 1e-7;

    /// <summary>A root near a point, or within an interval.</summary>
    public Matrix Bisect(Matrix guess) => Trace(math.Untraced(() => SearchByBisection(guess)));

    /// <summary>A root of a system with as many equations as unknowns.</summary>
    public Matrix Solve(Matrix guess) => Trace(math.Untraced(() => SearchByNewton(guess)));

    private Matrix SearchByBisection(Matrix guess)
    {
        double first = guess.Items[0].Number;
        double last = guess.Items[^1].Number;
        if (guess.Items.Length > 2 || !double.IsFinite(At(first)))
        {
            throw MatlabException.Raised("fzero needs a point or an interval where f is finite");
        }

        Bisection bisection = new(x => OnTrial(() => At(x)));
        return Matrix.Of(guess.IsScalar ? bisection.Near(first) : bisection.Between(first, last));

        double At(double x) => f(Matrix.Of(x)).AsScalar().Number;
    }

    /// <summary>
    /// A search may try a point where the function is complex or fails, which counts as NaN. A
    /// failure at the start or at the answer is reported.
    /// </summary>
    public static double OnTrial(Func<double> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (MatlabException)
        {
            return double.NaN;
        }
    }

    /// <summary>
    /// Newton's method with a backtracking line search on the sum of squares (Dennis and Schnabel,
    /// 1983, chapters 5 and 6): x becomes x - share * step.
    /// </summary>
    private Matrix SearchByNewton(Matrix guess)
    {
        Matrix x = guess.Map(item => item.Number);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Matrix step = NewtonStep(x);
            if (IsNegligible(step, x, Tolerance))
            {
                return operators.Infix(x, "-", step);
            }

            double share = DescendingShare(x, step);
            if (share > ShortestShare)
            {
                x = Move(x, share, step);
                continue;
            }

            // Close to the root, rounding in f can keep any step from being a descent.
            if (IsNegligible(step, x, LooseTolerance))
            {
                return x;
            }

            break;
        }

        throw new MatlabException("no root was found from this starting point");
    }

    /// <summary>The first of 1, 1/2, 1/4, ... that lowers f(x)' f(x), or is too short.</summary>
    private double DescendingShare(Matrix x, Matrix step)
    {
        double before = SumOfSquares(x);
        double share = 1;
        while (true)
        {
            bool descends = OnTrial(() => SumOfSquares(Move(x, share, step))) < before;
            if (descends || share <= ShortestShare)
            {
                return share;
            }

            share /= 2;
        }
    }

    private Matrix Move(Matrix x, double share, Matrix step) =>
        operators.Infix(x, "-", operators.Infix(Matrix.Of(share), "*", step));

    private double SumOfSquares(Matrix x) => f(x).Items.Sum(item => item.Number * item.Number);

    /// <summary>The formulas hold wherever the last of the steps is negligible.</summary>
    private Matrix Trace(Matrix root)
    {
        if (f(root).Items.All(item => item.Trace is null))
        {
            return root;
        }

        Matrix step = Matrix.Empty;
        for (int i = 0; i < TracedSteps; i++)
        {
            step = NewtonStep(root);
            root = operators.Infix(root, "-", step);
        }

        for (int j = 0; j < root.Items.Length; j++)
        {
            Scalar change = math.Apply(Operation.Abs, step.Items[j]);
            double bound = LooseTolerance * Scale(root.Items[j]);
            math.Require(math.Apply(Operation.Less, change, bound));
        }

        return root;
    }

    /// <summary>step = J \ f(x), shaped like x, with J the Jacobian of f.</summary>
    private Matrix NewtonStep(Matrix x)
    {
        int n = x.Items.Length;
        Matrix residuals = Matrix.Column(f(x).Items);
        if (residuals.Rows != n)
        {
            throw new MatlabException("there must be as many equations as unknowns");
        }

        Matrix[] columns = new Matrix[n];
        for (int j = 0; j < n; j++)
        {
            columns[j] = ForwardDifference(x, residuals, j);
        }

        Matrix jacobian = Matrix.Of(n, n, (i, j) => columns[j].Items[i]);
        return x with { Items = new GaussJordan(math, jacobian, residuals).Solution().Items };
    }

    /// <summary>J(:, j) = (f(x + h e) - f(x)) / h, with e the j-th unit vector.</summary>
    private Matrix ForwardDifference(Matrix x, Matrix residuals, int j)
    {
        double h = DifferenceWidth * Scale(x.Items[j]);
        Scalar[] moved = [.. x.Items];
        moved[j] = math.Apply(Operation.Add, moved[j], h);
        Matrix movedResiduals = Matrix.Column(f(x with { Items = moved }).Items);
        Matrix change = operators.Infix(movedResiduals, "-", residuals);
        return operators.Infix(change, "/", Matrix.Of(h));
    }

    private static bool IsNegligible(Matrix step, Matrix x, double tolerance)
    {
        return Enumerable.Range(0, x.Items.Length).All(IsSmall);

        bool IsSmall(int j) => Math.Abs(step.Items[j].Number) <= tolerance * Scale(x.Items[j]);
    }

    /// <summary>The size of an unknown, kept away from zero.</summary>
    private static double Scale(Scalar unknown) => Math.Abs(unknown.Number) + SmallestScale;
}
