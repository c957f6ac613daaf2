using System.Runtime.InteropServices;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>Finds the user's functions and scripts by name, and remembers what it found.</summary>
internal sealed class UserCode(Machine machine)
{
    private readonly Dictionary<List<Statement>, Dictionary<string, Found>> localFunctions = [];
    private readonly Dictionary<string, string?> paths = [];

    /// <summary>Octave lets a script define functions for the code that follows it.</summary>
    private readonly Dictionary<string, Found> defined = [];

    /// <summary>What hides a built-in function: a local one, or a file of that very name.</summary>
    public Found? Find(string name, SourcePosition referrer)
    {
        if (FindNested(name) is { } nested)
        {
            return nested;
        }

        if (LocalFunctions(machine.Workspace.Current.File).TryGetValue(name, out Found? local))
        {
            return local;
        }

        string? path = PathOf(name);
        bool isExact = path is not null && Path.GetFileNameWithoutExtension(path) == name;
        return isExact ? FindInAnyCase(name, referrer) : defined.GetValueOrDefault(name);
    }

    /// <summary>A <c>.m</c> file is a function if it begins with one, and else a script.</summary>
    public Found? FindInAnyCase(string name, SourcePosition referrer)
    {
        if (PathOf(name) is not { } path)
        {
            return null;
        }

        List<Statement> file = machine.Files.ReadCode(path, referrer);
        return new Found(file, file.FirstOrDefault() as MatlabFunction);
    }

    public void Define(MatlabFunction function) =>
        defined[function.Name] = new Found(machine.Workspace.Current.File, function);

    /// <summary>To be called when the folders, or the files in them, may have changed.</summary>
    public void ForgetPaths() => paths.Clear();

    private Found? FindNested(string name)
    {
        Scope current = machine.Workspace.Current;
        for (Scope? scope = current.Origin ?? current; scope is not null; scope = scope.Parent)
        {
            foreach (MatlabFunction function in CollectionsMarshal.AsSpan(scope.Function?.Nested))
            {
                if (function.Name == name)
                {
                    return new Found(scope.File, function, Parent: scope);
                }
            }
        }

        return null;
    }

    private string? PathOf(string name)
    {
        if (!paths.TryGetValue(name, out string? path))
        {
            machine.Math.Spend(WorkCost.FileSearch);
            path = machine.Files.Find(name + ".m");
            paths[name] = path;
        }

        return path;
    }

    private Dictionary<string, Found> LocalFunctions(List<Statement> file)
    {
        if (!localFunctions.TryGetValue(file, out Dictionary<string, Found>? functions))
        {
            functions = [];
            foreach (MatlabFunction function in file.OfType<MatlabFunction>())
            {
                functions.TryAdd(function.Name, new Found(file, function));
            }

            localFunctions[file] = functions;
        }

        return functions;
    }

    /// <summary>A function and its file, or a script. A nested function has a parent.</summary>
    public sealed record Found(
        List<Statement> File,
        MatlabFunction? Function,
        Scope? Parent = null
    );
}
