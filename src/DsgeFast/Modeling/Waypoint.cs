namespace DsgeFast.Modeling;

/// <summary>A step of a homotopy: other values for some parameters and shocks, by index.</summary>
internal sealed record Waypoint(
    Dictionary<int, double> Parameters,
    Dictionary<int, double> ShockLevels
);
