using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Functions;

/// <summary>
/// Puts the structures that a function is given in place of <c>M_</c>, <c>options_</c> and
/// <c>oo_</c>, until it is disposed of. As in MATLAB, the call itself then changes none of them.
/// </summary>
internal sealed class LentStructures : IDisposable
{
    private static readonly string[] Names = ["M_", "options_", "oo_"];

    private readonly DynareHost host;
    private readonly SourcePosition position;
    private readonly Value[] originals;

    public LentStructures(DynareHost host, SourcePosition position)
    {
        this.host = host;
        this.position = position;
        originals = Array.ConvertAll(Names, Read);
    }

    /// <summary>Sets a whole structure, or one field of it.</summary>
    public void Set(string path, Value value)
    {
        if (value is Unknown)
        {
            throw value.Mismatch("a value");
        }

        host.Write(path, value, position);
    }

    public void SetAll(Value model, Value options, Value results)
    {
        Set("M_", model.AsStruct());
        Set("options_", options.AsStruct());
        Set("oo_", results.AsStruct());
    }

    public Value Read(string name) => host.Read(name) ?? Matrix.Empty;

    public void Dispose()
    {
        foreach ((string name, Value original) in Names.Zip(originals))
        {
            host.Write(name, original, position);
        }
    }
}
