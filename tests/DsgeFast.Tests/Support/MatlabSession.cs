using System.Text;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Support;

/// <summary>Runs MATLAB code with no model around it, and keeps all that the code says.</summary>
internal sealed class MatlabSession : IMatlabHost
{
    private readonly StringBuilder printed = new();

    public string Printed => printed.ToString();

    public List<InputWarning> Warnings { get; } = [];

    public List<Unknown> Obstacles { get; } = [];

    public static MatlabSession Run(string code, string folder = "", long limit = WorkCost.Limit)
    {
        string file = Path.Combine(folder, "code.m");
        MatlabSession session = new();
        Interpreter interpreter = new(session, new Arithmetic { Limit = limit }, file);
        interpreter.Run(FileParser.ParseMatlab(code, new SourcePosition(file, Line: 1)));
        return session;
    }

    public Value? Read(string name) => null;

    public void Write(string path, Value value, SourcePosition position)
    {
        throw new MatlabException("there is no model");
    }

    public void SetParameter(string name, Value value)
    {
        throw new MatlabException("there is no model");
    }

    public void Print(string text) => printed.Append(text);

    public void Warn(InputWarning warning) => Warnings.Add(warning);

    public bool Execute(Statement statement, Unknown? doubt) => true;

    public void Obstruct(Unknown cause) => Obstacles.Add(cause);
}
