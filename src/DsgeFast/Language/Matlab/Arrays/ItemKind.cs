namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>What an array holds. Joined arrays are of the last kind among them.</summary>
internal enum ItemKind
{
    Logical,
    Number,
    Text,
    Complex,
    Structure,
    Cell,
}
