using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Tests.Language.Functions;

/// <summary>MATLAB code with no model around it.</summary>
internal sealed class Workbench : IMatlabHost
{
    private const string File = "code.m";

    private readonly Interpreter interpreter;

    public Workbench(ExpressionGraph? graph = null)
    {
        Math = new Arithmetic(graph);
        interpreter = new Interpreter(this, Math, File);
    }

    public Arithmetic Math { get; }

    public long Seed { get; init; }

    public List<string> Warnings { get; } = [];

    public Dictionary<string, Value> Variables => interpreter.Variables;

    /// <summary>The outputs of a call. Those of one that fails are unknown.</summary>
    public Value[] Evaluate(string call, int outputs = 1)
    {
        string[] names = [.. Enumerable.Range(1, outputs).Select(k => $"out{k}")];
        Run($"[{string.Join(',', names)}] = {call};");
        return Array.ConvertAll(names, name => Variables[name]);
    }

    public void Run(string code) =>
        interpreter.Run(FileParser.ParseMatlab(code, new SourcePosition(File)));

    public Value? Read(string name) => null;

    public void Write(string path, Value value, SourcePosition position) { }

    public void SetParameter(string name, Value value) { }

    public void Warn(InputWarning warning) => Warnings.Add(warning.Message);

    public bool Execute(Statement statement, Unknown? doubt) => true;

    public void Obstruct(Unknown cause) => Warnings.Add(cause.Reason);
}
