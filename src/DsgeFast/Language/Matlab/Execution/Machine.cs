using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// The state and the parts of one <see cref="Interpreter"/>. Statements hold expressions, which
/// call functions, which hold statements, so the parts reach each other through this.
/// </summary>
internal sealed class Machine
{
    public Machine(IMatlabHost host, Arithmetic math, string file)
    {
        Host = host;
        Math = math;
        Workspace = new Workspace(host, math);
        Files = new SearchPath(Path.GetDirectoryName(file) ?? "");
        Operators = new Operators(math);
        Indexing = new Indexing(math);
        Runner = new StatementRunner(this);
        Spoiler = new Spoiler(this);
        Effects = new Effects(this);
        Assigner = new Assigner(this);
        Evaluator = new Evaluator(this);
        Chains = new Chains(this);
        References = new References(this);
        Caller = new Caller(this);
        UserCode = new UserCode(this);
        Failures = new Failures(this);
        Printer = new Printer(host, math);
    }

    public IMatlabHost Host { get; }

    public Arithmetic Math { get; }

    public Workspace Workspace { get; }

    public SearchPath Files { get; }

    public Operators Operators { get; }

    public Indexing Indexing { get; }

    public StatementRunner Runner { get; }

    public Spoiler Spoiler { get; }

    public Effects Effects { get; }

    public Assigner Assigner { get; }

    public Evaluator Evaluator { get; }

    public Chains Chains { get; }

    public References References { get; }

    public Caller Caller { get; }

    public UserCode UserCode { get; }

    public Failures Failures { get; }

    public Printer Printer { get; }

    /// <summary>Made at the first call, since many model files call no function.</summary>
    public Builtins Builtins => field ??= new Builtins(this);

    /// <summary>Whether the host has ended the file.</summary>
    public bool IsStopped { get; private set; }

    /// <inheritdoc cref="IMatlabHost.Execute"/>
    public void HandToHost(Statement statement, Unknown? doubt)
    {
        if (IsStopped)
        {
            return;
        }

        Failures.Spend(WorkCost.Host, statement.Position);
        Workspace.Base.Settle();
        IsStopped = !Host.Execute(statement, doubt);
    }
}
