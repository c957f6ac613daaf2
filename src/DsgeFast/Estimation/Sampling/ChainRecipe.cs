using DsgeFast.Estimation.Modes;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>All that decides a run's chains.</summary>
/// <param name="Sampler">Their kind.</param>
/// <param name="Basins">Where they start and how they are scaled, in free coordinates.</param>
/// <param name="JumpScale">The fixed scale of a random walk; null where it is tuned.</param>
/// <param name="Schedule">When they adapt.</param>
/// <param name="Seed">Chooses their random numbers.</param>
/// <param name="IsOfFirstFormat">
/// Such chains have one basin and know no poles. A random walk among them moves in the parameters'
/// own coordinates, and its basin is in those.
/// </param>
internal sealed record ChainRecipe(
    Sampler Sampler,
    Basin[] Basins,
    double? JumpScale,
    ChainSchedule Schedule,
    long Seed,
    bool IsOfFirstFormat = false
)
{
    /// <summary>A chain's index is the number of its random stream.</summary>
    public IChain Create(ILogDensity density, Prior prior, int index)
    {
        RandomStream random = new(Seed, index);
        if (IsOfFirstFormat)
        {
            return InOneBasin(density, new FreeCoordinates(prior.Support, []), Basins[0], random);
        }

        FreeCoordinates coordinates = FreeCoordinates.Of(prior);
        if (Sampler == Sampler.Nuts && Basins is [Basin only])
        {
            return InOneBasin(density, coordinates, only, random);
        }

        // Chains that cannot jump then disagree, and the diagnostics show it.
        JumpingChain chain = CreateJumping(density, coordinates, random);
        chain.Basin = index % Basins.Length;
        return chain;
    }

    public JumpingChain CreateJumping(
        ILogDensity density,
        FreeCoordinates coordinates,
        RandomStream random
    )
    {
        int size = Basins[0].Size;
        FreeDensity free = new(density, coordinates, keepsMass: true);
        return new JumpingChain(free, coordinates, Basins, CreateLocal, random);

        MarkovChain CreateLocal(ILogDensity whitened) =>
            InOneBasin(whitened, FreeCoordinates.Unbounded(size), StandardNormal(size), random);
    }

    private MarkovChain InOneBasin(
        ILogDensity density,
        FreeCoordinates coordinates,
        Basin basin,
        RandomStream random
    )
    {
        switch (Sampler)
        {
            case Sampler.Nuts:
                return new NoUTurn(density, coordinates, basin, Schedule, random);
            case Sampler.RandomWalk:
                return new RandomWalk(density, basin, JumpScale, Schedule, random);
            default:
                throw new InvalidOperationException($"The sampler {Sampler} has no chains.");
        }
    }

    private static Basin StandardNormal(int size)
    {
        double[] identity = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            identity[i * size + i] = 1;
        }

        return new Basin(centre: new double[size], identity);
    }
}
