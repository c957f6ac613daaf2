using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// The variables. The host's are globals that the base scope has declared. A global lives in the
/// base scope once that declares it, and until then apart.
/// </summary>
internal sealed class Workspace
{
    private readonly IMatlabHost host;
    private readonly Arithmetic math;
    private readonly Scope undeclaredGlobals = new();
    private readonly Dictionary<Persistent, Value> persistent = [];

    public Workspace(IMatlabHost host, Arithmetic math)
    {
        this.host = host;
        this.math = math;
        Current = Base;
    }

    public Scope Base { get; } = new();

    public Scope Current { get; private set; }

    /// <summary>Null for a name that has no value, and so may be a function's.</summary>
    public Value? Find(string name) => Peek(name) is { } value ? Draft.Settled(value) : null;

    /// <summary>Like <see cref="Find"/>, but a draft stays one.</summary>
    public Value? Peek(string name)
    {
        if (Current.Symbols?.Invoke(name) is { } symbol)
        {
            return symbol;
        }

        if (ScopeOf(name).Slots.TryGetValue(name, out Value? value))
        {
            return value;
        }

        if (!SeesGlobal(name) || host.Read(name) is not { } hosts)
        {
            return IsGlobal(name) ? Matrix.Empty : null;
        }

        math.Spend(WorkCost.HostValue);
        return hosts;
    }

    public void Set(string name, Value value)
    {
        Scope scope = ScopeOf(name);
        scope.Slots[name] = value;
        if (value is Draft)
        {
            scope.Drafted.Add(name);
        }
    }

    public bool IsGlobal(string name) => Current.HolderOf(name).Globals.Contains(name);

    /// <summary>Whether the name means one of Dynare's structures here.</summary>
    public bool IsHosts(string name) =>
        name is "M_" or "oo_" or "options_" or "estim_params_" or "bayestopt_"
        && SeesGlobal(name)
        && !ScopeOf(name).Slots.ContainsKey(name);

    /// <summary>As in MATLAB, a new global takes the value of a variable of its name.</summary>
    public void DeclareGlobal(string name)
    {
        if (Current.Globals.Contains(name))
        {
            return;
        }

        Current.Variables.Remove(name, out Value? local);
        bool isHosts = host.Read(name) is not null;
        Current.Globals.Add(name);
        if (IsInBase && undeclaredGlobals.Variables.Remove(name, out Value? global))
        {
            Set(name, global);
        }

        if (local is not null && !isHosts)
        {
            ScopeOf(name).Slots.TryAdd(name, local);
        }
    }

    /// <summary>Gives a function's variable the value that it had at the last return.</summary>
    public void DeclarePersistent(MatlabFunction function, string name)
    {
        persistent.TryAdd(Persistent.Of(function, name), Matrix.Empty);
        Set(name, persistent[Persistent.Of(function, name)]);
    }

    /// <summary>To be called as a function returns.</summary>
    public void KeepPersistent(MatlabFunction function)
    {
        if (persistent.Count == 0)
        {
            return;
        }

        foreach ((string name, Value value) in Current.Variables)
        {
            if (persistent.ContainsKey(Persistent.Of(function, name)))
            {
                persistent[Persistent.Of(function, name)] = value;
            }
        }
    }

    /// <summary>A global keeps its value for other scopes, unless it is cleared as such.</summary>
    public void Clear(string name, bool isForAll)
    {
        Scope holder = ScopeOf(name);
        bool isGlobal = Current.Globals.Remove(name);
        if (holder.Variables.Remove(name, out Value? value) && isGlobal && !isForAll)
        {
            ScopeOfGlobal(name).Slots[name] = value;
        }
    }

    /// <summary>The persistent variables of these functions start anew.</summary>
    public void ClearFunctions(Func<string, bool> isChosen)
    {
        foreach (Persistent key in persistent.Keys.Where(key => isChosen(key.Function)).ToList())
        {
            persistent.Remove(key);
        }
    }

    /// <summary>Clears globals that only functions have declared.</summary>
    public void ClearUndeclaredGlobals(Func<string, bool> isChosen)
    {
        Dictionary<string, Value> globals = undeclaredGlobals.Variables;
        foreach (string name in globals.Keys.Where(isChosen).ToList())
        {
            globals.Remove(name);
        }
    }

    /// <summary>Makes a scope the current one, until the result is disposed of.</summary>
    public Visit Enter(Scope scope)
    {
        Visit visit = new(this, Current);
        Current = scope;
        return visit;
    }

    private bool IsInBase => Current.Slots == Base.Slots;

    private bool SeesGlobal(string name) => IsInBase || IsGlobal(name);

    private Scope ScopeOf(string name)
    {
        Scope holder = Current.HolderOf(name);
        bool isGlobal = holder.Globals.Count > 0 && holder.Globals.Contains(name);
        return isGlobal ? ScopeOfGlobal(name) : holder;
    }

    private Scope ScopeOfGlobal(string name) =>
        Base.Globals.Contains(name) ? Base : undeclaredGlobals;

    private readonly record struct Persistent(SourcePosition Position, string Function, string Name)
    {
        public static Persistent Of(MatlabFunction function, string name) =>
            new(function.Position, function.Name, name);
    }

    /// <summary>The way back to the outer scope.</summary>
    public readonly struct Visit(Workspace workspace, Scope outer) : IDisposable
    {
        public void Dispose() => workspace.Current = outer;
    }
}
