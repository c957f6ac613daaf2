namespace DsgeFast;

/// <summary>How <see cref="FileRun.Execute"/> runs a file, and whom it tells on the way.</summary>
public sealed record RunOptions
{
    /// <summary>Changes to the file.</summary>
    public LoadOptions Load { get; init; } = new();

    /// <summary>Data in place of the file's <c>datafile</c>.</summary>
    public string? DataFile { get; init; }

    /// <summary>
    /// Whether a command that asks for a higher order runs at first order, as under
    /// <c>--order 1</c>. Else it is refused, and so is a <c>stoch_simul</c> of a nonlinear model
    /// that names no order.
    /// </summary>
    public bool AtFirstOrder { get; init; }

    /// <summary>Chooses the random numbers.</summary>
    public long Seed { get; init; }

    /// <summary>One for each core by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Takes the analyses as CSV, each estimation's stored run, <c>MODEL_results.mat</c>, and what
    /// the file saves. Without it nothing is written.
    /// </summary>
    public string? OutputFolder { get; init; }

    /// <summary>Whether stored runs that are already in that folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Is told of each warning once, as it arises.</summary>
    public Action<InputWarning>? OnWarning { get; init; }

    /// <summary>Gets what the file's own code prints, as it prints it.</summary>
    public Action<string>? OnPrint { get; init; }

    /// <summary>Is told of each command before it runs.</summary>
    public Action<FileCommand>? OnStart { get; init; }

    /// <summary>Gets each command's result at once, even if a later one is refused.</summary>
    public Action<CommandResult>? OnResult { get; init; }

    /// <summary>Gets the result of a command that the file's code calls as a function.</summary>
    internal Action<CommandResult>? OnCall { get; init; }

    /// <summary>Whether <see cref="Estimate.PriorMassLost"/> is worth its 1,000 solutions.</summary>
    internal bool CountsLostMass { get; init; } = true;

    /// <summary>
    /// Carries out each estimation. Replace it to show progress, to cancel, or to change options.
    /// </summary>
    public Func<Posterior, EstimationOptions, Estimate> Estimator { get; init; } =
        (posterior, options) => posterior.Estimate(options);
}
