using System.Text;
using DsgeFast.Data;
using DsgeFast.Tests.Robustness;

namespace DsgeFast.Tests.Data;

/// <summary>
/// Seeded mutations of tables of each shape must be read or refused. <c>DSGEFAST_FUZZ</c> sets how
/// many.
/// </summary>
public sealed class DamagedTableTests : IDisposable
{
    private static readonly string[] Tables =
    [
        "date,y\n10/1/02,4\n7/1/02,3 p\n#N/A,#N/A\n1/1/02,:\n10/1/01,1\n",
        "year,q,y\n2001,3,1\n,4,2\n2002,1,3\n,3,4\n",
        "year,month,day,y\n2001,1,5,1\n2001,2,2,2\n2001,3,2,3\n",
        "id,geo,time,value\ny,A,2001-W01,1\ny,A,2001-W02,2\nx,A,2001-W04,2\ny,A,2001-W03,3\n",
        "Line,,2001,,2002\nLine,,Q3,Q4,Q1\n1,y,1,\"1,002.5\",3\n2,x,4,5,6\n",
        "a,b\\time\t2001.75\t2001.5\t2001\nQ,y\t1\t2\t3\n",
        "CDID;y\nUnit;m\nDecimals;2\n2001;9\n2001 Q1;1,5\n2001 Q2;2\n2001 Q3;3\n",
        "date,x,date,y\n36892,1,2001-01,1\n36982,1,2001-04,2\n37073,1,2001-07,3\n",
        "  y\n2001 Q1 1\n2001 Q2 2\n",
        ",y\n98Q4,1\n99Q1,2\n99Q3,3\n",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void DamagedTablesAreReadOrRefused()
    {
        SampleOptions[] options = [new(), new() { FirstObservation = "2001Q3", Observations = 1 }];
        List<string> faults = [];
        for (int seed = 0; seed < TestSize.From("DSGEFAST_FUZZ", usual: 400); seed++)
        {
            byte[] original = Encoding.UTF8.GetBytes(Tables[seed % Tables.Length]);
            byte[] damaged = new Mutator(seed, isText: true).Mutate(original);
            string path = scratch.Write("a.csv", damaged);
            SampleOptions chosen = options[seed / Tables.Length % options.Length];

            Exception? fault = Record.Exception(() => TableText.OfFile(path, chosen).Labels(0, 20));

            if (fault is not (null or InputException))
            {
                faults.Add($"seed {seed}:\n{Encoding.UTF8.GetString(damaged)}\n{fault}");
            }
        }

        string told = string.Join('\n', faults.Take(5));
        Authority.Docs("data").Holds($"a table is read or refused:\n{told}\n", faults.Count == 0);
    }
}
