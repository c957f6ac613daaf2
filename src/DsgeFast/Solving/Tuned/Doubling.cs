using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Solving.Tuned;

/// <summary>
/// The structure-preserving doubling algorithm for <c>s(t) = E s(t-1) + Y f(t+1)</c>, <c>f(t) = X s(t-1) + F f(t+1)</c>.
/// Each step squares the horizon of both equations, so X tends to the rule <c>f(t) = X s(t-1)</c>.
/// </summary>
internal static class Doubling
{
    /// <summary>Separates roots about 1e-6 from the cutoff; closer ones are for QZ to judge.</summary>
    private const int MostSteps = 25;

    /// <summary>The next change in X is of the order of <c>|F| |X| |E|</c>.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>
    /// Overwrites all four matrices. True where E and F both vanish, which shows that there are as many roots inside the unit circle
    /// as states, and as many outside as forward variables.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TrySolve(MatrixView e, in MatrixView y, in MatrixView x, MatrixView f, in MatrixView identity, Arena arena)
    {
        int states = e.Rows, forwards = f.Rows;
        MatrixView w = arena.Take(forwards, forwards), xe = arena.Take(forwards, states), wxe = arena.Take(forwards, states), wf = arena.Take(forwards, forwards);
        MatrixView carried = arena.Take(states, states), ywf = arena.Take(states, forwards), nextE = arena.Take(states, states), nextF = arena.Take(forwards, forwards);
        for (int step = 0; step < MostSteps; step++)
        {
            // W = (I - XY)^-1;  X += F W X E;  Y += E Y W F;  E = E (E + Y W X E);  F = F W F.
            Dense.Multiply(w, identity, -1, x, y);
            Dense.Multiply(xe, x, e);
            Dense.Invert(w, arena);
            Dense.Multiply(wf, w, f);
            Dense.Multiply(wxe, w, xe);
            Dense.Multiply(ywf, y, wf);
            Dense.Multiply(carried, e, 1, y, wxe);
            Dense.MultiplyAdd(x, f, wxe);
            Dense.MultiplyAdd(y, e, ywf);
            Dense.Multiply(nextE, e, carried);
            Dense.Multiply(nextF, f, wf);
            (e, nextE, f, nextF) = (nextE, e, nextF, f);
            double backward = Dense.Prune(e), forward = Dense.Prune(f);
            if (!(backward + forward < 1e50))
            {
                return false;
            }

            if (backward * forward < Tolerance && Math.Max(backward * states, forward * forwards) < 0.05)
            {
                return true;
            }
        }

        return false;
    }
}
