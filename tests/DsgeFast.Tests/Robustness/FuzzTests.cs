using System.Text;
using DsgeFast.Language.Matlab;
using DsgeFast.Tests.Files;

namespace DsgeFast.Tests.Robustness;

/// <summary>
/// Seeded mutations of our own files must be read or refused. <c>DSGEFAST_FUZZ</c> sets how many of
/// each kind.
/// </summary>
public sealed class FuzzTests
{
    private const string Macros = """
        @#define n = 2
        @#define names = ["a", "b"]
        @#define twice(x) = 2*x
        @#define pairs = [(i, j) for (i, j) in (1:n)*(1:2:3) when i < j] | [(0, 0)]
        var y; varexo e;
        @#for (i, j) in pairs
        var x@{i}_@{(string)j + names[1]};
        @#endfor
        model;
        @#if length(pairs[1:2]) >= n && !defined(m) || sum([1, 2]) == twice(3)^2
        y = @{min(0.5, mod(7, n))}*y(-@{n}) + e;
        @#elseif "a" in names - ["b"]
        @#error "no"
        @#else
        @#echo names
        @#endif
        @#for (i, j) in pairs
        x@{i}_@{j}a = y(+@{i});
        @#endfor
        end;
        """;

    private const string Matlab = """
        var y; varexo e; parameters a b;
        m = [1 2; 3 4]'; s.f = {'x', 2}; v = zeros(1, 3); v(end + 1) = sum(m(:, 1));
        f = @(x) x.^2 - 2;
        if v(4) > 0 && ~isempty(s.f{1}), b = 1; elseif v(1) == 2, b = 2; else, b = 0; end
        switch s.f{1}, case 'x', a = fzero(f, 1)/4; otherwise, a = 0; end
        eval(['b = ' num2str(sum(diag(m*inv(m)))) ';']);
        w = [ones(2, 1), eye(2)]; t = sprintf('%d_%s', 3, 'q'); w(2, :) = linspace(0, 1, 3);
        u = mean(w(:)) + size(w, 2) + repmat(1, 1, 1) + reshape(diag(m), 1, 2)*[1; 1];
        set_param_value('a', a); set_param_value('b', u);
        model; y = a*y(-1) + b + e; end;
        shocks; var e; stderr M_.params(1); end;
        """;

    private const string Loops = """
        v = [0 0 0 4]; s.f = {'x', 2};
        for k = 1:numel(v)
          if v(k) > 0 && ~isempty(s.f{1}), b = k; elseif k == 2, continue; else, b = 0; end;
        end
        while b > 1, b = b/2; end
        """;

    private const string Writing = """
        var y; varexo e; parameters a;
        m = [1 2; 3 4]; s.u = {m, 'x'}; s.v = 0.5;
        save one m s; save('two.mat', '-struct', 's', 'v'); save one.txt m -ascii -double;
        save('one', 'm', '-append'); load one s; w = load('one.txt'); load('two', '-regexp', 'v');
        f = fopen(fullfile('.', 'code.m'), 'w'); fprintf(f, 'k = %d;', 3); fclose(f); code;
        csvwrite('t.csv', m, 1, 1); dlmwrite('t.csv', m, '-append', 'precision', 3);
        p = csvread('t.csv', 1, 0); q = dlmread('t.csv', ',', [0 0 1 1]); r = importdata('t.csv');
        xlswrite('b.xlsx', {'h', 1; 2, 3}, 'S', 'B2:C3'); [n, t] = xlsread('b.xlsx', 2, 'A1:C3');
        writematrix(m, 'w.txt'); x = readmatrix('w.txt', 'Range', 'A1:B2');
        mkdir d; copyfile('one.mat', 'd'); movefile t.csv u.csv; delete('*.txt'); rmdir('d', 's');
        a = v / (k + n(2) + p(2) + q(1) + numel(r) + w(1) + x(1) + exist('u.csv', 'file'));
        save_params_and_steady_state('p.txt'); load_params_and_steady_state('p.txt');
        model; y = a*y(-1) + e; end;
        """;

    private const string DataScript = """
        % data
        d = [1 2.5 NaN; -4 5e-1 6;
         7, 8, ...
         9];
        y = log(abs(d(:, 1)));
        x = diff(d(1:end, 2))' - mean(d(2, :));

        """;

    private static readonly int Mutations = TestSize.From("DSGEFAST_FUZZ", usual: 1500);

    [Fact]
    public void Models()
    {
        string[] names = ["growth", "campbell", "growth_nz", "rbc_unit_root", "accelerator"];
        byte[][] models = [.. names.Select(Paths.Model).Select(File.ReadAllBytes)];

        // The included file takes the place of the line that includes it.
        byte[] economy = File.ReadAllBytes(Paths.Expected("Analyses/economy.inc"));
        byte[] commands = File.ReadAllBytes(Paths.Expected("Analyses/at_calibration.mod"));
        byte[] withAnalyses = [.. economy, .. commands["@#include \"economy.inc\"".Length..]];
        Fuzz([.. models, withAnalyses], Solve, isText: true);
    }

    [Fact]
    public void MacroCode() => Fuzz([Encoding.UTF8.GetBytes(Macros)], Solve, isText: true);

    [Fact]
    public void MatlabCode() => Fuzz([Encoding.UTF8.GetBytes(Matlab)], Solve, isText: true);

    /// <summary>A mutated loop may be endless, so these have a low limit on their work.</summary>
    [Fact]
    public void MatlabLoops()
    {
        new Fuzzer(Run, isText: true, Mutations / 3).Run(Encoding.UTF8.GetBytes(Loops));

        static void Run(byte[] code, string folder) =>
            MatlabSession.Run(Encoding.UTF8.GetString(code), folder, WorkCost.Limit / 2000);
    }

    [Fact]
    public void MatFiles()
    {
        string folder = Path.Combine(Paths.Tests, "Data", "Files");
        IEnumerable<string> paths = Directory.GetFiles(folder, "*.mat").Order();
        Fuzz([.. paths.Select(File.ReadAllBytes)], DataReader("data.mat"), isText: false);
    }

    [Theory]
    [InlineData("octave-text.mat", true)]
    [InlineData("octave-text-gzip.mat", false)]
    [InlineData("octave-binary.mat", false)]
    [InlineData("octave-hdf5.mat", false)]
    [InlineData("octave-v6.mat", false)]
    [InlineData("octave-v7.mat", false)]
    [InlineData("v73.mat", false)]
    public void OtherFormatsOfSave(string file, bool isText)
    {
        byte[] original = File.ReadAllBytes(Path.Combine(MatFormatTests.Folder, file));
        new Fuzzer(Rewrite, isText, Mutations / 10) { MostBytes = 1 << 30 }.Run(original);

        static void Rewrite(byte[] bytes, string folder) =>
            MatFile.ToBytes(MatFile.Decode("data.mat", bytes), omitted: []);
    }

    [Fact]
    public void CodeThatWritesFiles() =>
        new Fuzzer(Solve, isText: true, Mutations / 10).Run(Encoding.UTF8.GetBytes(Writing));

    [Fact]
    public void DataScripts() =>
        Fuzz([Encoding.UTF8.GetBytes(DataScript)], DataReader("data.m"), isText: true);

    [Fact]
    public void DataTables()
    {
        byte[] table = File.ReadAllBytes(Paths.Expected("Analyses/sample.csv"));
        Fuzz([table], DataReader("data.csv"), isText: true);
    }

    private static void Solve(byte[] bytes, string folder)
    {
        // A mutated lag can add a thousand variables, which would only be slow.
        const int TooManyVariables = 100;
        string path = Path.Combine(folder, "model.mod");
        Model model = Model.Parse(Encoding.UTF8.GetString(bytes), path: path);
        if (model.Definition.Variables.Length < TooManyVariables)
        {
            _ = model.Solve().Diagnosis;
        }
    }

    private static Fuzzer.Reader DataReader(string fileName) =>
        (bytes, folder) => ReadData(bytes, Path.Combine(folder, fileName));

    /// <summary>A series is checked only when it is asked for.</summary>
    private static void ReadData(byte[] bytes, string path)
    {
        File.WriteAllBytes(path, bytes);
        DataSet data = DataSet.Load(path);
        foreach (string name in data.Names.Intersect(["x", "y", "p"]))
        {
            _ = data[name];
        }
    }

    private static void Fuzz(byte[][] originals, Fuzzer.Reader read, bool isText) =>
        new Fuzzer(read, isText, Mutations).Run(originals);
}
