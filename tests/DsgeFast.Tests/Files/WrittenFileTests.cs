using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Files;

/// <summary>What a model file writes is what it reads, and the disk is left alone.</summary>
public sealed class WrittenFileTests : IDisposable
{
    private const string Declarations = "var y; varexo e; parameters a; a = 1;\n";

    private const string Equations = """

        model; y = a + e; end;
        shocks; var e; stderr 1; end;

        """;

    private static readonly Authority Matlab = new("MATLAB's manual");
    private static readonly Authority Docs = Authority.Docs("files");

    private readonly Scratch scratch = new();

    /// <summary>An earlier run has left these files, each of which says that k is 9.</summary>
    public WrittenFileTests()
    {
        scratch.Write("work/old.mat", MatFile.ToBytes([new("k", Matrix.Of(9))], omitted: []));
        scratch.Write("work/old.csv", "9\n");
        scratch.Write("work/code.m", "k = 9;\n");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("k = 2; save old k; k = 0; load old", 2)]
    [InlineData("k = 2; save('-v7.3', './sub/../old.mat'); clear k; load('old.mat')", 2)]
    [InlineData("j = 2; save old j -append; clear j; load old; k = k + j", 11)]
    [InlineData("s.k = 2; s.j = 1; save('old', '-struct', 's', 'k'); load old", 2)]
    [InlineData("k1 = 1; k2 = 2; j = 3; save f k*; k = numel(fieldnames(load('f')))", 2)]
    [InlineData("k = 2; j = 3; save f; k = 0; j = 0; load('f', '-regexp', '^j'); k = k + j", 3)]
    [InlineData("k = 2; j = unheard_of(1); save f; clear k; load f", 2)]
    [InlineData("k = [1 2]; save f k; k(1) = 5; load f; k = k(1)", 1)]
    [InlineData("k = pi; save k.txt k -ascii; load k.txt", 3.1415927)]
    [InlineData("k = pi; save 1-k.txt k -ascii -double; load 1-k.txt; k = X1_k", Math.PI)]
    [InlineData("csvwrite('old.csv', 0.25); k = csvread('old.csv')", 0.25)]
    [InlineData("dlmwrite('old.csv', 2, '-append'); k = sum(dlmread('old.csv'))", 11)]
    [InlineData(
        "dlmwrite('f', [1 pi], 'precision', 3, 'delimiter', ';'); k = sum(load('f'))",
        4.14
    )]
    [InlineData("csvwrite('f', 2, 1, 2); m = csvread('f'); k = m(2, 3) + numel(m)", 8)]
    [InlineData("writematrix([1 2; 3 4], 'f'); m = readmatrix('f.txt'); k = m(2, 1)", 3)]
    [InlineData(
        "xlswrite('f', [1 2], 'S', 'B2'); xlswrite('f', 5, 'S', 'B2'); k = sum(xlsread('f', 2))",
        7
    )]
    [InlineData("xlswrite('f', [1 2; 3 4]); k = sum(xlsread('f', 'B:B'))", 6)]
    [InlineData("xlswrite('f', [1 2; 3 4]); k = xlsread('f', 1, 'A2')", 3)]
    [InlineData("code; f = fopen('code.m', 'w'); fprintf(f, 'k = %d;', 2); fclose(f); code", 2)]
    [InlineData("f = fopen('code.m', 'a'); fprintf(f, 'k = k + 1;'); fclose(f); code", 10)]
    [InlineData("delete old.mat; k = exist('old.mat', 'file')", 0)]
    [InlineData("delete('*.csv'); k = isfile('old.csv') + 2*isfile('old.mat')", 2)]
    [InlineData("mkdir d; copyfile old.mat d; load d/old; k = k + exist('d', 'dir')", 16)]
    [InlineData("mkdir d/e; k = exist('d', 'dir')", 7)]
    [InlineData("2; mkdir d; cd d; cd ..; copyfile old.mat d; delete old.mat; k = ans", 2)]
    [InlineData("movefile('old.mat', 'f.mat'); load f; k = k + isfile('old.mat')", 9)]
    [InlineData("delete(unheard_of()); k = abs(-2)", 2)]
    [InlineData("try, load absent; k = 1; catch, k = 2; end", 2)]
    [InlineData("save(['run_' unheard_of() '.mat'], 'a'); load old", 9)]
    [InlineData(
        "a = 2; save_params_and_steady_state(p.txt); a = 3;\n"
            + "load_params_and_steady_state(p.txt); k = M_.params",
        2
    )]
    public void LaterLinesReadIt(string code, double expected)
    {
        string[] before = Disk();

        Matlab.Near(code, expected, ValueOfK(code), tolerance: 1e-15);

        Docs.Same("the disk", before, Disk().Where(file => !file.Contains("model.mod")));
    }

    [Theory]
    [InlineData("k = unheard_of(1); save old k; k = 1; load old")]
    [InlineData("k = 2; if unheard_of(1), save old k; end; load old")]
    [InlineData("k = 2; save(unheard_of(1), 'k'); load old")]
    [InlineData("k = 2; save(['o' unheard_of(1)], 'k'); load old")]
    [InlineData("k = 2; n = 'f'; while unheard_of(1), save(n, 'k'); n = 'old'; end; load old")]
    [InlineData("if unheard_of(1), delete old.mat; end; k = exist('old.mat', 'file')")]
    [InlineData("if unheard_of(1), copyfile('f.mat', 'old.mat'); end; load old")]
    [InlineData("csvwrite('old.csv', unheard_of(1)); k = csvread('old.csv')")]
    [InlineData("writetable(unheard_of(1), 'old.csv'); k = csvread('old.csv')")]
    [InlineData("t = unheard_of(1); t.save('old', 'mat'); load old")]
    [InlineData("f = fopen('code.m', 'a'); fprintf(f, 'k = %d;', unheard_of(1)); fclose(f); code")]
    [InlineData("if unheard_of(1), datatomfile('code', []); end; code")]
    [InlineData("if unheard_of(1)\ndynasave(old);\nend\nload old")]
    public void AWriteThatWasNotRunSpoilsItsName(string code)
    {
        InputException refusal = Assert.Throws<InputException>(() => ValueOfK(code));

        Docs.Mentions("the refusal", "unheard_of", refusal.Message);
    }

    [Fact]
    public void TheFolderAddedLastComesFirst()
    {
        scratch.Write("work/first/which_one.m", "k = 1;");
        scratch.Write("work/second/which_one.m", "k = 2;");
        const string Adding = "addpath first; addpath second;";

        Matlab.Near("after addpath", 2, ValueOfK($"{Adding} which_one"));
        Matlab.Near("after rmpath", 1, ValueOfK($"{Adding} rmpath second; which_one"));
    }

    /// <summary>
    /// y = a + e, so the log likelihood of y = a is -log(2 pi)/2 for each period.
    /// </summary>
    [Theory]
    [InlineData("y = [1; 1]; save old y;", "old.mat")]
    [InlineData("oo_.endo_simul = [1 1]; datatomfile('code', {'y'});", "code")]
    [InlineData("oo_.endo_simul = [1 1];\ndynasave(made) y;", "made")]
    [InlineData("mkdir sub; cd sub; y = [1; 1]; save old y;", "old.mat")]
    [InlineData("xlswrite('made.xlsx', {'y'; 1; 1});", "made")]
    [InlineData("f = fopen('old.csv', 'w'); fprintf(f, 'y\\n1\\n1\\n'); fclose(f);", "old.csv")]
    public async Task AModelKeepsTheDataThatItsFileWrote(string code, string data)
    {
        Model model = Model.Load(Write($"{code}\n{Estimation(data)}\ndelete *"));

        Posterior posterior = await Task.Run(() => model.CreatePosterior());

        double actual = posterior.Evaluate([1]).LogLikelihood;
        Authority.ClosedForm.Near("the log likelihood", -Math.Log(2 * Math.PI), actual);
    }

    [Theory]
    [InlineData("datatomfile('code', {'y'});", "code", "no series has been simulated")]
    [InlineData("delete old.csv;", "old.csv", "has deleted it")]
    public void StaleDataAreNotRead(string code, string data, string cause)
    {
        Model model = Model.Load(Write($"{code}\n{Estimation(data)}"));

        InputException refusal = Assert.Throws<InputException>(() => model.CreatePosterior());

        Docs.Mentions("the refusal", cause, refusal.Message);
    }

    [Fact]
    public void ASteadyStateFileReadsItToo()
    {
        scratch.Write(
            "work/model_steadystate.m",
            """
            function [ys, params, check] = model_steadystate(ys, exo, M_, options_)
            load old; params = M_.params; check = 0;
            level = params(1) * k / 2;
            save passed level; clear level; load passed;
            ys = level;
            """
        );
        string path = Write($"k = 2; save old k; y = [3; 3]; save made y;\n{Estimation("made")}");

        double actual = Model.Load(path).CreatePosterior().Evaluate([3]).LogLikelihood;

        Authority.ClosedForm.Near("the log likelihood", -Math.Log(2 * Math.PI), actual);
    }

    [Fact]
    public void ItReachesTheDiskOnlyInsideTheOutputFolder()
    {
        scratch.Write("outside/kept.txt", "the user's");
        scratch.Write("out/there.txt", "the user's");
        Directory.CreateSymbolicLink(scratch["out/link"], scratch["outside"]);
        File.CreateSymbolicLink(scratch["out/alias.txt"], scratch["outside/kept.txt"]);
        string path = Write(
            $"""
            k = 2; save sub/inner k; save ../up k; save('{scratch["outside/absolute"]}', 'k');
            csvwrite('link/kept.txt', k); csvwrite('alias.txt', k); csvwrite('there.txt', k);
            save model_results k; save old k; delete ../outside/kept.txt
            steady;
            """
        );
        string[] before = Disk();

        RunResult run = FileRun.Execute(path, new RunOptions { OutputFolder = scratch["out"] });

        string[] added = [.. Disk().Except(before).Select(line => line.Split(' ')[0])];
        string[] saved =
        [
            "absolute.mat",
            "model_results.mat",
            "old.mat",
            "sub/inner.mat",
            "up.mat",
        ];
        Docs.Same("what is new", saved.Select(name => $"out/{name}"), added);
        Docs.Holds("nothing is lost or changed", !before.Except(Disk()).Any());
        Docs.Holds(
            "the results stay",
            MatFile.Read(scratch["out/model_results.mat"], default).ContainsKey("oo_")
        );
        Docs.Equal("the warnings", 4, run.Warnings.Count(w => w.Message.Contains("not written")));
    }

    [Fact]
    public void AFileAboveTheLimitIsSpoiled()
    {
        const string Code = "k = 2; c = {1}; for j = 1:40, c = {c, c}; end; save old k c; load old";

        InputException refusal = Assert.Throws<InputException>(() => ValueOfK(Code));

        Docs.Mentions("the refusal", "a written file may have", refusal.Message);
    }

    private static string Estimation(string data) =>
        $"varobs y; estimated_params; a, 1; end; estimation(datafile='{data}');";

    private string Write(string code) =>
        scratch.Write("work/model.mod", Declarations + Equations + code + "\n");

    private double ValueOfK(string code) => Model.Load(Write($"{code};\na = k;")).Parameters["a"];

    /// <summary>Each file with its contents, in order.</summary>
    private string[] Disk()
    {
        EnumerationOptions all = new()
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        return
        [
            .. Directory
                .GetFiles(scratch.Folder, "*", all)
                .Select(Describe)
                .Order(StringComparer.Ordinal),
        ];

        string Describe(string file) =>
            Path.GetRelativePath(scratch.Folder, file).Replace('\\', '/')
            + $" {Convert.ToHexString(File.ReadAllBytes(file))}";
    }
}
